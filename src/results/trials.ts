import {SurfacePredictor} from "../physics/prediction/surface-predictor.js";
import {surfaceOf, type NamedSurface} from "../physics/prediction/surfaces.js";
import type {Trial, TriedSurface} from "./summary.js";

/** The rows of `trials` for one site. */
export function trialsOf(site: number, predictor: SurfacePredictor, surfaces: NamedSurface[]): Trial[] {
  return surfaces.map(({name, model}) => ({site, surface: name, ...predictor.predict(surfaceOf(model))}));
}

export function triedSurface({name, model}: NamedSurface): TriedSurface {
  return {name, anglesDeg: Array.isArray(model) ? model.map(({angleDeg}) => angleDeg) : null};
}
