import {group} from "d3-array";
import {type Entry, HEAD_BYTES} from "../../analysis/inputs/entry.js";
import {unzipResults} from "../../analysis/inputs/result-zip.js";
import {nameOf} from "../../formats/input-error.js";
import {decode, toAsciiCompatible} from "../../formats/text/decode.js";
import type {Picked} from "./picked.js";
import {readBlob} from "./storage.js";

export const ROOT_NAME = "The chosen files";

/** The files as one folder. A zip that was chosen by itself stands as the folder of results that it holds. */
export function treeOf(picked: Picked[]): Entry {
  const files = picked.flatMap(({path, blob}) =>
    /^[^/]+\.zip$/i.test(path)
      ? unzipResults(readBlob(blob, path), path).map(([inner, bytes]) => ({
          path: `${path}/${inner}`,
          blob: new Blob([bytes as BlobPart]),
        }))
      : {path, blob},
  );
  return folderEntry("", files);
}

function folderEntry(path: string, files: Picked[]): Entry {
  const start = path ? path.length + 1 : 0;
  const byName = group(files, (file) => file.path.slice(start).split("/", 1)[0]);
  const all = [...byName.keys()].sort().map((name) => {
    const [inside, own] = [byName.get(name) ?? [], path ? `${path}/${name}` : name];
    return inside[0].path === own ? fileEntry(inside[0]) : folderEntry(own, inside);
  });
  const children = all.filter(({name}) => !name.startsWith("."));
  const hidden = all.filter((entry) => entry.name.startsWith(".") && !entry.children());
  return {
    ...fileEntry({path: path || ROOT_NAME, blob: new Blob()}),
    children: () => children,
    passedOver: () => hidden,
  };
}

function fileEntry({path, blob}: Picked): Entry {
  let head: string | undefined;
  return {
    name: nameOf(path),
    path,
    bytes: blob.size,
    stamp: `${nameOf(path)} ${blob.size} ${(blob as File).lastModified}`,
    handle: blob,
    children: () => undefined,
    head: () => (head ??= decode(toAsciiCompatible(readBlob(blob.slice(0, HEAD_BYTES), path)))),
    read: () => readBlob(blob, path),
  };
}
