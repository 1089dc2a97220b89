import {caughtUp} from "../../query/selection/follow.js";
import {html} from "./html.js";

const PNG_SCALE = 2;

export function saveFile(name: string, content: Blob | Uint8Array | string): void {
  const url = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement("a"), {
    href: url,
    download: name.replace(/[^\p{L}\d_.-]+/gu, "-").toLowerCase(),
  }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** A button's listener, which acts once the button's view has caught up, if it then has a result. A file must say what the page says. */
export function whenCurrent(act: () => unknown): (event: Event) => Promise<void> {
  return async ({currentTarget}) => {
    const view = (currentTarget as Element).closest("multipactor-view");
    if (view) await caughtUp(view);
    if (!view?.querySelector(":scope > :is(.mp-refusal, .mp-failure):not(:empty)")) await act();
  };
}

/** A button per file type. Each function gives the file's content, or nothing if it has told of a failure. */
export function downloadButtons(
  name: () => string,
  makers: Record<string, () => Promise<Blob | Uint8Array | string | undefined> | string>,
): HTMLElement {
  const buttons = Object.entries(makers).map(([type, make]) => {
    const save = whenCurrent(async () => {
      const content = await make();
      if (content !== undefined) saveFile(`${name()}.${type}`, content);
    });
    return html`<button type="button" aria-label=${`Download as ${type}`} onclick=${save}>↓ ${type}</button>`;
  });
  return html`<span class="mp-downloads mp-unprinted">${buttons}</span>`;
}

/** Draws an SVG on white, over a picture if there is one. */
export async function toPng(svg: string, beneath?: HTMLCanvasElement): Promise<Blob> {
  const image = Object.assign(new Image(), {src: `data:image/svg+xml,${encodeURIComponent(svg)}`});
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const layer of [beneath, image]) if (layer) context.drawImage(layer, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
