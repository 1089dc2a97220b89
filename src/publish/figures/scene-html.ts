import {readFileSync} from "node:fs";
import {gzipSync} from "node:zlib";
import {escapeXml} from "../../components/charts/legend.js";
import {libPath} from "../../hosts/node/package-files.js";
import type {ViewerData} from "../single-file/viewer.js";

/** The interactive 3D view as one file that needs nothing beside it. */
export function sceneHtml(data: ViewerData, mesh: Float32Array): string {
  const packed = (id: string, content: string | Float32Array): string =>
    `<script type="application/gzip" id="${id}">${gzipSync(content).toString("base64")}</script>`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeXml(data.title)}</title>
<link rel="icon" href="data:,">
<body style="margin: 0 16px">
${packed("data", JSON.stringify(data))}
${packed("mesh", mesh)}
<script>${readFileSync(libPath("standalone/viewer.js"), "utf8")}</script>
</html>
`;
}
