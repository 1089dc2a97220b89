import {stripVTControlCharacters} from "node:util";

/** Of a page that was closed or removed. */
const HARMLESS = /^(?:file no longer exists|Protocol error|error )/;

/**
 * Where Framework takes no effects it uses the console, for every message of a live connection and for stack traces.
 * This drops its log, and passes on each warning or error as one line. Our own messages never go through the console,
 * which ESLint enforces. Returns a function that undoes this.
 */
export function redirectConsole(onWarning: (message: string) => void, onError = onWarning): () => void {
  const {log, warn, error} = console;
  let last = "";
  const lineTo =
    (tell: (message: string) => void) =>
    (...parts: unknown[]): void => {
      const words = parts.map((part) => (part instanceof Error ? part.message : String(part)));
      const [message] = stripVTControlCharacters(words.join(" ")).split("\n");
      if (HARMLESS.test(message) || message === last) return;
      last = message;
      tell(`warning: ${message}`);
    };
  Object.assign(console, {log() {}, warn: lineTo(onWarning), error: lineTo(onError)});
  return () => void Object.assign(console, {log, warn, error});
}
