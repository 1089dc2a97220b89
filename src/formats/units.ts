export type Quantity = "field" | "power";

export interface Unit {
  symbol: string;
  quantity: Quantity;
  /** V/m or W in one of it. Absent for decibels. */
  size?: number;
  toSi(value: number): number;
}

function scaled(quantity: Quantity, sizes: Record<string, number>): Unit[] {
  return Object.entries(sizes).map(([symbol, size]) => ({symbol, quantity, size, toSi: (value) => value * size}));
}

export const UNITS: readonly Unit[] = [
  ...scaled("field", {
    "V/m": 1,
    "mV/m": 1e-3,
    "kV/m": 1e3,
    "MV/m": 1e6,
    "V/cm": 100,
    "kV/cm": 1e5,
    "V/mm": 1e3,
    "kV/mm": 1e6,
  }),
  ...scaled("power", {W: 1, mW: 1e-3, kW: 1e3, MW: 1e6, GW: 1e9}),
  {symbol: "dBm", quantity: "power", toSi: (value) => 10 ** (value / 10 - 3)},
  {symbol: "dBW", quantity: "power", toSi: (value) => 10 ** (value / 10)},
];

export const SI_SYMBOL = {field: "V/m", power: "W"} as const;

/** The units that a spelling can stand for: one, none, or for `mw` two. A name spells kV/m as `kV_m` or `kVperm`. */
export function unitsSpelled(spelling: string): Unit[] {
  const text = spelling.replace(/^([a-z]?v)[ _]*(?:\/|per|p)?[ _]*([cm]?m)$/i, "$1/$2").replace(/watts?$/i, "W");
  const alike = UNITS.filter(({symbol}) => symbol.toLowerCase() === text.toLowerCase());
  // Only the case of the prefix tells milli from mega, and only if the writer minded the case of the rest.
  const exact = alike.filter(({symbol}) => symbol.slice(0, 2) === text.slice(0, 2));
  return exact.length > 0 ? exact : alike;
}

const SPELLING = "[kmg]?w(?:atts?)?|db[mw]|[km]?v[ _]*(?:/|per|p)?[ _]*[cm]?m";
const AFTER_VALUE = new RegExp(`^(.*(?:[\\d.)]|\\w ))\\s*\\[?(${SPELLING})\\]?$`, "i");
const AFTER_NAME = new RegExp(`^(.+?)[_ ([]+(${SPELLING})[)\\]]?$`, "i");
/** As in `powerKW`. Without a mark before it, a lone W would be any name's last letter. */
const JOINED_TO_NAME = new RegExp(`^(.*(?:power|acc|field|in|rf|fwd))(${SPELLING})$`, "i");

/** Splits `750 kV/m`. Undefined without a unit. */
export function splitValue(text: string): {rest: string; units: Unit[]} | undefined {
  return split(AFTER_VALUE.exec(text.trim()));
}

/** Splits `P_in_kW`. Undefined without a unit. */
export function splitName(name: string): {rest: string; units: Unit[]} | undefined {
  return split(AFTER_NAME.exec(name) ?? JOINED_TO_NAME.exec(name));
}

function split(match: RegExpExecArray | null): {rest: string; units: Unit[]} | undefined {
  const units = match ? unitsSpelled(match[2]) : [];
  return match && units.length > 0 ? {rest: match[1], units} : undefined;
}
