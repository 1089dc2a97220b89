import {inputError, quote, suggest} from "../input-error.js";
import {type Quantity, SI_SYMBOL, splitName, splitValue, type Unit, unitsSpelled} from "../units.js";
import type {Level, Run} from "./curve.js";
import {type Parameter, withoutRoundingNoise} from "./parameters.js";

const NAMES = {
  field: /^(?:e_?acc|acc(?:elerating)?[_ ]?(?:field|gradient))(?:_in)?$/i,
  power: /^(?:(?:rf|input|in)_?)?power(?:_?(?:in|rms))?$|^p_?(?:in|rf|fwd)(?:_in)?$/i,
};
const NO_POWER = /factor|ratio|scale|db$/i;

/** The scanned parameter. */
export interface Scan {
  name: string;
  unit?: string;
}

/** Takes a run's field and power from its parameters, where the file has not given them outright. */
export function readLevels(run: Run, scan: Scan | undefined, warn: (message: string) => void): Run {
  const scanned = scan && run.parameters.find(({name}) => name.toLowerCase() === scan.name.toLowerCase());
  const [scanUnit] = unitsSpelled(scan?.unit ?? "");
  const levelOf = (quantity: Quantity, isLoose: boolean): Level | undefined => {
    const isScanned = scanned && scanUnit?.quantity === quantity;
    const parameter = isScanned ? scanned : findParameter(run.parameters, quantity, isLoose);
    // A parameter that --scan gives another unit is no field or power, whatever its name.
    if (!parameter || (!isScanned && parameter === scanned && scan?.unit)) return undefined;
    const level = readLevel(parameter, quantity, isScanned ? scanUnit : undefined);
    if (typeof level !== "string") return {...level, parameter: parameter.name};
    warn(`${run.file}: the ${quantity} ${quote(`${parameter.name}=${parameter.text}`)} ${level}.`);
    return undefined;
  };
  const typed = levelOf("field", false);
  // A bare 5 that CST exported as 5 MV/m was not in V/m.
  const field =
    typed && run.field && typed.value * 1e6 === run.field.value
      ? {...run.field, parameter: typed.parameter}
      : (typed ?? run.field);
  // Beside a field, other powers are derived quantities in units of the modeller's own.
  // The sign of a field is only a phase.
  return {
    ...run,
    field: field && {...field, value: Math.abs(field.value)},
    power: levelOf("power", !field) ?? run.power,
  };
}

function findParameter(parameters: Parameter[], quantity: Quantity, isLoose: boolean): Parameter | undefined {
  const stemOf = ({name}: Parameter): string => splitName(name)?.rest ?? name;
  const hasUnit = ({name, unit}: Parameter): boolean =>
    (unit ? unitsSpelled(unit) : splitName(name)?.units)?.[0].quantity === quantity;
  const tests: ((parameter: Parameter) => boolean)[] = [(parameter) => NAMES[quantity].test(stemOf(parameter))];
  if (quantity === "field") tests.push(hasUnit);
  if (isLoose) {
    // A name that ends in _w is more often a width.
    tests.push(
      (parameter) => hasUnit(parameter) && (/^p|power/i.test(parameter.name) || !/[_ ]w$/i.test(parameter.name)),
    );
    tests.push(({name}) => /power|^p$/i.test(name) && !NO_POWER.test(name));
  }
  const found = tests.flatMap((test) => parameters.filter(test));
  return found.find(({value}) => value !== null) ?? found.at(0);
}

/** The level, or what is wrong with the parameter. */
function readLevel(
  {name, text, value, unit: typedUnit}: Parameter,
  quantity: Quantity,
  given: Unit | undefined,
): Level | string {
  const units =
    (value === null
      ? splitValue(text)?.units
      : typedUnit
        ? unitsSpelled(typedUnit)
        : given
          ? [given]
          : splitName(name)?.units) ?? [];
  const [unit] = units;
  if (units.length > 1) {
    return `may be in ${units.map(({symbol}) => symbol).join(" or in ")}. Write the unit in its own case, or give it with --scan`;
  }
  if (value === null) return "cannot be evaluated. Write it as a number, or as one with its unit";
  if (!unit)
    return {
      value,
      unit: SI_SYMBOL[quantity],
      why: `since neither the name ${name} nor its value gives a unit. --scan ${name}=UNIT sets another`,
    };
  if (unit.quantity !== quantity) return `is in ${unit.symbol}, which is no unit of a ${quantity}`;
  if (typedUnit) return {value, unit: typedUnit, why: `as the value of ${name} says`};
  return {
    value: withoutRoundingNoise(unit.toSi(value)),
    unit: unit.symbol,
    why: given ? `as --scan says of ${name}` : `as the name ${name} says`,
  };
}

/** The parameter that `--scan` names, as the runs spell it. */
export function scannedParameter(runs: readonly Run[], {name}: Scan, path: string): string {
  const names = [...new Set(runs.flatMap(({parameters}) => parameters.map((parameter) => parameter.name)))];
  const found = names.find((known) => known.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const remedy =
    names.length > 0 ? suggest(name, names) : "These runs have none: give their values with --e-acc or --power";
  throw inputError(path, `no run has the parameter ${quote(name)} that --scan names`, remedy);
}
