import {groups} from "d3-array";
import {type DataKind, dataKindOf, namesOtherResult} from "../../formats/data-kind.js";
import {nameOf} from "../../formats/input-error.js";
import {parseSnapshotName} from "../../formats/particles/monitor.js";
import {formatCount} from "../../formats/text/format.js";
import {type Check, failed, passed} from "../../physics/checks/check.js";
import {filesIn, foldersIn, stemOf, type Entry} from "./entry.js";
import {filesOf, hasParticles, monitorsIn, type Input} from "./recognise.js";
import {holdsResults} from "./stored.js";

/** A file of the input's folder that is not read, and is not known to hold no data. */
export interface Unused {
  /** Below the input, with forward slashes. A monitor's folder stands for its snapshots. */
  path: string;
  /** `usual` is what CST writes into every run folder, beside the population. */
  kind: DataKind | "usual";
  /** If the rest of the file is read. */
  column?: string;
}

const DEEPEST = 8;
const MOST_NAMED = 30;
const OF_RESULTS = /^(?:summary|overview)\.json$|\.parquet$/;
const OF_THE_SYSTEM = /^(?:node_modules|__MACOSX|__pycache__|System Volume Information|\$RECYCLE\.BIN|lost\+found)$/i;

/** `others` are the files that the settings name, which may lie in the folder too. */
export function findUnused(folder: Entry, input: Input, others: Entry[]): Unused[] {
  const used = new Set(filesOf(input));
  const isUsed = (file: Entry): boolean => used.has(file) || others.some(({stamp}) => stamp === file.stamp);
  const among = (files: Entry[], prefix: string): Unused[] =>
    files.flatMap((file): Unused[] => {
      if (isUsed(file)) return [];
      // SPARK3D can write the same results in both of its layouts.
      if (
        /^time_results\.csv$/i.test(file.name) &&
        files.some((twin) => used.has(twin) && stemOf(twin) === stemOf(file))
      )
        return [];
      const kind = dataKindOf(file);
      const isUsual = kind === "other" && "runs" in input && namesOtherResult(file.name);
      return kind ? [{path: prefix + file.name, kind: isUsual ? "usual" : kind}] : [];
    });
  const below = (place: Entry, prefix: string, depth: number, isInResults: boolean): Unused[] => [
    ...among(
      [...besideMonitors(place), ...(place.passedOver?.() ?? [])].filter(
        ({name}) => !(isInResults && OF_RESULTS.test(name)),
      ),
      prefix,
    ),
    ...foldersIn(place).flatMap((inner): Unused[] => {
      const path = prefix + inner.name;
      if (OF_THE_SYSTEM.test(inner.name)) return [];
      if (depth === 0 || inner.isClosed?.()) return [{path, kind: "unknown"}];
      const own = below(inner, `${path}/`, depth - 1, isInResults || holdsResults(inner));
      return monitorsIn(inner).size > 0 ? [{path, kind: "other"}, ...own] : own;
    }),
  ];
  if (!hasParticles(input)) return below(folder, "", DEEPEST, false);
  // A folder's other monitors were left out by choice.
  return among(besideMonitors(folder), "").flatMap(({path, kind}) => (kind === "unknown" ? [] : {path, kind: "other"}));
}

function besideMonitors(folder: Entry): Entry[] {
  const monitors = monitorsIn(folder);
  return filesIn(folder).filter(({name}) => !monitors.has(parseSnapshotName(name)?.monitor ?? "\0"));
}

/** Empty if every file that looks like data was read. */
export function checkFiles(unused: Unused[]): Check[] {
  if (unused.length === 0) return [];
  const doubtful = unused.filter(({kind}) => kind === "runs" || kind === "unknown");
  if (doubtful.length === 0) return [passed("all-files", `only other results were not read: ${listed(unused)}`)];
  const remedy = doubtful.every(({column}) => column)
    ? 'if such a column is a run, give it a title with "Particles" and its parameters, or a run folder of its own. If not, remove it'
    : 'to add runs, put their run folders or their plots directly into this folder, and do not mix the two. A plot needs titles such as "Time / ns" and "Particles". Move any other data, empty files and broken links out of the folder';
  return [failed("all-files", `these files may hold runs, but were not read: ${listed(doubtful)}`, remedy)];
}

/** A warning, if there is any. */
export function describeOtherData(unused: Unused[]): string[] {
  const others = unused.filter(({kind}) => kind === "other");
  return others.length > 0 ? [`These files hold other data, and were not used: ${listed(others)}.`] : [];
}

/** A name that many folders share is given once. */
function listed(unused: Unused[]): string {
  const named = ({path, column}: Unused): string => `"${path}"${column ? ` (column ${column})` : ""}`;
  const names = groups(unused, ({path, column}) => nameOf(path) + (column ?? "")).flatMap(([, same]) =>
    same.length > 3 ? `${named(same[0])} and ${formatCount(same.length - 1)} more of that name` : same.map(named),
  );
  const more = names.length > MOST_NAMED ? ` and ${formatCount(names.length - MOST_NAMED)} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}
