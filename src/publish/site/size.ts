import {sum} from "d3-array";
import {formatNumber} from "../../formats/text/format.js";

// The limits of common static hosts.
const MOST_FILE_BYTES = 25 * 2 ** 20;
const MOST_WEBSITE_BYTES = 1e9;

export function sizeWarnings(files: readonly {path: string; bytes: number}[]): string[] {
  const total = sum(files, ({bytes}) => bytes);
  const warnings = files
    .filter(({bytes}) => bytes > MOST_FILE_BYTES)
    .map(({path}) => `${path} is over 25 MiB, which some static hosts refuse.`);
  if (total > MOST_WEBSITE_BYTES) {
    warnings.push(
      `The website is ${formatNumber(total / 1e9)} GB, and common static hosts take 1 GB. To publish all particles but ` +
        "fewer trajectories, add --max-trajectories N, or maxTrajectories in the project file.",
    );
  }
  return warnings;
}
