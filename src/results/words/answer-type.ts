import type {Verdict} from "../../physics/growth/growth.js";

/** What a study shows, in words that claim no more than its data does. */
export interface Answer {
  verdict: Verdict;
  headline: string;
  sentences: string[];
  /** A paragraph on other field levels. */
  prediction?: string[];
  /** One line for each site after the worst, and for each tried surface. */
  items: string[];
  bands?: TextTable;
  /** How the input was read. */
  notes?: string[];
}

export interface TextTable {
  columns: string[];
  rows: string[][];
}
