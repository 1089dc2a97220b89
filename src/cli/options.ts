import type {Command} from "commander";
import {readAt} from "../formats/input-error.js";
import type {Flags} from "../project/project.js";
import {DISPLAY_READERS} from "../settings/display.js";
import {SETTING_READERS, wholeNumberIn} from "../settings/settings.js";

export type CommonOptions = Flags & {
  threads?: number;
  /** The folder that the command was run in, if the process has left it. */
  home?: string;
};

/** A flag's value is checked by the same reader as the project file's key, which does not know the flag's name. */
export function nameFlagsInErrors({options}: Command): void {
  for (const option of options) {
    const read = option.parseArg?.bind(option);
    if (read) option.argParser((text, earlier) => readAt(`--${option.name()}`, () => read(text, earlier)));
  }
}

function repeated(read: (text: string) => string[]): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => [...earlier, ...read(text)];
}

export function withAnalysisOptions(command: Command): Command {
  const read = SETTING_READERS;
  return command
    .option("--mesh <file>", "STL of the walls; repeat it for one STL per part", repeated(read.mesh))
    .option("--mesh-unit <unit>", "mm, m, cm, um, nm, in, mil or ft (default: detected)", read.meshUnit)
    .option(
      "--dielectric <part>",
      "a part that is not metal, named by its STL file; may be repeated",
      repeated(read.dielectric),
    )
    .option("--region <box>", "the box to assess, in mm, as -5..5,0..2,10..40 (default: the whole mesh)", read.region)
    .option("--frequency <f>", "RF frequency, as in 11GHz or 1300MHz; a bare number is GHz", read.frequency)
    .option("--run <dir>", "CST run folder that belongs to the monitor")
    .option("--monitor <name>", "which monitor, when the folder holds several")
    .option("--first <n>", "only particles whose id is at most n", read.first)
    .option("--seed-sources <ids>", "source ids of seed electrons (default: detected)", read.seedSources)
    .option("--fit-periods <n>", "length of the growth fit (default: 5 for CST, 20 for SPARK3D)", read.fitPeriods)
    .option(
      "--time-unit <unit>",
      "s, ms, us, ns, ps or fs, for CST populations without titles (default: ns)",
      read.timeUnit,
    )
    .option("--e-acc <fields>", "field of each run that has none, as 1MV/m..30MV/m or a comma list", read.eAcc)
    .option("--power <powers>", "mean power of each run that has none, as 1kW..5kW or a comma list", read.power)
    .option("--scan <name=unit>", "the scanned parameter and its unit, as in E_acc=MV/m", read.scan)
    .option("--operating <level>", "the working field or mean power, for the margin, as in 12MV/m", read.operating)
    .option("--required-margin <dB>", "the margin that your standard demands, as in 6dB", read.requiredMargin)
    .option(
      "--try-yield <surface>",
      "a surface to try: an SEY table, a material such as ecss-silver, or vaughan:2.2,250eV,30eV; may be repeated",
      repeated(read.tryYield),
    )
    .option("--predict", "predict the growth at other RF field levels, by tracking electrons again")
    .option("--no-predict", "do not, even if the project file or the example asks for it")
    .option(
      "--field-scales <scales>",
      "those levels, as multiples of the run's field: 0.5,0.7,1 or 0.25..2 (the default)",
      read.fieldScales,
    )
    .option("--threads <n>", "threads to use (default: sized to the machine)", wholeNumberIn(1, 256));
}

export function withWebsiteOptions(command: Command): Command {
  const description = "publish all particles, but the trajectories of only the first n";
  return withAnalysisOptions(command).option("--max-trajectories <n>", description, DISPLAY_READERS.maxTrajectories);
}

/** The options that stand for keys of the project file. */
export function flagsOf(options: object): Flags {
  return Object.fromEntries(
    Object.entries(options).filter(([key]) => key in SETTING_READERS || key in DISPLAY_READERS),
  );
}
