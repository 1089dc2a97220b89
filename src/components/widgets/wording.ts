/** Advice names the command's flags. A page whose reader has no command can put other names in their place. */
let reword = (text: string): string => text;

/** Call it before anything is shown. */
export function setWording(change: (text: string) => string): void {
  reword = change;
}

export function worded(text: string): string {
  return reword(text);
}
