import {naturalCrossoverEv} from "../../physics/sey/surfaces.js";
import type {Changes} from "../../query/selection/address.js";
import type {Material} from "../../settings/materials.js";
import type {Choices} from "./choices.js";
import {type Field, numberField} from "./fields.js";

const PEAKS: [number, number] = [0.5, 5];
export const PEAKS_EV: [number, number] = [20, 1500];
const CROSSOVERS_EV: [number, number] = [1, 300];
/** As a share of the peak's energy. Above it the curve is a step. */
const HIGHEST_CROSSOVER = 0.9;

/** The three values of Vaughan's curve. The crossover follows the other two until the reader moves it. */
export class VaughanSliders {
  static readonly CLEARED: Changes = {peak: "", "peak-energy": "", crossover: ""};
  readonly controls: HTMLElement[];
  private readonly peak: Field<number>;
  private readonly peakEv: Field<number>;
  private readonly crossoverEv: Field<number>;

  /** They show `start` until they have entries. Moving one also makes the changes of `onMove`. */
  constructor(
    private readonly choices: Choices,
    private readonly start: () => Material,
    onMove: Changes,
  ) {
    const also = (): Changes => ({...this.entries(), ...onMove});
    this.peak = numberField(choices, "peak", {
      label: "Peak yield",
      usual: () => Number(clamp(start().peak, PEAKS).toFixed(2)),
      limits: PEAKS,
      slider: {step: 0.01},
      also,
    });
    this.peakEv = numberField(choices, "peak-energy", {
      label: "Peak energy (eV)",
      usual: () => clamp(start().peakEv, PEAKS_EV),
      limits: PEAKS_EV,
      slider: {step: 1},
      also,
    });
    const natural = (): number => naturalCrossoverEv({peak: this.peak.value, peakEv: this.peakEv.value});
    this.crossoverEv = numberField(choices, "crossover", {
      label: "First crossover (eV)",
      usual: () => start().crossoverEv ?? Number(natural().toFixed(1)),
      limits: CROSSOVERS_EV,
      check: (energyEv) =>
        energyEv > HIGHEST_CROSSOVER * this.peakEv.value
          ? `must be at most ${100 * HIGHEST_CROSSOVER} % of the peak energy`
          : undefined,
      slider: {step: 0.5},
      also,
    });
    this.controls = [this.peak, this.peakEv, this.crossoverEv];
  }

  read(): Material {
    const hasCrossover = (this.choices.get("crossover") ?? this.start().crossoverEv) !== undefined;
    return {
      peak: this.peak.value,
      peakEv: this.peakEv.value,
      crossoverEv: hasCrossover ? this.crossoverEv.value : undefined,
    };
  }

  /** The entries that keep the sliders where they are, when `start` changes. */
  entries(): Changes {
    const {peak, peakEv, crossoverEv = ""} = this.read();
    const shown = Object.entries({peak, "peak-energy": peakEv, crossover: crossoverEv});
    return Object.fromEntries(shown.map(([key, value]) => [key, this.choices.get(key) ?? String(value)]));
  }
}

function clamp(value: number, [low, high]: number[]): number {
  return Math.max(low, Math.min(high, value));
}
