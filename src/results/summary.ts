import type {Vector3Tuple} from "three";
import type {Level} from "../formats/runs/curve.js";
import type {Impacts, Resonance} from "../physics/avalanche/impact-statistics.js";
import type {LocalField} from "../physics/avalanche/site-field.js";
import type {Site} from "../physics/avalanche/sites.js";
import type {Check} from "../physics/checks/check.js";
import type {Coverage} from "../physics/checks/coverage.js";
import type {Band} from "../physics/growth/bands.js";
import type {Growth, Verdict} from "../physics/growth/growth.js";
import type {Margin} from "../physics/growth/margin.js";
import type {ReasonCode} from "../physics/growth/reason.js";
import type {Prediction} from "../physics/prediction/surface-response.js";
import type {YieldFeatures} from "../physics/sey/yield-features.js";
import type {Axis} from "../physics/wall/axis.js";
import type {Settings} from "../settings/settings.js";
import type {Assessment} from "./assessment/assessment.js";
import type {TableName} from "./tables.js";

export const FORMAT_VERSION = 4;
export const SUMMARY_FILE = "summary.json";
export const OVERVIEW_FILE = "overview.json";
/** Not in a result folder, but beside its files wherever a page opens them. */
export const ENGINE_FILE = "engine.wasm";
export const STUDY_FILE = "study.json";

/** A file of a result folder. */
export interface ResultFile {
  path: string;
  bytes: number;
  sha256: string;
  table?: TableName;
  rows?: number;
  /** The first and the last `uid` in a part of `particles` or `trajectories`. */
  uids?: [number, number];
}

export interface Counts {
  particles: number;
  seeds: number;
  secondaries: number;
  collided: number;
  escaped: number;
  alive: number;
  /** Only if the solver merged some away. */
  merged?: number;
  samples: number;
  snapshots: number;
  triangles: number;
}

export interface Quality {
  stepNs: number | null;
  snapshotsPerPeriod: number | null;
  /** How many snapshots the same time span needs. Null when there are enough, or without a frequency. */
  snapshotsWanted: number | null;
  collisionMethods: Record<"traced" | "nearest_wall" | "last_sample", number>;
  emissionMethods: Record<"traced" | "nearest_wall" | "first_sample", number>;
  /** The median of `collision_energy_error_ev` over `collision_energy_ev`. */
  typicalEnergyError: number | null;
  /** The share of secondaries that have a parent. */
  linkedShare: number | null;
  /** The share of the cells in which the field could be fitted. */
  fieldShare: number;
}

export interface Detected {
  /** Seconds per unit of the export's time column. */
  timeUnitSeconds: number;
  meshUnit: string | null;
  momentumLagNs: number;
  /** How far the solver's wall lies from the mesh. */
  wallOffsetMm: number | null;
  /** The mass of the first particle, as an energy. */
  restEnergyEv: number | null;
  /** In GHz, from the motion alone. Null when unsure. */
  frequency: number | null;
  /** Whether `settings.frequency` is the detected one, since none was given. */
  isFrequencyUsed: boolean;
}

export interface CuredSite extends Site, LocalField {
  /** The factor on the whole yield curve at which α is 0. */
  criticalYieldScale: number | null;
  /** Why that is null. */
  criticalYieldReason: string | null;
  criticalYieldReasonCode: ReasonCode | null;
  /** The largest factor at which the predicted verdict is "decays". */
  safeYieldScale: number | null;
  safeYieldReason: string | null;
  safeYieldReasonCode: ReasonCode | null;
}

export interface Trial extends Prediction {
  site: number;
  /** The stem of the yield curve's file, or the material's name. */
  surface: string;
}

export interface TriedSurface {
  name: string;
  /** The angles that its table gives. Null for Vaughan's formula. */
  anglesDeg: number[] | null;
}

/** What is predicted for other field levels. Every level here is a multiple of the run's RF field. */
export interface Thresholds {
  /** Why nothing is predicted. */
  reason: string | null;
  reasonCode: ReasonCode | null;
  /** The run's own surface first, with null as its name. The margin is that of the working point, or else of the run. */
  surfaces: {surface: string | null; bands: Band[]; margin: Margin}[];
}

/** The quantity that a sweep scans: a column of `runs`, a parameter, or the runs' numbers. */
export type ScanAxis = (
  | {kind: "field" | "power" | "run"}
  | {kind: "parameter"; name: string; /** Of a text parameter: the text of level 1, 2, and so on. */ labels?: string[]}
) & {
  /** To show it in. Fields and powers are stored in V/m and W, whatever this is. */
  unit?: string;
};

interface Common {
  /** Of the tables. The summary itself is in the current form once it is opened. */
  formatVersion: number;
  /** Of the inputs, the settings and the code. Equal fingerprints mean equal results. */
  fingerprint: string;
  /** Of the other values as they were written: see `checksum.ts`. Absent before format 4. */
  checksum?: string;
  /** Made by the built-in tracker, not by a solver. */
  simulated: boolean;
  /** Names only: a published report must not show the author's folders. Several meshes are joined by ", ". */
  inputs: {input: string; format: string; mesh?: string; parts?: string[]; run?: string; tryYield?: string[]};
  /** As used. `frequency` is in GHz. */
  settings: Omit<Settings, "mesh" | "run" | "tryYield">;
  warnings: string[];
  files: ResultFile[];
}

interface Checked {
  checks: Check[];
  /** The results were made before the checks existed, and have only those that their curves allow. */
  isPartlyChecked?: true;
}

export interface MonitorFindings extends Checked {
  kind: "monitor";
  detected: Detected;
  counts: Counts;
  timeSpanNs: [number, number];
  meshBoundsMm: [Vector3Tuple, Vector3Tuple] | null;
  growth: Growth;
  /** The worst first. Absent where none could be looked for: without a mesh, and in format 1. */
  sites?: CuredSite[];
  /** Predictions for the yield curves that were given. */
  trials?: Trial[];
  surfaces?: TriedSurface[];
  /** Absent before format 4. */
  coverage?: Coverage;
  recoveredYield: YieldFeatures | null;
  /** Only if a prediction was asked for. */
  prediction?: Thresholds;
  /** Null unless the wall is a surface of revolution. */
  symmetryAxis: Axis | null;
  resonance: Resonance | null;
  impacts: Impacts | null;
  quality: Quality;
  /** Only in a report in one file that holds a sample of the trajectories: how many. */
  trajectoriesKept?: number;
}

export interface SweepFindings extends Checked {
  kind: "sweep";
  counts: Record<"runs" | Verdict, number>;
  /** How many runs have no population yet, and their levels. They are in no table. */
  unfinished: number;
  unfinishedLevels: number[];
  axis: ScanAxis;
  /** The lowest and the highest level on the axis. */
  scanned: [number, number];
  /** The units that the fields or powers were read in, and why. */
  unitsTaken: Pick<Level, "unit" | "why" | "isGiven">[];
  bands: Band[];
  /** Given a working point. */
  margin?: Margin;
}

/** As the analysis measures it, before any claim is made. */
export type MeasuredMonitor = Common & MonitorFindings;
export type MeasuredSweep = Common & SweepFindings;
export type Measured = MeasuredMonitor | MeasuredSweep;

interface Assessed {
  /** Made again whenever results are opened. `margin` and `prediction.surfaces` repeat parts of it. */
  assessment: Assessment;
}

export type MonitorSummary = MeasuredMonitor & Assessed;
export type SweepSummary = MeasuredSweep & Assessed;
export type Summary = MonitorSummary | SweepSummary;
