import {Forecast} from "../physics/avalanche/forecast.js";
import {lineageOf, type Particles} from "../physics/avalanche/lineage.js";
import type {StudyData} from "./study-data.js";

const COLUMNS: Record<keyof Particles, string> = {
  parents: "parent_uid",
  firstSeenNs: "first_time_ns",
  lastSeenNs: "last_time_ns",
  emissionNs: "emission_time_ns",
  collisionNs: "collision_time_ns",
  weights: "weight",
  impactEv: "collision_energy_ev",
  yields: "secondary_yield",
};

/** What predicts each site's growth on another surface, as the analysis does for `trials`. */
export async function queryForecasts(study: StudyData): Promise<{site: number; forecast: Forecast}[]> {
  const {sites = [], quality} = study.monitor;
  const columns = ["site", ...Object.values(COLUMNS)].map(
    (name) => `coalesce(${name}::DOUBLE, 'NaN'::DOUBLE) AS ${name}`,
  );
  const table = await study.table(`SELECT ${columns.join()} FROM particles ORDER BY uid`);
  const [siteOf, ...values] = columns.map((_, i) => table.getChildAt(i)?.toArray() as Float64Array);
  const particles = Object.fromEntries(Object.keys(COLUMNS).map((key, i) => [key, values[i]])) as Record<
    keyof Particles,
    Float64Array
  >;
  const uids = Int32Array.from(siteOf.keys());
  const sampling = {stepNs: quality.stepNs ?? NaN, perPeriod: quality.snapshotsPerPeriod ?? NaN};
  return sites.map((site) => {
    const members = uids.filter((uid) => siteOf[uid] === site.site);
    return {site: site.site, forecast: new Forecast(lineageOf(particles, members), site, sampling)};
  });
}
