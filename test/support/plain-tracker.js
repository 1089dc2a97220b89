// The oracle of the tuned tracker: the same physics and random numbers, with an object for each electron, doubles
// throughout, the field from `fieldAt`, and every step cast against the whole mesh. It does not thin the population.
import {Plane, Vector3} from "three";
import {fieldAt} from "../../src/physics/field/polynomial-field.js";
import {kineticEnergyEv, LIGHT_MM_PER_NS} from "../../src/physics/kinematics.js";
import {drawEmissionEv} from "../../src/physics/sey/emission.js";
import {STEPS_PER_PERIOD} from "../../src/physics/tracking/memory.js";
import {cosineLaw, hashOfKey, uniformOf} from "../../src/physics/random.js";
import {gridIndexOf, lookUpYield} from "../../src/physics/sey/yield-table.js";
import {Curvature} from "../../src/physics/wall/curvature.js";
import {Wall} from "../../src/physics/wall/wall.js";

const gamma = (momentum) => Math.sqrt(1 + momentum.lengthSq());

/** For each period: the number of impacts, and the electrons that they free. */
export function trackPlainly(device, {scale, surfaces, seeds, periods}) {
  const wall = new Wall(device.wall);
  const curvature = new Curvature(wall);
  const openings = device.openings.map(([x, y, z, constant]) => new Plane(new Vector3(x, y, z), constant));
  const stepNs = (2 * Math.PI) / device.field.radiansPerNs / STEPS_PER_PERIOD;
  const counts = Array.from({length: periods}, () => ({impacts: 0, freed: 0}));

  function kick({position, shift, momentum}, time, steps) {
    const phase = (2 * Math.PI * Math.round(time)) / STEPS_PER_PERIOD;
    const {electric, magnetic} = fieldAt(device.field, position.clone().add(shift));
    const [e, t] = [electric, magnetic].map(([cosine, sine, steady]) =>
      steady
        .addScaledVector(cosine, scale * Math.cos(phase))
        .addScaledVector(sine, scale * Math.sin(phase))
        .multiplyScalar((steps * stepNs) / 2),
    );
    t.divideScalar(gamma(momentum.add(e)));
    momentum.addScaledVector(momentum.clone().cross(t).add(momentum).cross(t), 2 / (1 + t.lengthSq())).add(e);
  }

  /** The electrons that there are at the end of the step, in place of this one. */
  function move(electron, time, step, bounces) {
    const {position, momentum, key, birthplace} = electron;
    const to = position
      .clone()
      .addScaledVector(momentum, (LIGHT_MM_PER_NS * stepNs * (step + 1 - time)) / gamma(momentum));
    const hits = wall.cross(position, to);
    if (openings.some((opening) => opening.distanceToPoint(hits ? wall.point : to) > 0)) return [];
    if (!hits) return [{...electron, position: to}];

    if (wall.normal.dot(momentum) > 0) wall.normal.negate();
    const [point, normal] = [wall.point.clone(), wall.normal.clone()];
    const {yields, emission} = surfaces[wall.part];
    const hitTime = time + ((step + 1 - time) * position.distanceTo(point)) / position.distanceTo(to);
    const shift = normal
      .clone()
      .multiplyScalar(curvature.heightMm(Math.max(device.bulgeMm, 0.05 * (birthplace?.distanceTo(point) ?? 0))));
    kick(electron, hitTime, hitTime - (time + step + 1) / 2);
    const energyEv = kineticEnergyEv(momentum.lengthSq(), device.restEnergyEv);
    const angleDeg = (180 / Math.PI) * Math.acos(Math.min(1, Math.abs(momentum.dot(normal)) / momentum.length()));
    const value = lookUpYield(yields, gridIndexOf(energyEv), angleDeg);
    const period = counts[Math.floor(step / STEPS_PER_PERIOD)];
    period.impacts++;
    period.freed += value;

    return Array.from({length: bounces < 3 ? Math.floor(value + uniformOf(key, 0)) : 0}).flatMap((_, i) => {
      const own = hashOfKey(key, 100 + i);
      const kinetic = drawEmissionEv(emission, energyEv, gridIndexOf(energyEv), own) / device.restEnergyEv;
      const rest = step + 1 - hitTime;
      const child = {
        key: own,
        position: point.clone().addScaledVector(normal, 1e-7),
        momentum: cosineLaw(normal, uniformOf(own, 3), uniformOf(own, 4), new Vector3(), emission.focus).multiplyScalar(
          Math.sqrt(kinetic * (2 + kinetic)),
        ),
        birthplace: point,
        shift,
        kick: (1 + rest) / 2,
      };
      kick(child, hitTime + rest / 4, rest / 2);
      return move(child, hitTime, step, bounces + 1);
    });
  }

  let live = [];
  for (let step = 0; step < periods * STEPS_PER_PERIOD; step++) {
    seeds.forEach((seed, i) => {
      if (seed.step === step)
        live.push({
          kick: seed.kick,
          position: new Vector3(...seed.positionMm),
          momentum: new Vector3(...seed.momentum),
          shift: new Vector3(),
          key: hashOfKey(i, 0),
        });
    });
    live = live.flatMap((electron) => {
      kick(electron, step, electron.kick);
      return move({...electron, kick: 1}, step, step, 0);
    });
  }
  return counts;
}
