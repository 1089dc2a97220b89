import {formatNumber} from "../../formats/text/format.js";
import {phaseDeg} from "../../physics/kinematics.js";
import type {TimeWindow} from "../scene/path-layer.js";
import {button} from "../widgets/controls.js";
import {html} from "../widgets/html.js";

const PLAY_SECONDS = 15;
/** Slow enough that the eye can follow a flight, however long the run. */
const SECONDS_PER_PERIOD = {least: 0.6, most: 3};
const TRAIL = {periods: 1, shareOfRun: 0.05};

/** A clock to play or scrub. `onChange` gets the stretch of time to draw, or nothing for all of it. */
export class Playback {
  readonly element: HTMLElement;
  private readonly slider = html<HTMLInputElement>`<input
    type="range"
    min="0"
    max="1"
    step="any"
    value="1"
    aria-label="Time"
  />`;
  private readonly play = button("▶ Play", () => (this.pendingFrame ? this.pause() : this.start()));
  private readonly all = button("All times", () => this.reset());
  private spanNs: TimeWindow = [0, 1];
  private pendingFrame = 0;

  constructor(
    private readonly frequencyGhz: number | undefined,
    private readonly onChange: () => void,
  ) {
    this.all.hidden = true;
    this.element = html`<span class="mp-group">${this.play}${this.slider}${this.all}</span>`;
    this.slider.addEventListener("input", () => {
      this.pause();
      this.seek(this.slider.valueAsNumber);
    });
  }

  get isActive(): boolean {
    return !this.all.hidden;
  }

  get window(): TimeWindow | undefined {
    const trailNs = this.frequencyGhz
      ? TRAIL.periods / this.frequencyGhz
      : TRAIL.shareOfRun * (this.spanNs[1] - this.spanNs[0]);
    return this.isActive ? [this.timeNs - trailNs, this.timeNs] : undefined;
  }

  get caption(): string {
    const phase = this.frequencyGhz ? ` · RF phase ${Math.floor(phaseDeg(this.timeNs, this.frequencyGhz))}°` : "";
    return this.isActive ? `t = ${formatNumber(this.timeNs, 4)} ns${phase}` : "";
  }

  setSpan(spanNs: TimeWindow): void {
    this.spanNs = spanNs;
  }

  pause(): void {
    cancelAnimationFrame(this.pendingFrame);
    this.pendingFrame = 0;
    this.play.textContent = "▶ Play";
  }

  private get timeNs(): number {
    return this.spanNs[0] + (this.spanNs[1] - this.spanNs[0]) * this.slider.valueAsNumber;
  }

  private get seconds(): number {
    const periods = (this.spanNs[1] - this.spanNs[0]) * (this.frequencyGhz ?? NaN);
    return (
      Math.min(Math.max(PLAY_SECONDS, SECONDS_PER_PERIOD.least * periods), SECONDS_PER_PERIOD.most * periods) ||
      PLAY_SECONDS
    );
  }

  private start(): void {
    let lastMs = performance.now();
    const tick = (): void => {
      const nowMs = performance.now();
      this.seek(this.slider.valueAsNumber + (nowMs - lastMs) / 1000 / this.seconds);
      lastMs = nowMs;
      if (this.slider.valueAsNumber < 1) this.pendingFrame = requestAnimationFrame(tick);
      else this.pause();
    };
    if (this.slider.valueAsNumber >= 1) this.slider.valueAsNumber = 0;
    this.play.textContent = "❚❚ Pause";
    tick();
  }

  private seek(share: number): void {
    this.slider.valueAsNumber = share;
    this.all.hidden = false;
    this.onChange();
  }

  private reset(): void {
    this.pause();
    this.slider.valueAsNumber = 1;
    this.all.hidden = true;
    this.onChange();
  }
}
