import {formatEnergy, formatNumber} from "../formats/text/format.js";
import {queryPaths} from "../query/paths.js";
import {follow} from "../query/selection/follow.js";
import type {Study} from "../query/selection/study.js";
import type {ColumnName} from "../results/tables.js";
import {energyHistoryChart} from "./charts/energy-history.js";
import css from "./particle-detail.css";
import {pathView, RELATIVE_KEY} from "./trajectories.js";
import {card} from "./widgets/card.js";
import {chartView} from "./widgets/chart-view.js";
import {linkButton} from "./widgets/controls.js";
import {html} from "./widgets/html.js";
import {factList} from "./widgets/lists.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";

addStyle(css);

type Particle = Record<ColumnName<"particles">, number | string | null>;

/** Where a particle is chosen, as the keys of its entries. The first that is set counts, and the card's links set the first. */
export const CHOSEN = {anywhere: ["particle", "uid"], inTable: ["particle"], byPath: [RELATIVE_KEY, "uid"]};

export function chosenUid({selection}: Study, keys = CHOSEN.anywhere): number | undefined {
  if (keys === CHOSEN.byPath && !selection.get("uid")) return undefined;
  const text = keys.map((key) => selection.get(key)).find(Boolean) ?? "";
  return /^\d{1,10}$/.test(text) ? Number(text) : undefined;
}

function describeEvent(particle: Particle, event: "emission" | "collision"): string {
  const value = (name: string): number | null => particle[`${event}_${name}` as keyof Particle] as number | null;
  const [energyEv, errorEv, timeNs] = [value("energy_ev"), value("energy_error_ev"), value("time_ns")];
  if (energyEv === null) return `none: ${particle.fate === "alive" ? "alive at the end" : `it ${particle.fate}`}`;
  const energy = `${formatEnergy(energyEv)}${errorEv === null ? "" : ` ± ${formatEnergy(errorEv)}`}`;
  if (timeNs === null) return `${energy} as recorded; no wall point`;
  const place = ["x_mm", "y_mm", "z_mm"].map((name) => formatNumber(Number(value(name)?.toFixed(4)), 5)).join(", ");
  const method = String(particle[`${event}_method`]).replace("_", " ");
  return `${energy}, ${formatNumber(Number(value("angle_deg")))}° from the normal, at ${formatNumber(timeNs, 5)} ns and (${place}) mm; ${method}`;
}

/** The chosen particle: its path, its energy against time, its parent and its children. */
export function particleDetail(study: Study, keys = CHOSEN.anywhere): HTMLElement {
  const where = (): string => `uid = ${chosenUid(study, keys) ?? -1}`;
  const facts = html`<div></div>`;
  const views = html`<div class="mp-pair"></div>`;
  const {nodes, heading, note, fail} = card("One particle", undefined, [], facts, views);
  const path = pathView(study, {title: "Path", height: 320, pointSize: 9, lineWidth: 2.5}, where, false);
  const energy = chartView(
    study,
    {},
    {
      name: "energy-history",
      title: "Energy",
      height: 320,
      query: where,
      load: async (condition) => energyHistoryChart(await queryPaths(study, {where: condition}), study.display),
    },
  );
  const link = ({uid, particle_id}: Particle): HTMLElement =>
    linkButton(`particle ${particle_id}`, () => study.selection.set({[keys[0]]: String(uid)}));

  let hasShown = false;
  function show({uid, family}: {uid: number | undefined; family: Particle[]}): void {
    const particle = family.find((member) => member.uid === uid);
    const advice = `Choose a row of the table${keys === CHOSEN.anywhere ? ", or click a trajectory" : ""}.`;
    note.textContent = particle ? "" : uid === undefined ? advice : `No particle has the uid ${uid}.`;
    element.classList.toggle("mp-absent", keys === CHOSEN.byPath && uid === undefined);
    const isNew = hasShown;
    hasShown = true;
    element.classList.toggle("mp-unprinted", !particle);
    heading.textContent = particle
      ? `Particle ${particle.particle_id} of source ${particle.source_id} (${particle.kind})`
      : "One particle";
    if (!particle) {
      facts.replaceChildren();
      return views.replaceChildren();
    }
    const parent = family.find((member) => member.uid === particle.parent_uid);
    const children = family.filter((member) => member.parent_uid === uid);
    const noChildren = particle.secondaries === null && particle.fate === "collided" ? "unknown" : "none";
    facts.replaceChildren(
      factList({
        Emission: describeEvent(particle, "emission"),
        Collision: describeEvent(particle, "collision"),
        Parent: parent ? link(parent) : particle.kind === "seed" ? "none" : "unknown: no one impact fits",
        Children:
          children.length > 0
            ? html`<span>${children.flatMap((child, i) => [i > 0 ? ", " : "", link(child)])}</span>`
            : noChildren,
      }),
    );
    if (!views.hasChildNodes()) views.append(path, energy);
    // The 3D view fills the window, so the answer to a click on it would be out of sight.
    if (isNew && keys === CHOSEN.byPath) facts.scrollIntoView({block: "nearest"});
  }

  async function load(uid: number | undefined): Promise<Parameters<typeof show>[0]> {
    const related = `${uid} IN (uid, parent_uid) OR uid = (SELECT parent_uid FROM particles WHERE uid = ${uid})`;
    if (uid === undefined) return {uid, family: []};
    return {uid, family: await study.rows<Particle>(`SELECT * FROM particles WHERE ${related} ORDER BY uid`)};
  }

  const element = mount("mp-card mp-particle", nodes, (mounted) =>
    follow(study, mounted, {query: () => chosenUid(study, keys), load, show, fail}),
  );
  element.classList.toggle("mp-absent", keys === CHOSEN.byPath);
  return element;
}
