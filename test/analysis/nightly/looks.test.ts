import { expect, test } from "vitest";
import { boundary, looksAt, overallVerdict } from "../../../src/analysis/nightly/looks.js";
import { tQuantile } from "../../../src/analysis/statistics/distributions.js";
import { seededRandom } from "../../../src/domain/random.js";

test("with a known error, the boundary is where the mixed likelihood ratio reaches 1 / alpha", () => {
  for (const count of [1, 8, 500]) {
    const sum = boundary(count, 100_000, 0.05) * Math.sqrt(count);
    // The ratio is integrated here over a standard normal mean, and not taken from its closed form.
    let ratio = 0;
    for (let mean = -10; mean < 10; mean += 0.001)
      ratio += (0.001 * Math.exp(mean * sum - ((count + 1) * mean * mean) / 2)) / Math.sqrt(2 * Math.PI);
    expect(ratio).toBeCloseTo(20, 1);
  }
});

test("over 60 nights of pure chance it alarms in under 5 %, where a fresh t-test each night does in over 20 %", () => {
  const random = seededRandom(3);
  const counts = Array.from({ length: 60 }, (_, night) => 5 + 2 * night);
  const limits = {
    nightly: counts.map((count) => boundary(count, count - 1, 0.05)),
    single: counts.map((count) => tQuantile(0.975, count - 1)),
  };
  const trials = Array.from({ length: 2000 }, () => {
    let [taken, sum, squares] = [0, 0, 0];
    return counts.map((count) => {
      for (; taken < count; taken++) {
        const value = random.normal();
        [sum, squares] = [sum + value, squares + value * value];
      }
      return Math.abs(sum / count) / Math.sqrt((squares - (sum * sum) / count) / (count - 1) / count);
    });
  });
  const alarmed = (limit) => trials.filter((ts) => ts.some((t, night) => t > limit[night])).length / trials.length;
  expect(alarmed(limits.nightly)).toBeLessThan(0.05);
  expect(alarmed(limits.single)).toBeGreaterThan(0.2);
});

test("a verdict follows the metric's direction, and the answer allows for the number of metrics", () => {
  // With 99 stretches the boundary is 3.3 errors for one metric, and 3.7 for four.
  const effect = (metric, estimate) => {
    const interval = { low: estimate - 1.96, high: estimate + 1.96, degrees_of_freedom: 100_000 };
    return { tech: "GSM", metric, estimate, ...interval, stretches: 99, basis: "stretches" };
  };
  const looks = looksAt("2024-03-04", [
    effect("rxlev_dbm", -3.5),
    effect("rxqual", -4),
    effect("ci_db", -2.5),
    effect("fer_pct", 0),
  ]);
  expect(looks.map(({ verdict, adjusted_verdict }) => [verdict, adjusted_verdict])).toEqual([
    ["degraded", "no_detectable_effect"],
    ["improved", "improved"],
    ["no_detectable_effect", "no_detectable_effect"],
    ["no_detectable_effect", "no_detectable_effect"],
  ]);
  expect([overallVerdict(looks), overallVerdict([])]).toEqual(["improved", "insufficient_data"]);
});
