import { describe, expect, it } from "vitest";
import { drive, effectOn, inZone, northLine, ROAD_GAP_M, roads, sectorAt, study } from "./scene.js";

const lossOf3 = (x) => ({ rxlev_dbm: -70 - inZone(x, 3) });
const withLosses = (losses, options?) =>
  drive(roads(losses.length, options), (x, _, road) => ({ rxlev_dbm: -70 - 4 * road + inZone(x, losses[road]) }));
const alternating = (count, size) => Array.from({ length: count }, (_, road) => (road % 2 ? size : -size));

describe("the effect", () => {
  it("is SciPy's one-sample t-test where the stretches are alike and far apart", () => {
    const effect = effectOn(study([withLosses([-1, -4, 2, -6, -3, -5, 0.5])]));
    expect(effect).toMatchObject({
      stretches: 7,
      crossings: 7,
      degrees_of_freedom: 6,
      verdict: "no_detectable_effect",
    });
    expect(effect.estimate).toBeCloseTo(-2.357, 2);
    expect(effect.low).toBeCloseTo(-5.089, 2);
    expect(effect.high).toBeCloseTo(0.375, 2);
    expect(effect.p_value).toBeCloseTo(0.07924, 4);
  });

  it("follows each metric's own sense of better", () => {
    const log = drive(roads(6), (x) => ({ ...lossOf3(x), rxqual: 1 + inZone(x, 2), fer_pct: 8 - inZone(x, 4) }));
    expect(study([log]).effects.map(({ metric, estimate, verdict }) => [metric, estimate, verdict])).toEqual([
      ["rxlev_dbm", -3, "degraded"],
      ["rxqual", 2, "degraded"],
      ["fer_pct", -4, "improved"],
    ]);
  });

  it("is none for a metric that never varies", () => {
    const inference = study([drive(roads(8), () => ({ rxqual: 0, ci_db: 17.3 }))]);
    for (const effect of inference.effects)
      expect(effect).toMatchObject({ estimate: 0, verdict: "no_detectable_effect" });
    expect(inference.effects).toHaveLength(2);
    expect(inference.correlations).toEqual([]);
  });

  it("is not an improvement where the zone merely missed the rare bursts of errors", () => {
    const burst = (x, road) => (!inZone(x, 1) && Math.floor(Math.abs(x) / 50) % 5 === 2 + (road % 2) ? 7 : 0);
    const log = drive(roads(6, { fromX: -955, toX: 955 }), (x, _, road) => ({
      rxqual: burst(x, road) * (Math.abs(x) < 300 ? 0.3 : 1),
    }));
    expect(effectOn(study([log]), "rxqual").estimate).toBeLessThan(-0.2);
    expect(effectOn(study([log]), "rxqual").verdict).toBe("no_detectable_effect");
  });

  it("states what could have been shown, as the noncentral t has it", () => {
    const inference = study([withLosses(alternating(12, 4))]);
    expect(effectOn(inference).smallest_detectable_loss).toBeCloseTo(3.713, 1);
    expect(Math.abs(effectOn(inference).more_crossings_needed - (37 - 12))).toBeLessThanOrEqual(1);
    expect(inference.headline.text).toMatch(/^No detectable effect.*loss of about 3.7 dB.*more crossings .* 2 dB/);
  });

  it("is the same across the antimeridian, and whichever way the line was drawn", () => {
    const origin = [179.9999, -17];
    const log = drive(roads(6), lossOf3, origin);
    const north = study([log], { lines: [northLine("L", { origin })] });
    const south = study([log], { lines: [northLine("L", { origin, fromY: 50_000, toY: -1000 })] });
    expect(effectOn(north)).toMatchObject({ estimate: -3, stretches: 6 });
    expect(south.placebo_checks).toEqual(north.placebo_checks);
  });
});

describe("what counts as evidence", () => {
  it("needs five stretches for their own scatter, however often four are driven", () => {
    const settings = { few_stretches: "no_verdict" };
    const often = Array.from({ length: 20 }, () => drive(roads(4), lossOf3));
    expect(effectOn(study(often, { settings }))).toMatchObject({
      estimate: -3,
      low: null,
      stretches: 4,
      crossings: 80,
    });
    expect(study(often, { settings }).headline.verdict).toBe("insufficient_data");
    const five = study([drive(roads(5, { gapM: 500 }), lossOf3)]);
    expect(five.headline).toMatchObject({ verdict: "degraded", basis: "stretches" });
  });

  it("does not count a place twice for parallel lines, or for a line mapped in pieces", () => {
    const log = drive(roads(4), lossOf3);
    expect(effectOn(study([log], { lines: [northLine("A"), northLine("B", { x: 160 })] })).stretches).toBe(4);
    const pieces = Array.from({ length: 12 }, (_, n) => northLine(`P${n}`, { fromY: 100 * n - 50, toY: 100 * n + 50 }));
    expect(effectOn(study([drive(roads(10, { gapM: 100 }), lossOf3)], { lines: pieces })).stretches).toBe(2);
  });

  it("widens the interval where neighbouring stretches agree", () => {
    const losses = [3, 3, 3, 3, 3, -3, -3, -3, -3, -3];
    const apart = effectOn(study([withLosses(losses)]));
    const adjacent = effectOn(study([withLosses(losses, { gapM: 600 })]));
    // Eight neighbouring pairs agree and one does not.
    expect(adjacent.standard_error / apart.standard_error).toBeCloseTo(Math.sqrt((10 + 2 * 7) / 10), 2);
  });

  it("does not let a daily road outweigh the others", () => {
    const daily = Array.from({ length: 30 }, () => withLosses([-10]));
    expect(effectOn(study([withLosses([-10, 0, 0, 0, 0, 0, 0, 0, 0, 0]), ...daily])).estimate).toBeGreaterThan(-1.3);
  });

  it("never takes its reference from another log, operator or mode", () => {
    const zoneOnly = drive(roads(6, { fromX: -45, toX: 45 }), () => ({ rxlev_dbm: -90 }));
    const outside = drive(roads(6, { fromX: 105, toX: 295 }), () => ({ rxlev_dbm: -60 }));
    const changing = (key, inside, other) =>
      drive(roads(6), (x) => ({ ...lossOf3(x), [key]: inZone(x, 1) ? inside : other }));
    for (const logs of [
      [zoneOnly, outside],
      [changing("operator", "A", "B")],
      [changing("mode", "idle", "dedicated")],
    ]) {
      expect(effectOn(study(logs))).toMatchObject({ estimate: null, stretches: 0, verdict: "insufficient_data" });
    }
  });

  it("compares a road beside the line with parallel streets, whatever the slope across them", () => {
    const streets = [-200, 15, 230].map((x) => [
      [x, 0],
      [x, 4000],
    ]);
    const effect = effectOn(study([drive(streets, (x) => ({ rxlev_dbm: -70 + 0.03 * x - inZone(x, 3) }))]));
    expect(effect.estimate).toBeCloseTo(-3, 1);
    expect(effect.stretches).toBeGreaterThanOrEqual(7);
    expect(effect.stretches).toBeLessThanOrEqual(9);
  });

  it("uses a metric that is logged only here and there", () => {
    const log = drive(roads(6), (x, _, road) => ({
      ...lossOf3(x),
      ci_db: road > 0 && Math.round((x + 5) / 10) % 9 === 0 ? 20 - inZone(x, 6) : null,
    }));
    const inference = study([log]);
    expect(effectOn(inference)).toMatchObject({ estimate: -3, stretches: 6, crossings: 6 });
    expect(effectOn(inference, "ci_db")).toMatchObject({ estimate: -6, stretches: 5, crossings: 5 });
  });

  it("keeps most of a loss that fades with the field and so reaches into the reference", () => {
    const loss = (x) => 10 / (1 + (x / 15) ** 2);
    const meanInZone = ((10 * 15) / 50) * Math.atan(50 / 15);
    const { estimate } = effectOn(study([drive(roads(6), (x) => ({ rxlev_dbm: -70 - loss(x) }))]));
    expect(-estimate / meanInZone).toBeGreaterThan(0.92);
    expect(-estimate / meanInZone).toBeLessThan(1);
  });

  it("moves the reference with the zone", () => {
    const log = drive(roads(6), (x) => ({ rxlev_dbm: Math.abs(x) < 120 ? -75 : -70 }));
    const inference = study([log], { settings: { zone_m: 120 } });
    expect(inference.design).toMatchObject({ reference_from_m: 145, reference_to_m: 370 });
    expect(effectOn(inference).estimate).toBe(-5);
  });
});

describe("other causes", () => {
  it("sees through a trend along the road, even from one side", () => {
    const slope = (x) => ({ rxlev_dbm: -80 + 0.02 * x - inZone(x, 3) });
    expect(effectOn(study([drive(roads(6), slope)])).estimate).toBeCloseTo(-3, 1);
    // Left alone, the slope would add 3.3 dB between the zone and the middle of the reference.
    const oneSided = effectOn(study([drive(roads(40, { fromX: 5, toX: 955 }), slope)]));
    expect(Math.abs(oneSided.estimate + 3)).toBeLessThan(0.5);
  });

  it("does not let a change of cell in the zone absorb a loss", () => {
    const log = drive(roads(6), (x) => ({ ...lossOf3(x), cell: inZone(x, 1) ? "other" : "usual" }));
    expect(effectOn(study([log])).estimate).toBe(-3);
  });

  describe("where the line follows the edge between cells", () => {
    const sectors = [0, 1, 2, 3, 4, 5].flatMap((n) =>
      [-1, 1].map((side) => sectorAt(`${n}:${side}`, 800 * side, n * ROAD_GAP_M + 100)),
    );
    const between = (lossDb) =>
      drive(roads(6, { fromX: -655, toX: 655 }), (x, _, road) => ({
        cell: `${road}:${Math.sign(x)}`,
        rxlev_dbm:
          20 -
          35 * Math.log10(Math.hypot(800 - Math.abs(x), 100, 30)) -
          inZone(x, lossDb) +
          inZone(x, road % 2 ? 0.5 : -0.5),
      }));

    it("finds no effect once it has the sites, and still finds a real one", () => {
      expect(effectOn(study([between(0)], { sectors })).verdict).toBe("no_detectable_effect");
      expect(Math.abs(effectOn(study([between(3)], { sectors })).estimate + 3)).toBeLessThan(0.4);
    });

    it("warns without them", () => {
      expect(study([between(0)]).warnings.join()).toMatch(/already changes towards the lines.*--sites/);
      expect(study([drive(roads(6), lossOf3)]).warnings).toEqual([]);
    });
  });
});

describe("the headline", () => {
  it("allows for the number of metrics", () => {
    const changes = [-1, -4, 1, -6, -3, -5, 0];
    const log = drive(roads(7), (x, _, road) => ({
      rxlev_dbm: -70 + inZone(x, changes[road]),
      rxqual: 0,
      ci_db: 20,
      fer_pct: 0,
    }));
    const inference = study([log]);
    expect(effectOn(inference)).toMatchObject({ verdict: "degraded", adjusted_verdict: "no_detectable_effect" });
    expect(effectOn(inference).adjusted_p_value).toBeCloseTo(4 * effectOn(inference).p_value, 4);
    expect(inference.headline).toMatchObject({ verdict: "no_detectable_effect", metrics_tested: 4 });
    expect(inference.headline.text).toContain("Taken alone, GSM RxLev looks degraded");
  });

  it("tells of a metric that got better while another got worse", () => {
    const { headline } = study([drive(roads(6), (x) => ({ ...lossOf3(x), ci_db: 10 + inZone(x, 5) }))]);
    expect(headline).toMatchObject({ verdict: "degraded", lead: { tech: "GSM", metric: "rxlev_dbm" } });
    expect(headline.text).toContain("GSM C/I is better");
  });
});
