import { describe, expect, it } from "vitest";
import { Cholesky } from "../../../src/analysis/statistics/cholesky.js";
import { chiSquareQuantile, tQuantile, twoSidedP } from "../../../src/analysis/statistics/distributions.js";
import { adjustByHolm } from "../../../src/analysis/statistics/holm.js";
import { median, Ranking } from "../../../src/analysis/statistics/ranks.js";

describe("distributions", () => {
  it("agree with closed forms", () => {
    expect(tQuantile(0.975, 1)).toBeCloseTo(Math.tan(0.475 * Math.PI), 6);
    expect(twoSidedP(-3, 2)).toBeCloseTo(1 - 3 / Math.sqrt(11), 7);
    expect(twoSidedP(0, 12)).toBeCloseTo(1, 7);
    expect(chiSquareQuantile(0.95, 2)).toBeCloseTo(-2 * Math.log(0.05), 6);
  });

  it("agree with SciPy at degrees of freedom that are not whole", () => {
    expect(tQuantile(0.975, 7.5)).toBeCloseTo(2.33304, 5);
  });
});

describe("adjustByHolm", () => {
  it("multiplies by the tests that remain, never falls, and leaves nulls out of the count", () => {
    const adjusted = adjustByHolm([0.04, null, 0.01, 0.03, 0.9]);
    expect(adjusted.map((p) => p && Number(p.toFixed(9)))).toEqual([0.09, null, 0.04, 0.09, 0.9]);
    expect(adjustByHolm([0.6, 0.7])).toEqual([1, 1]);
  });

  it("shares the chance of a false alarm by weight", () => {
    // The weights add up to 10, so the first is multiplied by 10/8, and then the second by 2/1.
    const adjusted = adjustByHolm([0.02, 0.02, 0.5], [8, 1, 1]);
    expect(adjusted.map((p) => Number(p.toFixed(9)))).toEqual([0.025, 0.04, 0.5]);
  });
});

describe("ranks", () => {
  it("share ties, and count only the rows that both columns fill", () => {
    const x = new Ranking(Float64Array.of(5, 1, 5, 3, NaN, 9));
    const y = new Ranking(Float64Array.of(0, -0, 2, NaN, 1, -4));
    expect([...x.ranksBeside(y)]).toEqual([2.5, 1, 2.5, NaN, NaN, 4]);
    expect([...y.ranksBeside(x)]).toEqual([2.5, 2.5, 4, NaN, NaN, 1]);
  });

  it("give a median that passes over NaN", () => {
    expect([median([10, NaN, 2, 4]), median([1, 10, 2, 4]), median([])]).toEqual([4, 3, NaN]);
  });
});

describe("Cholesky", () => {
  it("solves a system smaller than its capacity", () => {
    const system = new Cholesky(4);
    system.matrix.set([4, 0, 0, 0, 12, 37, 0, 0, -16, -43, 98, 0]);
    system.factor(3);
    const vector = Float64Array.of(4 + 24 - 48, 12 + 74 - 129, -16 - 86 + 294);
    system.solve(vector, vector);
    [1, 2, 3].forEach((value, index) => expect(vector[index]).toBeCloseTo(value, 9));
  });
});
