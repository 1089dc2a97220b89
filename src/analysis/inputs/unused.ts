import {groups} from "d3-array";
import {type DataKind, dataKindOf, namesOtherResult} from "../../formats/file-format.js";
import {nameOf} from "../../formats/input-error.js";
import {parseSnapshotName} from "../../formats/particles/monitor.js";
import {formatCount} from "../../formats/text/format.js";
import {type Check, failed, passed} from "../../physics/checks/check.js";
import {filesIn, foldersIn, stemOf, type Entry} from "./entry.js";
import {filesOf, hasParticles, monitorsIn, type Input} from "./recognise.js";
import {holdsResults} from "./stored.js";

/** A file of the input's folder that looks like data, and is not read. */
export interface Unused {
  /** Below the input, with forward slashes. A monitor's folder stands for its snapshots. */
  path: string;
  /** `usual` is what CST writes into every run folder, beside the population. */
  kind: DataKind | "usual";
}

const DEEPEST = 5;
const MOST_NAMED = 30;
/** A smaller file holds a single result, and no curve. */
const FEWEST_BYTES = 32;

/** `others` are the files that the settings name, which may lie in the folder too. */
export function findUnused(folder: Entry, input: Input, others: Entry[]): Unused[] {
  const used = new Set(filesOf(input));
  const isUsed = (file: Entry): boolean => used.has(file) || others.some(({stamp}) => stamp === file.stamp);
  const among = (files: Entry[], prefix: string): Unused[] =>
    files.flatMap((file): Unused[] => {
      if (file.bytes < FEWEST_BYTES || isUsed(file)) return [];
      // SPARK3D can write the same results in both of its layouts.
      if (
        /^time_results\.csv$/i.test(file.name) &&
        files.some((twin) => used.has(twin) && stemOf(twin) === stemOf(file))
      )
        return [];
      const kind = dataKindOf(file.name, file.head());
      const isUsual = kind === "other" && "runs" in input && namesOtherResult(file.name);
      return kind ? [{path: prefix + file.name, kind: isUsual ? "usual" : kind}] : [];
    });
  const below = (place: Entry, prefix: string, depth: number): Unused[] => [
    ...among(filesIn(place), prefix),
    ...foldersIn(place).flatMap((inner): Unused[] => {
      if (depth === 0 || inner.name === "node_modules" || holdsResults(inner)) return [];
      const path = prefix + inner.name;
      return monitorsIn(inner).size > 0 ? [{path, kind: "other"}] : below(inner, `${path}/`, depth - 1);
    }),
  ];
  if (!hasParticles(input)) return below(folder, "", DEEPEST);
  // A folder's other monitors were left out by choice.
  const monitors = monitorsIn(folder);
  const beside = filesIn(folder).filter(({name}) => !monitors.has(parseSnapshotName(name)?.monitor ?? "\0"));
  return among(beside, "").map(({path}) => ({path, kind: "other"}));
}

/** Empty if every file that looks like data was read. */
export function checkFiles(unused: Unused[]): Check[] {
  if (unused.length === 0) return [];
  const doubtful = unused.filter(({kind}) => kind === "runs");
  if (doubtful.length === 0) return [passed("all-files", `only other results were not read: ${listed(unused)}`)];
  const remedy =
    'to add runs, put their run folders or their plots directly into this folder, and do not mix the two. A plot needs titles such as "Time / ns" and "Particles". Move any other data out of the folder';
  return [failed("all-files", `these files may hold runs, but were not read: ${listed(doubtful)}`, remedy)];
}

/** A warning, if there is any. */
export function describeOtherData(unused: Unused[]): string[] {
  const others = unused.filter(({kind}) => kind === "other");
  return others.length > 0 ? [`These files hold other data, and were not used: ${listed(others)}.`] : [];
}

/** A name that many folders share is given once. */
function listed(unused: Unused[]): string {
  const names = groups(unused, ({path}) => nameOf(path)).flatMap(([, same]) =>
    same.length > 3
      ? `"${same[0].path}" and ${formatCount(same.length - 1)} more of that name`
      : same.map(({path}) => `"${path}"`),
  );
  const more = names.length > MOST_NAMED ? ` and ${formatCount(names.length - MOST_NAMED)} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}
