import {keepAccessible} from "./accessible.js";
import {applyStyles} from "./style.js";

const TAG = "multipactor-view";

type Start = () => (() => void) | undefined;

function define(): void {
  applyStyles();
  keepAccessible();
  customElements.define(
    TAG,
    class extends HTMLElement {
      declare start?: Start;
      private stop: (() => void) | undefined;

      connectedCallback(): void {
        this.stop = this.start?.();
      }

      disconnectedCallback(): void {
        this.stop?.();
      }
    },
  );
}

/** An element that calls `start` when it enters the page, and what that returned when it leaves, as cells often do. */
export function mount(className: string, children: (Node | string)[], start?: Start): HTMLElement {
  if (!customElements.get(TAG)) define();
  const element = Object.assign(document.createElement(TAG), {className, start});
  element.append(...children);
  return element;
}

/** Stands for a view that does not apply to a study, and takes no room. */
export function nothing(): HTMLElement {
  return Object.assign(document.createElement("span"), {hidden: true});
}
