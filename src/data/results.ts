// The data loader of every study. It is staged as data/<study>/[table]/[part].parquet.js and data/<study>/[name].json.js.
import {readFileSync} from "node:fs";
import {join} from "node:path";
import {parseArgs} from "node:util";
import {placeFile} from "../pipeline/files.js";
import {publishedFiles, type Publication} from "./publication.js";

const text = {type: "string"} as const;

/** Writes the file that Framework asks for to standard output. `cache` is where Framework keeps this study's files. */
export async function load(cache: string, publication: Publication): Promise<void> {
  const {table, part, name} = parseArgs({options: {table: text, part: text, name: text}}).values;
  const wanted = name ? `${name}.json` : `${table}/${part}.parquet`;
  const files = await publishedFiles(publication);
  const content = files.get(wanted);
  if (content === undefined) throw new Error(`The study has no ${wanted}.`);
  // Framework starts a process per file. Handing over the study's other files now saves all but this one.
  for (const [path, other] of files) if (path !== wanted) placeFile(other, join(cache, path));
  process.stdout.write(typeof content === "string" ? readFileSync(content) : content);
}
