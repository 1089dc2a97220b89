/**
 * The summary holds the hashes of the other files, and a checksum of itself. That is one of its values and not of its
 * bytes, so Git's line endings and an editor's layout do not change it. It finds accidents, and is no signature.
 */

import {crc32} from "../formats/crc32.js";
import type {Summary} from "./summary.js";

export function sealed(summary: Summary): Summary {
  return {...summary, checksum: checksumOf(summary)};
}

/** The bytes of `summary.json`. */
export function encodeSummary(summary: Summary): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify(sealed(summary), null, 2)}\n`);
}

/** Earlier releases wrote none. */
export function matchesChecksum(summary: Summary): boolean {
  return summary.checksum === undefined || summary.checksum === checksumOf(summary);
}

/** Without the fingerprint, so that equal results have equal checksums wherever they were made. */
function checksumOf(summary: Summary): string {
  const text = JSON.stringify({...summary, checksum: undefined, fingerprint: undefined}, (_, value: unknown) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return crc32(new TextEncoder().encode(text)).toString(16).padStart(8, "0");
}
