import {expect, test} from "vitest";
import {parse} from "./parsers.js";

test.each([
  ["spaces", "12.5 0.4\n300 2.25\n"],
  ["commas under a header", "# Energy (eV),SEY\r\n12.5,0.4\r\n300,2.25\r\n"],
  ["a decimal mark for each column", "12,5;0.4\n300;2.25\n"],
  ["keV, in any order", "Energy [keV]\tYield\n0.3\t2.25\n0.0125\t0.4"],
])("a yield curve with %s", (_, text) =>
  expect(parse("yieldCurve", text)).toEqual({energiesEv: [12.5, 300], yields: [0.4, 2.25]}),
);

test.each([
  ["10 0.4\n20 0.5 0.6\n", /line 2.*not an energy and a yield/],
  ["0.4 10\n2.2 300\n", /line 2.*beyond any surface/],
  ["900;1.4\n1,500;1.2\n", /line 2.*thousands/],
  ["10 0.4\n20 0.5\n10 0.3\n20 0.4\n", /line 3.*second curve/],
  ["10 0.4\n", /two points/],
])("%j is refused", (text, message) => expect(() => parse("yieldCurve", text)).toThrow(message));
