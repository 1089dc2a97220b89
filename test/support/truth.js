import {join} from "node:path";
import {scratch} from "./cli.js";

/** Writes electrons' true events in the layout of the reference file. */
export function truthCsv(electrons) {
  const names = ["time_ns", "x_mm", "y_mm", "z_mm", "energy_ev", "angle_deg"];
  const header = [
    "source_id",
    "particle_id",
    "parent_particle_id",
    ...["emission", "collision"].flatMap((event) => names.map((name) => `${event}_${name}`)),
  ];
  const cells = (event) => [
    event?.timeNs,
    ...["x", "y", "z"].map((axis) => event?.position?.[axis]),
    event?.energyEv,
    event?.angleDeg,
  ];
  const rows = [...electrons].map((e) => [
    e.sourceId,
    e.particleId,
    e.parentId ?? "",
    ...cells(e.emission),
    ...cells(e.collision),
  ]);
  return join(scratch({"truth.csv": [header, ...rows].map((row) => row.join()).join("\n")}), "truth.csv");
}
