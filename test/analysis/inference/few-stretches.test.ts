import { describe, expect, it } from "vitest";
import { detectableLossWith } from "../../../src/analysis/inference/detectable.js";
import { seedsFrom } from "../../bench/calibration/figures.js";
import { drive, effectOn, inZone, northLine, roads, shadowing, study } from "./scene.js";

const oneRoad = (halfM, level) => drive(roads(1, { fromX: -halfM, toX: halfM }), (x) => ({ rxlev_dbm: level(x) }));
const shadowed = (seed, lossDb, halfM = 5005) => {
  const shadow = shadowing(seed, 4);
  return oneRoad(halfM, (x) => -70 + shadow(x) - inZone(x, lossDb));
};

describe("a verdict from one crossing", () => {
  it("has an interval as wide as the estimate's real scatter", () => {
    const effects = seedsFrom(1, 60).map((seed) => effectOn(study([shadowed(seed, 0)])));
    const rootMeanSquare = (key) => Math.hypot(...effects.map((effect) => effect[key])) / Math.sqrt(effects.length);
    expect(rootMeanSquare("standard_error") / rootMeanSquare("estimate")).toBeGreaterThan(0.85);
    expect(rootMeanSquare("standard_error") / rootMeanSquare("estimate")).toBeLessThan(1.3);
  });

  it("finds a large loss, which does not widen the interval, and says what the verdict is about", () => {
    const [plain, planted] = [study([shadowed(1, 0)]), study([shadowed(1, 25)])];
    expect(effectOn(planted)).toMatchObject({ verdict: "degraded", basis: "placebos", stretches: 1 });
    expect(effectOn(planted).standard_error).toBe(effectOn(plain).standard_error);
    expect(planted.headline).toMatchObject({ verdict: "degraded", basis: "placebos" });
    expect(planted.headline.text).toContain("about this place, not about lines in general");
  });

  it("is no surer for driving the same road again", () => {
    const [once, often] = [1, 10].map((count) => effectOn(study(Array(count).fill(shadowed(2, 0)))));
    expect(often.standard_error / once.standard_error).toBeGreaterThan(0.95);
    expect(often.degrees_of_freedom).toBe(once.degrees_of_freedom);
  });

  it("is judged by the rough road around it, not by smooth road far away", () => {
    const shadow = shadowing(3, 6);
    const errorWith = (farShare) =>
      effectOn(study([oneRoad(9505, (x) => -70 + shadow(x) * (Math.abs(x) < 2400 ? 1 : farShare))])).standard_error;
    expect(errorWith(0) / errorWith(1)).toBeGreaterThan(0.8);
  });

  it("says how much more road it needs, and that much is enough", () => {
    const short = study([shadowed(1, 25, 405)]);
    const moreKm = effectOn(short).more_road_needed_km;
    expect(effectOn(short)).toMatchObject({ verdict: "insufficient_data", basis: null, low: null });
    expect(short.headline.text).toContain(`${moreKm} km more of road`);
    const shadow = shadowing(1, 4);
    const longer = drive(roads(1, { fromX: -405, toX: 405 + 1000 * moreKm }), (x) => ({ rxlev_dbm: -70 + shadow(x) }));
    expect(effectOn(study([longer]))).toMatchObject({ basis: "placebos", more_road_needed_km: null });
  });

  it("is withheld under the old rule", () => {
    const effect = effectOn(study([shadowed(1, 25)], { settings: { few_stretches: "no_verdict" } }));
    expect(effect).toMatchObject({ verdict: "insufficient_data", more_road_needed_km: null });
  });
});

describe("a verdict beside a line", () => {
  it("rests on the ends of the line, and on road beyond the search radius", () => {
    const shadow = shadowing(5, 3);
    const isBeside = (y) => y > -46 && y < 2046;
    const road = [
      [20, -6005],
      [20, 8005],
    ];
    const log = drive([road], (_, y) => ({ rxlev_dbm: -70 + shadow(y) - (isBeside(y) ? 20 : 0) }));
    const effect = effectOn(study([log], { lines: [northLine("L", { fromY: 0, toY: 2000 })] }));
    expect(effect).toMatchObject({ verdict: "degraded", basis: "placebos", stretches: 2 });
    expect(effect.placebo_road_km).toBeGreaterThan(8);
    expect(effect.low).toBeLessThan(-20);
    expect(effect.high).toBeGreaterThan(-20);
  });
});

describe("the places still needed", () => {
  const log = drive(roads(12), (x, _, road) => ({ rxlev_dbm: -70 + inZone(x, road % 2 ? 4 : -4) }));

  it("do not grow with the passes over the same roads", () => {
    const often = study(Array(10).fill(log));
    // By the noncentral t, a scatter of 4.18 dB needs 37 observations to show 2 dB four times in five.
    expect(effectOn(often).more_places_needed).toBe(37 - 12);
    expect(effectOn(often).more_crossings_needed).toBeGreaterThan(200);
    expect(often.headline.text).toContain("About 25 more crossings at new places");
  });

  it("are the fewest that bring the detectable loss down to the target", () => {
    for (const effect of [effectOn(study([log])), effectOn(study([shadowed(1, 0)]))]) {
      expect(detectableLossWith(effect, 0)).toBeCloseTo(effect.smallest_detectable_loss, 2);
      expect(detectableLossWith(effect, effect.more_places_needed)).toBeLessThanOrEqual(2);
      expect(detectableLossWith(effect, effect.more_places_needed - 1)).toBeGreaterThan(2);
    }
  });
});
