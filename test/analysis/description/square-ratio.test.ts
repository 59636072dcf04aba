import { describe, expect, it } from "vitest";
import { SquareRatio } from "../../../src/analysis/description/square-ratio.js";
import { seededRandom } from "../../../src/domain/random.js";

function ratioOf(squares) {
  const ratio = new SquareRatio();
  for (const [part, whole] of squares) ratio.add(part, whole);
  return ratio;
}

describe("a share's interval", () => {
  it("is Wilson's at the squares' own scatter", () => {
    // Five squares all good and five all bad: the share's variance is 0.25/9, as of 9 trials, and t(9) is 2.262.
    const { low, high } = ratioOf(Array.from({ length: 10 }, (_, square) => [800 * (square % 2), 800])).shareInterval(
      1,
    );
    const half = 0.5 * Math.sqrt(2.262 ** 2 / (9 + 2.262 ** 2));
    expect(low).toBeCloseTo(0.5 - half, 4);
    expect(high).toBeCloseTo(0.5 + half, 4);
  });

  it("keeps a width where every square agrees", () => {
    // At most four trials a square, so the lower end is 40 / (40 + t²).
    const { low, high } = ratioOf(Array(10).fill([5000, 5000])).shareInterval(1);
    expect(low).toBeCloseTo(40 / (40 + 2.262 ** 2), 4);
    expect(high).toBeCloseTo(1, 12);
  });

  it("is not given for fewer than five squares", () => {
    expect(ratioOf(Array(4).fill([400, 800])).shareInterval(1)).toEqual({ low: NaN, high: NaN });
  });

  it.each([
    [8, 0.5],
    [25, 0.9],
    [60, 0.98],
  ])("holds the truth in at least 93 %% of draws of %i uneven squares at a share of %f", (count, share) => {
    const { uniform, normal } = seededRandom(count);
    let held = 0;
    for (let draw = 0; draw < 1000; draw++) {
      const squares = Array.from({ length: count }, () => {
        const wholeM = 800 * Math.exp(0.8 * normal());
        // A power of a uniform value, which has this mean and leaves some squares far worse than the rest.
        return [wholeM * (1 - uniform() ** (share / (1 - share))), wholeM];
      });
      const { low, high } = ratioOf(squares).shareInterval(1);
      if (low <= share && share <= high) held++;
    }
    expect(held).toBeGreaterThanOrEqual(930);
  });
});

describe("a rate's interval", () => {
  // Half of the chi-square quantiles at 2.5 % with 2n degrees of freedom and at 97.5 % with 2n + 2.
  it.each([
    [0, 0, 3.689],
    [1, 0.025, 5.572],
    [10, 4.795, 18.39],
  ])("is the exact Poisson interval for %i evenly spread events", (count, low, high) => {
    const interval = ratioOf(Array.from({ length: 10 }, (_, square) => [square < count ? 1 : 0, 0.1])).rateInterval();
    expect(interval.low).toBeCloseTo(low, 3);
    expect(interval.high).toBeCloseTo(high, 3);
  });

  it("takes ten events in one square of ten for about one", () => {
    const { low, high } = ratioOf([[10, 0.1], ...Array(9).fill([0, 0.1])]).rateInterval();
    expect(low).toBeCloseTo(0.253, 3);
    expect(high).toBeCloseTo(55.72, 2);
  });
});
