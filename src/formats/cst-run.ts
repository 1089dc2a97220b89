import type {Curve, Run} from "./curve.js";
import {parameterValue, withoutRoundingNoise, type Parameter} from "./parameters.js";

const FIELD = /^e_?acc$/i;
const POWER = /^(?:(?:rf|input|in)_?)?power(?:_?(?:in|w|rms))?$|^p_?(?:in|rf|fwd)$/i;

/** A CST run. Its field is the parameter `E_acc`, else the result that CST exported in MV/m. */
export function cstRun(name: string, curve: Curve, parameters: Parameter[], fieldMvPerM?: number): Run {
  const exported = fieldMvPerM === undefined ? null : withoutRoundingNoise(fieldMvPerM * 1e6);
  const eAccVPerM = parameterValue(parameters, FIELD) ?? exported;
  // Beside a field, other powers are derived quantities in units of the modeller's own.
  const powerW =
    parameterValue(parameters, POWER) ?? (eAccVPerM === null ? parameterValue(parameters, /power|^p$/i) : null);
  return {name, ...curve, parameters, eAccVPerM, powerW};
}
