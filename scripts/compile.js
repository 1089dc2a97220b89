import {rmSync} from "node:fs";
import {build} from "esbuild";
rmSync("lib", {recursive: true, force: true});
await build({entryPoints:{main:"src/cli/main.ts",worker:"src/pipeline/worker.ts"},bundle:true,splitting:true,format:"esm",platform:"node",target:"node20",minifySyntax:true,outdir:"lib/node",external:["yaml","d3","commander"],alias:{three:"./node_modules/three/src/Three.js","three/addons":"./node_modules/three/examples/jsm"}});
