import {isLost, keepAside, takeBack} from "./long-values.js";

/** Browsers ignore a page that changes its address more often than this. */
const LEAST_GAP_MS = 150;
/** Many hosts refuse an address above 8 kB. */
const LONGEST_QUERY = 6000;
/** What a file of the reader holds must not reach the web server with a reload. */
const OF_FILE = /\.file$/;

/** Entries to change. An empty value removes one. */
export type Changes = Record<string, string | undefined>;

const listeners = new Set<() => void>();
/** What the address is about to say. */
let pending: URLSearchParams | undefined;
let isDragging = false;
/** The control in use, whose changes make one step of the history. */
let edit: {name: string; isInHistory: boolean} | undefined;
let gap: ReturnType<typeof setTimeout> | undefined;
let parsed: {search: string; params: URLSearchParams} | undefined;

function current(): URLSearchParams {
  const {search} = location;
  if (parsed?.search !== search)
    parsed = {search, params: new URLSearchParams([...new URLSearchParams(search)].map(([k, v]) => [k, takeBack(v)]))};
  return pending ?? parsed.params;
}

function urlOf(params: URLSearchParams): URL {
  const entries = [...params];
  const query = (): string => String(new URLSearchParams(entries)).replace(/%2C|%3A|%2F/g, decodeURIComponent);
  for (const entry of [...entries].sort((a, b) => b[1].length - a[1].length))
    if (!isLost(entry[1]) && (OF_FILE.test(entry[0]) || query().length > LONGEST_QUERY)) entry[1] = keepAside(entry[1]);
  return Object.assign(new URL(location.href), {search: query()});
}

function flush(): void {
  if (!pending || isDragging) return;
  const params = pending;
  pending = undefined;
  if (String(params) === String(current())) return;
  if (edit?.isInHistory) history.replaceState(history.state, "", urlOf(params));
  else history.pushState(null, "", urlOf(params));
  if (edit) edit.isInHistory = true;
}

function flushSoon(): void {
  if (gap !== undefined || !pending || isDragging) return;
  flush();
  gap = setTimeout(() => {
    gap = undefined;
    flushSoon();
  }, LEAST_GAP_MS);
}

function notify(): void {
  for (const listener of [...listeners]) listener();
}

function onHistoryMove(): void {
  [pending, edit, isDragging] = [undefined, undefined, false];
  notify();
}

/** The query part of the page's address, which holds every choice of the reader. */
export const address = {
  read: (): URLSearchParams => new URLSearchParams(current()),

  get: (key: string): string | undefined => current().get(key) || undefined,

  /** What it would say with these changes to the entries that start with `prefix`. */
  with(prefix: string, changes: Changes): URLSearchParams {
    const params = address.read();
    for (const [key, text] of Object.entries(changes)) {
      if (text) params.set(prefix + key, text);
      else params.delete(prefix + key);
    }
    return params;
  },

  /** Whether a drag is under way, which slow views wait for. */
  isDraft: (): boolean => isDragging,

  /** One step of the history, made when a drag ends. */
  write(params: URLSearchParams, isDraft: boolean): void {
    flush();
    [pending, edit, isDragging] = [params, undefined, isDraft];
    flush();
    notify();
  },

  /** A key press or a slider's move. Those of one `name` make one step of the history, until `commit`. */
  edit(params: URLSearchParams, name: string): void {
    if (edit?.name !== name) {
      flush();
      edit = {name, isInHistory: false};
    }
    [pending, isDragging] = [params, false];
    flushSoon();
    notify();
  },

  /** Ends a drag or an edit. */
  commit(): void {
    if (isDragging) return address.write(current(), false);
    flush();
    edit = undefined;
  },

  /** Gives the choices with which a report was saved to a page that has none. Call it before the study is opened. */
  restore(saved: string | undefined): void {
    if (!saved || location.search) return;
    // Without an entry that stays, a reader who clears every choice would get them back at a reload.
    const params = new URLSearchParams(saved);
    params.set("saved", "1");
    history.replaceState(history.state, "", urlOf(params));
  },

  subscribe(listener: () => void, signal?: AbortSignal): void {
    listeners.add(listener);
    signal?.addEventListener("abort", () => listeners.delete(listener));
    addEventListener("popstate", onHistoryMove);
  },
};
