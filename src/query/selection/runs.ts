import type {Study} from "./study.js";

export const RUNS_KEY = "runs";

/** The names of the selected runs, or undefined when the address selects none. */
export function selectedRuns({selection, overview}: Study): Set<string> | undefined {
  const names = selection.get(RUNS_KEY)?.split(",");
  return names && new Set(overview.runs.map(({run}) => run).filter((run) => names.includes(escapeName(run))));
}

export function selectRuns({selection}: Study, runs: readonly string[], dragging = false): void {
  void selection.set({[RUNS_KEY]: runs.map(escapeName).join(",")}, {dragging});
}

function escapeName(run: string): string {
  return run.replace(/[%,]|^\s|\s$/g, encodeURIComponent);
}
