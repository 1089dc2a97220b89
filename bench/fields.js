// Why src/physics/field has two models of the force.
import {median} from "d3";
import {times} from "./commands.js";
import {standard} from "./inputs.js";
import {importSource} from "./source.js";
import {medianMs} from "./statistics.js";

const FIELD = ["force-cell", "fitted-field", "partition", "segments"].map((name) => `src/physics/field/${name}.ts`);

export async function fields(report) {
  const own = await importSource("test/support/tracking-model.js", ...FIELD);
  const {name, args} = await standard();
  const {tracks, calibration} = (await own.reconstructExport(args[0], args[2], args[4])).reconstruction;
  const {restEnergyEv, lagNs, radiansPerNs} = calibration.forces;
  const records = own.sampleSegments(tracks, restEnergyEv, lagNs, 15_000);
  const ofForce = () =>
    own.partition(records, own.SEGMENTS_PER_CELL.most, (segments) =>
      own.fitForceCell(records, segments, radiansPerNs, own.TERMS.quadratic),
    );
  const ofLorentz = () => own.fitField(records, radiansPerNs, undefined).cells;
  const left = (fit) => `${(100 * median(own.leavesOf(fit()), (cell) => cell.unexplained)).toPrecision(2)} %`;
  const [lorentzMs, forceMs] = [ofLorentz, ofForce].map(medianMs);
  report(
    `Fitting E and B on ${name}`,
    `${times(lorentzMs / forceMs)} the time of the free force (${Math.round(lorentzMs)} ms), and leaves ${left(ofLorentz)} against ${left(ofForce)}`,
  );
}
