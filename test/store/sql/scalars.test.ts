import fc from "fast-check";
import { expect, test } from "vitest";
import { shortestFloat, timestampText } from "../../../src/store/sql/scalars.js";

test("a float's short form is the same float, in at most nine digits", () => {
  const property = fc.property(fc.float({ noNaN: true }), (value) => {
    const short = shortestFloat(value);
    expect(Math.fround(short) === value).toBe(true);
    expect(Number.isSafeInteger(short) || Number(short.toPrecision(9)) === short).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("times are written as Date writes them, over its whole range", () => {
  const property = fc.property(fc.date({ noInvalidDate: true }), (date) => {
    expect(timestampText(BigInt(date.getTime()), "ms")).toBe(date.toISOString());
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
