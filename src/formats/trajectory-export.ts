import {inputError} from "./input-error.js";
import {LIMITS} from "./limits.js";
import {readParticleHeader} from "./particle-header.js";
import {particleRows, SnapshotBuilder} from "./particle-rows.js";
import {allocateColumns, type Snapshot} from "./snapshot.js";
import {openText} from "./text.js";

/** CST's one-file trajectory export, regrouped into one snapshot per distinct time. */
export function parseTrajectoryExport(bytes: Uint8Array, file: string, highestId = Infinity): Snapshot[] {
  const text = openText(bytes, file);
  const header = readParticleHeader(text, file);
  const {firstRow, columns} = header;
  if (!firstRow) throw inputError(file, "the export has no rows", "Export the trajectories again");
  if (columns.time < 0) throw inputError(file, "the header lacks time", "Export with all columns");

  const rowsAtTime = new Map<number, number>();
  for (const rows = particleRows(text, file, header, firstRow); rows.next();) {
    const rawTime = rows.values[columns.time];
    rowsAtTime.set(rawTime, (rowsAtTime.get(rawTime) ?? 0) + 1);
    if (rowsAtTime.size > LIMITS.snapshots) {
      throw rows.error(`more than the limit of ${LIMITS.snapshots} distinct times`, "Use a position monitor");
    }
  }
  const builders = new Map<number, SnapshotBuilder>();
  for (const [rawTime, count] of rowsAtTime)
    builders.set(rawTime, new SnapshotBuilder(file, header, allocateColumns(count), highestId));
  for (const rows = particleRows(text, file, header, firstRow); rows.next();) {
    builders.get(rows.values[columns.time])?.add(rows);
  }
  return [...builders].sort(([a], [b]) => a - b).map(([, builder]) => builder.finish());
}
