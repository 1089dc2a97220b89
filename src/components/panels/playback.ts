import {formatNumber} from "../../formats/text/format.js";
import {phaseDeg} from "../../physics/kinematics.js";
import type {Choices} from "../widgets/choices.js";
import {button, numberBox} from "../widgets/controls.js";
import {type Field, menu} from "../widgets/fields.js";
import {html} from "../widgets/html.js";
import {addStyle} from "../widgets/style.js";
import css from "./playback.css";

addStyle(css);

const PLAY_SECONDS = 15;
/** Slow enough that the eye can follow a flight, however long the run. */
const SECONDS_PER_PERIOD = {least: 1.5, most: 3};
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25];
const STEPS_PER_PERIOD = 24;
const TRAIL_PERIODS = 1 / 8;
/** Without the frequency, the run is taken to have this many periods. */
const ASSUMED_PERIODS = 20;
/** A frame that comes later than this does not make up for the wait, which would skip part of the run. */
const LONGEST_FRAME_MS = 100;

type Span = readonly [fromNs: number, toNs: number];

/** A clock to play, step or scrub. It is active from its first use until the reader goes back to the paths. */
export class Playback {
  readonly element: HTMLElement;
  isActive = false;
  /** The clock stands still until there is something to show. */
  isReady = false;
  timeNs = 0;
  private readonly slider = html<HTMLInputElement>`<input type="range" step="any" aria-label="Time" />`;
  private readonly time = numberBox("t (ns)", "");
  private readonly speed: Field<string>;
  private readonly play = named("Play", "▶ Play", () => (this.pendingFrame ? this.stop() : this.start()));
  private readonly back = button("Show paths", () => this.reset(), "Go back to the whole trajectories");
  private readonly note = html`<p role="status"></p>`;
  private spanNs: Span = [0, 1];
  private pendingFrame = 0;
  /** The entry `time` of the address. The clock leaves it behind while it runs. */
  private stoppedAt: string | undefined;

  constructor(
    private readonly choices: Choices,
    private readonly frequencyGhz: number | undefined,
    private readonly onChange: () => void,
  ) {
    this.speed = menu(choices, "speed", {
      label: "Speed",
      usual: "1",
      offered: SPEEDS.map((by) => [String(by), `×${by}`] as const),
    });
    const goTo = (timeNs: number): void => {
      this.pause();
      this.seek(timeNs);
      this.stop();
    };
    const step = (name: string, label: string, steps: number): HTMLElement =>
      named(name, label, () => goTo(this.timeNs + (steps * this.periodNs) / STEPS_PER_PERIOD));
    const buttons = [this.play, step("Step back", "❚◂", -1), step("Step forward", "▸❚", 1)];
    this.play.className = "mp-play";
    this.back.disabled = true;
    this.element = html`<div class="mp-playback">
      <div class="mp-controls" role="group" aria-label="Playback">
        ${this.slider}<span class="mp-group">${buttons}</span>${this.time}${this.speed}${this.back}
      </div>
      ${this.note}
    </div>`;
    this.slider.addEventListener("input", () => goTo(this.slider.valueAsNumber));
    this.time.addEventListener("focusin", () => void (this.pendingFrame && this.stop()));
    this.time.addEventListener("change", () => goTo(this.time.value ?? this.timeNs));
    choices.onChange(
      () => choices.get("time"),
      () => void (choices.get("time") !== this.stoppedAt && this.resume()),
    );
  }

  get trailNs(): number {
    return TRAIL_PERIODS * this.periodNs;
  }

  get caption(): string {
    const phase = this.frequencyGhz ? ` · RF phase ${Math.floor(phaseDeg(this.timeNs, this.frequencyGhz))}°` : "";
    return `t = ${formatNumber(this.timeNs, 4)} ns${phase}`;
  }

  setSpan(spanNs: Span): void {
    const isAtStart = !this.isActive || this.timeNs === this.spanNs[0];
    this.spanNs = spanNs;
    [this.slider.min, this.slider.max] = spanNs.map(String);
    this.setTime(isAtStart ? spanNs[0] : this.timeNs);
    if (!this.pendingFrame) this.takeEntry();
  }

  say(note: string): void {
    if (this.note.textContent !== note) this.note.textContent = note;
  }

  pause(): void {
    cancelAnimationFrame(this.pendingFrame);
    this.pendingFrame = 0;
    Object.assign(this.play, {textContent: "▶ Play", ariaLabel: "Play", title: "Play"});
  }

  /** Stops the clock, and puts its time in the address. */
  private stop(): void {
    this.pause();
    this.stoppedAt = this.isActive ? String(Number(this.timeNs.toPrecision(8))) : undefined;
    this.choices.edit("time", {time: this.stoppedAt});
  }

  private takeEntry(): void {
    const timeNs = Number((this.stoppedAt = this.choices.get("time")));
    this.setTime(Number.isFinite(timeNs) ? timeNs : this.spanNs[0], Number.isFinite(timeNs));
  }

  /** After Back or Forward. */
  private resume(): void {
    this.pause();
    this.takeEntry();
    this.onChange();
  }

  private get lengthNs(): number {
    return this.spanNs[1] - this.spanNs[0];
  }

  private get periodNs(): number {
    return this.frequencyGhz ? 1 / this.frequencyGhz : this.lengthNs / ASSUMED_PERIODS;
  }

  private get nsPerSecond(): number {
    const {least, most} = SECONDS_PER_PERIOD;
    const secondsPerPeriod = Math.min(most, Math.max(least, (PLAY_SECONDS * this.periodNs) / this.lengthNs));
    return (Number(this.speed.value) * this.periodNs) / secondsPerPeriod;
  }

  private start(): void {
    let lastMs = performance.now();
    const tick = (): void => {
      const elapsedMs = Math.min(LONGEST_FRAME_MS, performance.now() - lastMs);
      lastMs = performance.now();
      this.pendingFrame = requestAnimationFrame(tick);
      if (!this.isReady) return;
      this.seek(this.timeNs + (this.nsPerSecond * elapsedMs) / 1000);
      if (this.timeNs >= this.spanNs[1]) this.stop();
    };
    Object.assign(this.play, {textContent: "❚❚ Pause", ariaLabel: "Pause", title: "Pause"});
    this.pendingFrame = requestAnimationFrame(tick);
    this.seek(this.timeNs >= this.spanNs[1] ? this.spanNs[0] : this.timeNs);
  }

  private setTime(timeNs: number, isActive = this.isActive): void {
    this.isActive = isActive;
    this.back.disabled = !isActive;
    this.element.classList.toggle("mp-active", isActive);
    this.timeNs = Math.min(this.spanNs[1], Math.max(this.spanNs[0], timeNs));
    this.slider.valueAsNumber = this.timeNs;
    this.slider.ariaValueText = this.caption;
    this.time.value = this.isActive ? Number(this.timeNs.toPrecision(4)) : undefined;
  }

  private seek(timeNs: number, isActive = true): void {
    this.setTime(timeNs, isActive);
    this.onChange();
  }

  private reset(): void {
    this.pause();
    this.play.focus(); // The button that had the focus is about to be disabled.
    this.seek(this.spanNs[0], false);
    this.stop();
  }
}

/** A button whose label is a symbol. */
function named(name: string, label: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(button(label, onclick, name), {ariaLabel: name});
}
