import {explainSqlError} from "../sql.js";
import {address} from "./address.js";
import type {Study} from "./study.js";

export interface Follower<Query, Data> {
  /** What the view needs now. It is loaded again only when this changes. */
  query(): Query;
  load(query: Query): Data | Promise<Data>;
  show(data: Data): void;
  /** Called with an empty message once the view is well again. */
  fail(message: string): void;
  /** A slow view waits for the others, and for a drag to end. */
  isSlow?: boolean;
}

/** A view's element while it is in the page. `signal` aborts when it leaves. */
export interface Mounted {
  element: HTMLElement;
  signal: AbortSignal;
}

/**
 * Keeps a view in step with the study's selection, and marks its element busy while it is behind. Returns a function
 * that checks for a change that the address does not know of.
 */
export function follow<Query, Data>(study: Study, {element, signal}: Mounted, view: Follower<Query, Data>): () => void {
  let requestedKey: string | undefined;
  let [requestedTurn, shownTurn] = [0, 0];
  const isCurrent = (): boolean => JSON.stringify([view.query()]) === requestedKey;

  async function update(): Promise<void> {
    await study.selection.checked();
    if (signal.aborted || isCurrent()) return settle();
    const [query, turn] = [view.query(), ++requestedTurn];
    requestedKey = JSON.stringify([query]);
    const [outcome] = await Promise.allSettled([(async () => view.load(query))()]);
    // Drawn in a task of its own, by which time the engine is at work on the next view's query.
    setTimeout(() => present(outcome, turn));
  }

  function present(outcome: PromiseSettledResult<Data>, turn: number): void {
    if (signal.aborted || turn < shownTurn) return;
    shownTurn = turn;
    try {
      if (outcome.status === "rejected") throw outcome.reason;
      view.show(outcome.value);
      view.fail("");
    } catch (error) {
      view.fail(explainSqlError(error));
    }
    settle();
  }

  function settle(): void {
    if (shownTurn === requestedTurn && isCurrent()) element.ariaBusy = "false";
  }

  function refresh(): void {
    if (isCurrent()) return settle();
    element.ariaBusy = "true";
    if (view.isSlow && address.isDraft()) return;
    // Until the engine is up, views that need no query must not wait behind those that do.
    if (study.isEngineReady) study.coordinator.request(update, view.isSlow ? "slow" : "quick");
    else void update();
  }

  /** Loads the view for an empty stretch of the brush, which leaves its tallies ready for any other. */
  async function prefetch(): Promise<void> {
    await study.selection.checked();
    const {preAggregation, selection} = study;
    if (!preAggregation?.isActive || signal.aborted) return;
    const query = selection.supposing(preAggregation.key, `${-Number.MAX_VALUE}..${-Number.MAX_VALUE}`, () =>
      view.query(),
    );
    if (JSON.stringify([query]) !== requestedKey) await Promise.allSettled([(async () => view.load(query))()]);
  }

  if (!view.isSlow) study.coordinator.prefetches.add(prefetch);
  signal.addEventListener("abort", () => study.coordinator.prefetches.delete(prefetch));
  study.selection.watch(signal, refresh);
  return refresh;
}

/** Resolves once the view in `element` shows what the reader has chosen so far. */
export async function caughtUp(element: Element): Promise<void> {
  address.commit();
  while (element.ariaBusy === "true") {
    await new Promise<void>((resume) => {
      const changes = new MutationObserver(() => resume(changes.disconnect()));
      changes.observe(element, {attributeFilter: ["aria-busy"]});
    });
  }
}
