// The script of the single HTML file that `multipactor export` writes.
import {PathPanel, type PathStyle} from "../../components/panels/path-panel.js";
import {spanOf} from "../../components/scene/flight-layer.js";
import {describePaths} from "../../components/scene/paths.js";
import {card} from "../../components/widgets/card.js";
import {Choices} from "../../components/widgets/choices.js";
import {html} from "../../components/widgets/html.js";
import {mount} from "../../components/widgets/mount.js";
import type {Flights, FlightSample} from "../../query/flights.js";
import type {Paths} from "../../query/paths.js";
import {unpack, unpackText} from "./packing.js";

export interface ViewerData {
  title: string;
  style: PathStyle;
  paths: Paths;
  sample: FlightSample;
}

async function unpackFlights(sample: FlightSample): Promise<Flights> {
  const [uids, generations, starts] = await Promise.all(
    ["uids", "generations", "starts"].map(async (id) => new Int32Array((await unpack(id)).buffer)),
  );
  return {...sample, uids, generations, starts, vertices: new Float32Array((await unpack("vertices")).buffer)};
}

async function main(): Promise<void> {
  const {title, style, paths, sample} = JSON.parse(
    await unpackText("data"),
    (_, value: unknown) => value ?? NaN,
  ) as ViewerData;
  const mesh = new Float32Array((await unpack("mesh")).buffer);
  const flights = await unpackFlights(sample);
  const choices = new Choices("paths.");
  const panel = new PathPanel(title, choices, style);
  const below = html`<div class="mp-controls">${panel.controls}</div>`;
  const {nodes, note} = card(
    title,
    panel.download,
    panel.viewControls,
    panel.host,
    choices.notice,
    panel.playback.element,
    below,
  );
  note.textContent = describePaths(paths);
  document.body.append(mount("mp-card", nodes, ({signal}) => choices.follow(signal)));
  panel.show(paths, mesh, {spanNs: spanOf(flights) ?? [0, 1], load: () => Promise.resolve(flights)});
}

void main();
