import {execSync} from "node:child_process";
import {ROOT} from "../test/support/cli.js";
import {times} from "./commands.js";

function testSeconds(cwd) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("MULTIPACTOR_")));
  const startMs = performance.now();
  execSync("npm test", {cwd, env, stdio: "ignore"});
  return (performance.now() - startMs) / 1000;
}

/** `MULTIPACTOR_BASELINE` names an installed checkout of an earlier release to compare with. */
export function suite(report) {
  const work = "`npm test` without the real exports";
  const baseline = process.env.MULTIPACTOR_BASELINE && testSeconds(process.env.MULTIPACTOR_BASELINE);
  const seconds = testSeconds(ROOT);
  if (!baseline) return report(work, `${seconds.toFixed(0)} s`);
  report(
    work,
    `${times(seconds / baseline)} the baseline's (${seconds.toFixed(0)} s)`,
    "0.5×",
    seconds <= baseline / 2,
  );
}
