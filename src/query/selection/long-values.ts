// A value that is too long or too private for an address stays in the browser's tab, and the address holds a name for it.
const NAME = /^in-tab-[\da-z]+$/;

export const LOST = "A link cannot hold a dropped file or a very long text, so one is missing here. Choose it again.";

/** For a browser that refuses storage. */
const kept = new Map<string, string>();

/** A short name for a text, by the hash FNV-1a. */
export function shortName(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

export function keepAside(value: string): string {
  const name = `in-tab-${shortName(value)}`;
  kept.set(name, value);
  try {
    sessionStorage.setItem(name, value);
  } catch {
    // After a reload, the page then says that the value is lost.
  }
  return name;
}

export function takeBack(text: string): string {
  if (!NAME.test(text)) return text;
  try {
    return kept.get(text) ?? sessionStorage.getItem(text) ?? text;
  } catch {
    return text;
  }
}

/** Whether an entry of the address stands for a value that another tab has. */
export function isLost(text: string): boolean {
  return NAME.test(text);
}
