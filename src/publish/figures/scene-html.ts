import {readFileSync} from "node:fs";
import {gzipSync} from "node:zlib";
import {escapeXml} from "../../components/charts/legend.js";
import {libPath} from "../../hosts/node/package-files.js";
import type {Flights} from "../../query/flights.js";
import type {ViewerData} from "../single-file/viewer.js";

/** They add about 2 MB to the file. */
export const MOST_SAMPLES_PLAYED = 100_000;

/** The interactive 3D view as one file that needs nothing beside it. */
export function sceneHtml(data: Omit<ViewerData, "sample">, mesh: Float32Array, flights: Flights): string {
  const {uids, generations, starts, vertices, ...sample} = flights;
  const packed = (id: string, content: string | Float32Array | Int32Array): string =>
    `<script type="application/gzip" id="${id}">${gzipSync(content).toString("base64")}</script>`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(data.title)}</title>
<link rel="icon" href="data:,">
<body style="margin: 0 16px">
${packed("data", JSON.stringify({...data, sample}))}
${Object.entries({mesh, uids, generations, starts, vertices})
  .map(([id, array]) => packed(id, array))
  .join("\n")}
<script>${readFileSync(libPath("standalone/viewer.js"), "utf8")}</script>
</html>
`;
}
