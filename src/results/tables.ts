export type ColumnType = "int32" | "float32" | "float64" | "text";

export interface Column {
  name: string;
  type: ColumnType;
  label: string;
  unit?: string;
  description: string;
  /** The range that the quantity has by definition. */
  domain?: readonly [number, number];
  /** The first format version that has the column. In older results it reads as null. */
  since?: number;
}

function column<const Name extends string>(
  name: Name,
  type: ColumnType,
  label: string,
  unit: string | undefined,
  description: string,
  domain?: Column["domain"],
): Column & {name: Name} {
  return {name, type, label, unit, description, domain};
}

function since<Defined extends Column>(version: number, defined: Defined): Defined {
  return {...defined, since: version};
}

const NONE = undefined;

/* eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The inferred type holds the names. */ // prettier-ignore
function wallColumns<const Event extends string>(event: Event, label: string, sampleMethod: string) {
  return [
    column(`${event}_time_ns`, "float64", `${label} time`, "ns", "At the wall"),
    column(`${event}_x_mm`, "float32", `${label} x`, "mm", "Place on the wall"),
    column(`${event}_y_mm`, "float32", `${label} y`, "mm", "Place on the wall"),
    column(`${event}_z_mm`, "float32", `${label} z`, "mm", "Place on the wall"),
    column(`${event}_energy_ev`, "float32", `${label} energy`, "eV", `Kinetic, at the wall; as recorded when the method is \`${sampleMethod}\``),
    column(`${event}_angle_deg`, "float32", `${label} angle`, "°", "From the wall's normal", [0, 90]),
    column(`${event}_phase_deg`, "float32", `${label} phase`, "°", "360° × frac(t f). Needs the frequency", [0, 360]),
    column(`${event}_method`, "text", `${label} method`, NONE, `\`traced\` (the path met the wall), \`nearest_wall\` (it did not, but the wall was within reach) or \`${sampleMethod}\` (no wall point)`),
    column(`${event}_energy_error_ev`, "float32", `${label} energy error`, "eV", "Estimated error of that energy"),
  ] as const;
}

const uid = column(
  "uid",
  "int32",
  "Particle key",
  NONE,
  "Key of the particle, the same on every run over the same input",
);
const run = column("run", "text", "Run", NONE, "The CST folder's name, or the run's number from 1");
const time = column("time_ns", "float64", "Time", "ns", "Simulated time");

export const CORNER_COLUMNS = (["a", "b", "c"] as const).flatMap((corner) =>
  (["x", "y", "z"] as const).map((axis) =>
    column(`${corner}${axis}_mm`, "float32", `Corner ${corner}, ${axis}`, "mm", "One row per triangle"),
  ),
);

/** The one definition of every result table. It drives the Parquet schema, axis labels, menus and the reference. */
// prettier-ignore
export const TABLES = {
  particles: [
    uid,
    column("particle_id", "int32", "Particle id", NONE, "As in the export. Only the pair of ids identifies a particle"),
    column("source_id", "int32", "Source id", NONE, "As in the export"),
    column("kind", "text", "Kind", NONE, "`seed` or `emitted`"),
    column("fate", "text", "Fate", NONE, "`alive` at the last snapshot, `collided`, or `escaped` through an open boundary"),
    column("weight", "float32", "Weight", "electrons", "Electrons that the macro-particle stands for"),
    column("samples", "int32", "Samples", NONE, "Snapshots that show the particle"),
    column("first_time_ns", "float64", "First seen", "ns", "As recorded"),
    column("last_time_ns", "float64", "Last seen", "ns", "As recorded"),
    column("first_energy_ev", "float32", "First energy", "eV", "Kinetic, as recorded"),
    column("last_energy_ev", "float32", "Last energy", "eV", "Kinetic, as recorded"),
    ...wallColumns("emission", "Emission", "first_sample"),
    ...wallColumns("collision", "Collision", "last_sample"),
    column("collision_normal_x", "float32", "Wall normal x", NONE, "Unit normal of the wall, into the vacuum", [-1, 1]),
    column("collision_normal_y", "float32", "Wall normal y", NONE, "Unit normal of the wall, into the vacuum", [-1, 1]),
    column("collision_normal_z", "float32", "Wall normal z", NONE, "Unit normal of the wall, into the vacuum", [-1, 1]),
    column("parent_uid", "int32", "Parent key", NONE, "The particle whose impact freed this one. Null unless exactly one fits"),
    column("generation", "int32", "Generation", NONE, "0 for a seed. Null when a link to the seed is missing"),
    column("secondaries", "int32", "Secondaries", NONE, "Macro-particles linked to the impact. Null without a wall point, or when too late for them to be recorded"),
    column("secondary_yield", "float32", "Secondary yield", NONE, "Electrons freed per electron. Also null when an unlinked secondary may be this impact's"),
    column("transit_periods", "float32", "Transit time", "RF periods", "From emission to collision. Needs the frequency"),
    column("resonance", "text", "Resonance", NONE, "`one-surface`, `two-surface`, `two-point`, or `none` for a flight that is out of step"),
    column("resonance_order", "int32", "Order", NONE, "Whole periods for one surface, half periods for the others"),
    since(2, column("site", "int32", "Site", NONE, "The site that a secondary was born at. Null for a seed, and for a stray")),
    since(2, column("collision_part", "text", "Part hit", NONE, "The name of the STL file that holds the wall point")),
  ],
  sites: [
    column("site", "int32", "Site", NONE, "From 1, by descending α"),
    column("verdict", "text", "Verdict", NONE, "`grows`, `decays` or `undetermined`, as in `runs`"),
    column("reason", "text", "Reason", NONE, "Why there is no fit or no verdict, or that the site died out or saturated"),
    column("alpha_per_ns", "float64", "Growth rate α", "1/ns", "Of the electrons that the site breeds itself"),
    column("alpha_error_per_ns", "float64", "Error of α", "1/ns", "One standard error"),
    column("fit_start_ns", "float64", "Fit start", "ns", "Where the window of the fit begins"),
    column("fit_end_ns", "float64", "Fit end", "ns", "Where it ends"),
    column("resonance", "text", "Resonance", NONE, "`two-surface`, `one-surface` or `two-point`. The last two cannot be told apart without the frequency"),
    column("resonance_order", "int32", "Order", NONE, "Null unless the flights keep step with the field, and most are of one order"),
    column("transit_periods", "float64", "Transit time", "RF periods", "The median flight of its electrons in the fit's window"),
    column("impact_energy_ev", "float64", "Impact energy", "eV", "The median over the fit's window, weighted by the secondaries that each impact freed"),
    column("x_mm", "float64", "x", "mm", "A point on the wall in the thick of the site"),
    column("y_mm", "float64", "y", "mm", "The same point"),
    column("z_mm", "float64", "z", "mm", "The same point"),
    column("parts", "text", "Parts", NONE, "The parts that it lies on, the most active first, joined by `, `"),
    column("critical_yield_scale", "float64", "Critical yield scale", NONE, "Predicted: the factor on the whole yield curve at which α is 0"),
    column("critical_yield_reason", "text", "Reason for no scale", NONE, "Why the run cannot support that prediction"),
  ],
  trials: [
    column("site", "int32", "Site", NONE, "As in `sites`"),
    column("surface", "text", "Surface", NONE, "The stem of the yield curve's file"),
    column("alpha_per_ns", "float64", "Predicted α", "1/ns", "The site's growth rate if the walls had that surface"),
    column("alpha_error_per_ns", "float64", "Error of α", "1/ns", "One standard error, with that of the run's own α and yield"),
    column("verdict", "text", "Verdict", NONE, "`grows` or `decays` when α is twice its error, else `undetermined`"),
    column("reason", "text", "Reason", NONE, "Why there is no α, or no verdict"),
  ],
  trajectories: [
    uid,
    time,
    column("x_mm", "float32", "x", "mm", "Position"),
    column("y_mm", "float32", "y", "mm", "Position"),
    column("z_mm", "float32", "z", "mm", "Position"),
    column("ux", "float32", "βγ x", NONE, "Momentum over m c, as recorded"),
    column("uy", "float32", "βγ y", NONE, "Momentum over m c, as recorded"),
    column("uz", "float32", "βγ z", NONE, "Momentum over m c, as recorded"),
  ],
  population: [
    run,
    time,
    column("population", "float64", "Population", NONE, "Live macro-particles"),
    since(2, column("electrons", "float64", "Electrons", NONE, "The sum of their weights. Null where the export gives none")),
  ],
  runs: [
    run,
    column("e_acc_v_per_m", "float64", "Accelerating field", "V/m", "From the parameter `E_acc`, CST's exported value, or `--e-acc`"),
    column("power_w", "float64", "Power", "W", "From SPARK3D, a CST parameter named for power, or `--power`"),
    column("alpha_per_ns", "float64", "Growth rate α", "1/ns", "N = N₀ exp(α t), in electrons. Of the rise if the run saturated, and of site 1 if only a site grows"),
    column("alpha_error_per_ns", "float64", "Error of α", "1/ns", "One standard error"),
    column("fit_start_ns", "float64", "Fit start", "ns", "The window of the fit"),
    column("fit_end_ns", "float64", "Fit end", "ns", "The window of the fit"),
    column("verdict", "text", "Verdict", NONE, "`grows`, `decays` or `undetermined`"),
    column("reason", "text", "Reason", NONE, "Why there is no fit or no verdict, or that the run died out or saturated"),
    column("fit_start_population", "float64", "Fitted population", NONE, "The fit's value at `fit_start_ns`"),
    column("gain_per_period", "float64", "Gain per period", NONE, "exp(α / f). Needs the frequency"),
    column("final_population", "float64", "Final population", NONE, "At the end of the run; 0 if it died out"),
    since(2, column("seeds", "float64", "Seeds", NONE, "The macro-particles that the run started with")),
    since(2, column("simulated_ns", "float64", "Time simulated", "ns", "From the run's first count to its last")),
  ],
  parameters: [
    run,
    column("name", "text", "Name", NONE, "As in CST"),
    column("text", "text", "Expression", NONE, "As in CST"),
    column("value", "float64", "Value", NONE, "Null when the expression cannot be evaluated"),
  ],
  mesh: [...CORNER_COLUMNS, since(2, column("part", "text", "Part", NONE, "The name of the triangle's STL file"))],
} as const satisfies Record<string, readonly Column[]>;

export type TableName = keyof typeof TABLES;
export type ColumnName<Table extends TableName> = (typeof TABLES)[Table][number]["name"];

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];
export const NUMERIC_PARTICLE_COLUMNS = TABLES.particles.filter(({type}) => type !== "text");

export function findColumn(table: TableName, name: string): Column | undefined {
  return (TABLES[table] as readonly Column[]).find((candidate) => candidate.name === name);
}

export function axisLabel({label, unit}: Pick<Column, "label" | "unit">): string {
  return unit ? `${label} (${unit})` : label;
}
