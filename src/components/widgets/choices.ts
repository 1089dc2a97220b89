import {address, type Changes} from "../../query/selection/address.js";
import {isLost, LOST, shortName} from "../../query/selection/long-values.js";
import type {Study} from "../../query/selection/study.js";
import {html} from "./html.js";

/** Brings a control in step with the address. It returns why the entry is not accepted, if it is not. */
type Sync = () => string | undefined | void;

/**
 * One view's entries in the address. No control holds a value: it writes what the reader enters, good or bad, and shows
 * what the address says. So a reload, Back and a saved report need no code of their own.
 */
export class Choices {
  /** Says why an entry is not accepted. While it does, a card that holds it hides its result. */
  readonly notice = html`<p class="mp-error mp-refusal" role="alert"></p>`;
  private readonly syncs: Sync[] = [];
  private readonly keys = new Set<string>();

  constructor(private readonly prefix = "") {}

  get(key: string): string | undefined {
    this.keys.add(key);
    const text = address.get(this.prefix + key);
    return text && isLost(text) ? undefined : text;
  }

  set(changes: Changes): void {
    address.write(address.with(this.prefix, changes), false);
  }

  /** For a control that changes many times in one use, which is then one step of the history. */
  edit(key: string, changes: Changes): void {
    address.edit(address.with(this.prefix, changes), this.prefix + key);
  }

  /** Calls `sync` now, and whenever the address changes. */
  bind(sync: Sync): void {
    this.syncs.push(sync);
    this.tell(sync() || this.notice.textContent);
  }

  /** Calls `listener` whenever `read` gives something new. */
  onChange(read: () => unknown, listener: () => void): void {
    let known = JSON.stringify([read()]);
    this.syncs.push(() => void (known !== (known = JSON.stringify([read()])) && listener()));
  }

  /** Follows the address until `signal` aborts. */
  follow(signal: AbortSignal): void {
    address.subscribe(() => this.sync(), signal);
    this.sync();
  }

  /** Call it when a usual value has changed. */
  sync(): void {
    const problems = this.syncs.map((sync) => sync());
    const hasLost = [...this.keys].some((key) => isLost(address.get(this.prefix + key) ?? ""));
    this.tell([hasLost && LOST, ...problems].filter(Boolean).join(" "));
  }

  private tell(message: string | null): void {
    if (this.notice.textContent !== message) this.notice.textContent = message;
  }
}

/**
 * The entries of a view of a study, as `wall.cell`. A view with options has a hash of them in its name. So two views of
 * one kind keep their own choices, in whatever order the page makes them.
 */
export function choicesOf({selection}: Study, name: string, options: object = {}): Choices {
  const given = Object.entries(options).filter(([key, value]) => value !== undefined && key !== "height");
  const text = JSON.stringify(
    given.sort(([a], [b]) => (a < b ? -1 : 1)),
    (_, value?: {title?: string}) => value?.title ?? value,
  );
  return new Choices(`${selection.prefix}${name}${given.length > 0 ? `-${shortName(text)}` : ""}.`);
}
