import {dropped, type Picked} from "../../hosts/browser/picked.js";

const SURFACE_CARD = ".mp-yield-trial";

/** Takes the files that are dropped anywhere on the page. The browser would leave the page, to open them. */
export function onPageDrop(take: (files: Promise<Picked[]>) => unknown): void {
  const markDragging = (isDragging: boolean): boolean => document.body.classList.toggle("mp-dragging", isDragging);
  const listener = (event: DragEvent): void => {
    // One that does not bubble is from `trySurfaces`.
    if (!event.bubbles || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    markDragging(event.type === "dragover");
    if (event.type === "drop") take(dropped(event.dataTransfer));
  };
  for (const type of ["dragover", "drop"] as const) addEventListener(type, listener, {capture: true});
  addEventListener("dragleave", () => markDragging(false));
}

/** Hands files to the report's card "Try another surface", and shows it. False if the report has no such card. */
export function trySurfaces(files: Picked[]): boolean {
  const card = document.querySelector(SURFACE_CARD);
  if (!card) return false;
  for (const {blob} of files) {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(blob as File);
    card.dispatchEvent(Object.defineProperty(new Event("drop"), "dataTransfer", {value: dataTransfer}));
  }
  card.scrollIntoView({block: "center"});
  return true;
}
