import {join} from "node:path";
import type {Results} from "../hosts/node/result-folder.js";
import {encodeTrajectories} from "../query/trajectory-sample.js";
import {sealed} from "../results/checksum.js";
import {type ResultFile, type Summary, SUMMARY_FILE} from "../results/summary.js";
import type {Display} from "../settings/display.js";

/** The files that a website holds of these results. The last part of `trajectories` may hold fewer particles. */
export function listPublished({files}: Summary, maxTrajectories = Infinity): ResultFile[] {
  return files.flatMap((file, index): ResultFile[] => {
    if (file.table !== "trajectories" || !file.uids || file.uids[1] < maxTrajectories) return [file];
    const isFirst = files[index - 1]?.table !== "trajectories"; // Stays even when empty, so that the table exists.
    return file.uids[0] < maxTrajectories || isFirst ? [{...file, uids: [file.uids[0], maxTrajectories - 1]}] : [];
  });
}

/** By its path in the loader's output: the path of an unchanged file, or new content. */
export async function publishedFiles({
  results,
  display,
  sample,
}: {
  results: Results;
  display: Display;
  sample?: {path: string; pieces: Uint8Array[]};
}): Promise<Map<string, string | Uint8Array>> {
  const files = listPublished(results.summary, display.maxTrajectories);
  const contents = new Map<string, string | Uint8Array>([
    [SUMMARY_FILE, Buffer.from(JSON.stringify(sealed({...results.summary, files})))],
  ]);
  for (const file of files) {
    const isWhole = results.summary.files.includes(file);
    contents.set(file.path, isWhole ? join(results.folder, file.path) : await shorten(results, file));
  }
  return sample ? contents.set(sample.path, Buffer.concat(sample.pieces)) : contents;
}

async function shorten(results: Results, file: ResultFile): Promise<Uint8Array> {
  const study = (await import("./node-study.js")).studyInNode(results, "", {});
  return Buffer.concat((await encodeTrajectories(study, [file], `uid <= ${file.uids?.[1]}`)).pieces);
}
