/** A run whose particles are followed to the walls. Its large arrays are shared between threads, not copied. */
import type {Tracks} from "../motion/tracks.js";
import type {Calibration} from "./calibration.js";
import type {Histories} from "./wall-events.js";
import type {SharedWall} from "./wall.js";

export interface Reconstruction {
  tracks: Tracks;
  histories: Histories;
  calibration: Calibration;
  wall: SharedWall | undefined;
  partNames: string[];
  /** As given, or else as detected. */
  frequencyGhz: number | undefined;
}
