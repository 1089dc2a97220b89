// The script of the single HTML file that `multipactor export` writes.
import {PathPanel, type PathStyle} from "../../components/panels/path-panel.js";
import {describePaths} from "../../components/scene/paths.js";
import {card} from "../../components/widgets/card.js";
import {html} from "../../components/widgets/html.js";
import {mount} from "../../components/widgets/mount.js";
import type {Paths} from "../../query/paths.js";
import {unpack, unpackText} from "./packing.js";

export interface ViewerData {
  title: string;
  style: PathStyle;
  paths: Paths;
}

async function main(): Promise<void> {
  const {title, style, paths} = JSON.parse(await unpackText("data"), (_, value: unknown) => value ?? NaN) as ViewerData;
  const mesh = new Float32Array((await unpack("mesh")).buffer);
  const panel = new PathPanel(title, style);
  const below = html`<div class="mp-controls">${panel.controls}</div>`;
  const {nodes, note} = card(title, panel.scene.download, panel.scene.controls, panel.scene.host, below);
  note.textContent = describePaths(paths);
  document.body.append(mount("mp-card", nodes));
  panel.show(paths, mesh);
}

void main();
