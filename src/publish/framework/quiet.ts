import {stripVTControlCharacters} from "node:util";

/** What Framework writes while it loads a file or bundles a package. */
const CHATTER = /^(?:\[(?:missing|stale|fresh|using stale)\] |(?:load|index) .*→ |npm:)/;

/**
 * Framework logs every request, bundle and message of its live connection. This leaves only what a user can act on,
 * each once, as a line with no stack trace.
 */
export function quietFramework(warn: (message: string) => void): void {
  const write = process.stdout.write.bind(process.stdout) as (...given: unknown[]) => boolean;
  process.stdout.write = (text: unknown, ...rest: unknown[]) =>
    CHATTER.test(stripVTControlCharacters(String(text))) || write(text, ...rest);
  let last = "";
  console.log = () => {};
  console.warn = console.error = (...parts: unknown[]) => {
    const words = parts.map((part) => (part instanceof Error ? part.message : String(part)));
    const message = stripVTControlCharacters(words.join(" "));
    if (/^(?:file no longer exists|Protocol error|error |loader skipped)/.test(message) || message === last) return;
    last = message;
    warn(
      `warning: ${message.replace(/^loader exited with code (\d+)/, "a data loader failed with status $1. Correct it, and save it")}`,
    );
  };
}
