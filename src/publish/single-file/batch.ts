import {nameOf} from "../../formats/input-error.js";
import type {FoundStudies} from "../../hosts/browser/find-studies.js";
import type {Picked} from "../../hosts/browser/picked.js";

/** The files of one drop, and what they were found to be. Two drops may use the same paths. */
export interface Batch extends FoundStudies {
  picked: Picked[];
}

/** A CST run folder, which a monitor of any drop can use. */
export interface RunChoice {
  label: string;
  path: string;
  files: Picked[];
}

export function filesAt({picked}: Batch, paths: string[]): Picked[] {
  const wanted = new Set(paths);
  return picked.filter(({path}) => wanted.has(path));
}

/** Moved to a folder of their own, so that they cannot mix with the files of another drop. */
export function runsOf(batch: Batch): RunChoice[] {
  return batch.runFolders.map(({path: label, files}) => {
    const path = `run folder/${nameOf(label)}`;
    const moved = (file: string): string =>
      path + (file.startsWith(`${label}/`) ? file.slice(label.length) : `/${file}`);
    return {label, path, files: filesAt(batch, files).map((file) => ({...file, path: moved(file.path)}))};
  });
}

/** A name that none of the others has. */
export function numbered(name: string, others: string[]): string {
  let free = name;
  for (let count = 2; others.includes(free); count++) free = `${name} (${count})`;
  return free;
}
