import { describe, expect, it } from "vitest";
import { z } from "zod";
import { rangeOf } from "../../src/models/range.js";
import { gradedSteps } from "../../src/physics/steps.js";

describe("rangeOf", () => {
  const range = rangeOf(z.number().min(0), 5);

  it("takes a number, a list or a span", () => {
    expect(range.parse(3)).toEqual([3]);
    expect(range.parse([3, 1])).toEqual([3, 1]);
    expect(range.parse({ from: 0, to: 1, points: 3 })).toEqual([0, 0.5, 1]);
    expect(range.parse({ from: 1, to: 16, points: 5, log: true })).toEqual([1, 2, 4, 8, 16]);
  });

  it("keeps to its limit when a span gives no count", () => {
    expect(range.parse({ from: 0, to: 4 })).toEqual([0, 1, 2, 3, 4]);
  });

  it.each([[-1], [[]], [[1, 2, 3, 4, 5, 6]], [{ from: 2, to: 1 }], [{ from: 0, to: 1, log: true }], ["1"]])(
    "refuses %j",
    (given) => expect(range.safeParse(given).success).toBe(false),
  );
});

describe("gradedSteps", () => {
  it("ends exactly, with no sliver", () => {
    expect(gradedSteps(1, 8.001, (value) => value)).toEqual([1, 2, 4, 8.001]);
  });
});
