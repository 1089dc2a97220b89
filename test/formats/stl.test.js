import {expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {parseStl} from "../../src/formats/stl.js";

const CORNERS = Float32Array.from(Array.from({length: 25}, (_, z) => [0.3, 0, z, 7, 0.1, z, 0, 9, z]).flat());

/** `extra` bytes follow each facet, whose attribute is `attribute`. */
function binary({count = 25, extra = 0, attribute = extra, tail = ""}) {
  const plain = Buffer.from(binaryStl(CORNERS));
  plain.writeUInt32LE(count, 80);
  const facets = Array.from({length: 25}, (_, i) => {
    plain.writeUInt16LE(attribute, 84 + 50 * i + 48);
    return Buffer.concat([plain.subarray(84 + 50 * i, 134 + 50 * i), Buffer.alloc(extra, attribute)]);
  });
  return Buffer.concat([plain.subarray(0, 84), ...facets, Buffer.from(tail)]);
}

test.each([
  [{extra: 4}],
  [{extra: 2}],
  [{attribute: 0x7fff}],
  [{tail: "\r\n"}],
  [{tail: "endsolid wall"}],
  [{tail: "\0".repeat(100)}],
  [{count: 0}, "declares 0 triangles, but holds 25"],
  [{count: 24, attribute: 0x7fff}, "declares 24 triangles, but holds 25"],
])("a binary mesh with %j is read whole", (layout, warning) => {
  const warnings = [];
  expect(parseStl(binary(layout), "a.stl", (text) => warnings.push(text))).toEqual(CORNERS);
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test.each([
  [{count: 26}, /triangle 26 of 26, or that count is wrong: it holds 25/],
  [{count: 3, tail: "\n"}, /declares 3 triangles, but has the bytes of 25.02/],
  [{extra: 2, attribute: 0}, /size does not match its count/],
  [{extra: 3, attribute: 0}, /size does not match its count/],
])("a binary mesh with %j is refused", (layout, message) =>
  expect(() => parseStl(binary(layout), "a.stl")).toThrow(message),
);

test.each(["end solid wall", "END SOLID", "end_solid", "endsolid"])("a text mesh may end in %s", (end) => {
  const text = `solid wall\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nend loop\nend facet\n${end}\n`;
  expect([...parseStl(Buffer.from(text), "a.stl")]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0]);
});
