const READER_ACTS = ["wheel", "touchstart", "pointerdown", "keydown"];

/**
 * Goes to the heading that the address ends in. The browser looked for it before it was there. The views above it grow
 * as they load, so it is held in place until they have, or until the reader acts.
 */
export function goToLinkedHeading(headings: HTMLElement[], signal: AbortSignal): void {
  const heading = headings.find(({id}) => `#${id}` === location.hash);
  const report = heading?.parentElement;
  if (!heading || !report) return;
  const resizes = new ResizeObserver(() => {
    heading.scrollIntoView();
    if (!report.querySelector("[aria-busy=true]")) resizes.disconnect();
  });
  resizes.observe(report);
  for (const type of READER_ACTS)
    addEventListener(type, () => resizes.disconnect(), {signal, once: true, passive: true});
  signal.addEventListener("abort", () => resizes.disconnect());
}
