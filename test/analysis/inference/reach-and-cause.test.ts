import { describe, expect, it } from "vitest";
import { drive, effectOn, inZone, ROAD_GAP_M, roads, sectorAt, shadowing, study } from "./scene.js";

const LONG = { fromX: -955, toX: 955 };

describe("how far a loss reaches", () => {
  const lossTo = (reachM) =>
    drive(roads(8, LONG), (x, _, road) => ({
      rxlev_dbm: -70 - (Math.abs(x) < reachM ? 6 : 0) + inZone(x, road % 2 ? 3 : -3),
    }));
  const estimates = ({ reach }) => reach.map((row) => [row.zone_m, row.reference_from_m, Math.round(row.estimate)]);

  it("is seen whole against a reference beyond it, and decides the headline", () => {
    const inference = study([lossTo(150)]);
    expect(effectOn(inference).verdict).toBe("no_detectable_effect");
    expect(estimates(inference).slice(1)).toEqual([
      [50, 150, -6],
      [50, 300, -6],
      [150, 150, -6],
    ]);
    expect(inference.headline).toMatchObject({ verdict: "degraded", cause: "fading", wide_loss: { zone_m: 150 } });
    expect(inference.headline.text).toMatch(/RxLev within 150 m differs by -6 dB .* 150-375 m away.*beyond the zone/);
  });

  it("decides the headline where it covers the whole of the usual reference", () => {
    expect(study([lossTo(300)]).headline).toMatchObject({ verdict: "degraded", wide_loss: { reference_from_m: 300 } });
  });

  it("is not called wide where the loss ends with the zone", () => {
    const inference = study([lossTo(50)]);
    expect(estimates(inference).map(([, , estimate]) => estimate)).toEqual([-6, -6, -6, -2]);
    expect(inference.reach[0]).toMatchObject({ low: effectOn(inference).low, high: effectOn(inference).high });
    expect(inference.headline).toMatchObject({ verdict: "degraded", wide_loss: null });
  });

  it("leaves the headline alone under the old rule", () => {
    expect(study([lossTo(150)], { settings: { wide_loss: "view_only" } }).headline.verdict).toBe(
      "no_detectable_effect",
    );
  });
});

describe("quality at equal level", () => {
  const shadows = Array.from({ length: 12 }, (_, road) => [shadowing(road, 5), shadowing(100 + road, 1)]);
  const campaign = (fadeDb, noiseDb) => {
    const log = drive(roads(12, LONG), (x, _, road) => {
      const level = -80 + shadows[road][0](x) - inZone(x, fadeDb);
      const sinr = 10 + 0.5 * (level + 80) + shadows[road][1](x) - inZone(x, noiseDb);
      return { tech: "LTE", rsrp_dbm: level, sinr_db: sinr };
    });
    return study([log]);
  };

  it("tells a fade from noise that costs the same quality", () => {
    const [faded, noisy] = [campaign(10, 0), campaign(0, 5)];
    expect(effectOn(faded, "sinr_db").estimate).toBeCloseTo(effectOn(noisy, "sinr_db").estimate, 2);
    expect(faded.quality_effects).toMatchObject([{ tech: "LTE", metric: "sinr_db", verdict: "no_detectable_effect" }]);
    expect(faded.quality_effects[0].change_per_level_db).toBeCloseTo(0.5, 1);
    expect(noisy.quality_effects[0].verdict).toBe("degraded");
    expect(Math.abs(noisy.quality_effects[0].estimate + 5)).toBeLessThan(0.5);
    expect([faded, noisy, campaign(10, 5)].map(({ headline }) => headline.cause)).toEqual([
      "fading",
      "interference",
      "both",
    ]);
    expect(campaign(0, 0).headline).toMatchObject({ cause: null, cause_text: null });
  });

  it("mentions noise that the scatter of the level hides from the effects", () => {
    const log = drive(roads(12, LONG), (x, _, road) => {
      const level = -80 + shadows[road][0](x) + inZone(x, road % 2 ? 12 : -12);
      return { tech: "LTE", rsrp_dbm: level, sinr_db: level + 90 - inZone(x, 3) };
    });
    const { headline } = study([log]);
    expect(headline).toMatchObject({ verdict: "no_detectable_effect", cause: null });
    expect(headline.text).toContain("At equal level LTE SINR looks worse");
  });

  it("follows a quality that falls faster at weak levels", () => {
    const log = drive(roads(12, LONG), (x, _, road) => {
      const level = -80 + shadows[road][0](x) - inZone(x, 8);
      return { rxlev_dbm: level, fer_pct: 0.02 * (level + 60) ** 2 };
    });
    const inference = study([log]);
    expect(effectOn(inference, "fer_pct").estimate).toBeGreaterThan(5);
    expect(Math.abs(inference.quality_effects[0].estimate)).toBeLessThan(0.6);
  });

  it("gives no verdict and no cause without a level", () => {
    const inference = study([drive(roads(6), (x) => ({ rxqual: 1 + inZone(x, 3) }))]);
    expect(inference.quality_effects).toMatchObject([{ estimate: null, verdict: "insufficient_data" }]);
    expect(inference.headline).toMatchObject({ verdict: "degraded", cause: null });
    expect(inference.headline.cause_text).toContain("cannot tell");
  });
});

describe("masts at the crossings", () => {
  const level = (x) => -45 - 35 * Math.log10(Math.hypot(x, 100) / 100) - inZone(x, 6);
  const log = drive(roads(8, LONG), (x, _, road) => ({
    cell: `${road}`,
    rxlev_dbm: level(x) + inZone(x, road % 2 ? 2 : -2),
  }));

  it("hide a loss, so a warning names --sites, and with the sites the loss is found", () => {
    const without = study([log]);
    expect(effectOn(without).verdict).toBe("no_detectable_effect");
    expect(without.warnings).toContainEqual(expect.stringMatching(/RxLev climbs .* towards the lines.*--sites/));
    const sectors = Array.from({ length: 8 }, (_, road) => sectorAt(`${road}`, 0, road * ROAD_GAP_M));
    const withSites = study([log], { sectors });
    expect(effectOn(withSites).verdict).toBe("degraded");
    expect(withSites.warnings.join()).not.toContain("--sites");
  });

  it("are warned of at a single crossing too", () => {
    const shadow = shadowing(1, 2);
    const single = drive(roads(1, { fromX: -5005, toX: 5005 }), (x) => ({ rxlev_dbm: level(x) + shadow(x) }));
    expect(study([single]).warnings).toContainEqual(expect.stringMatching(/climbs .*--sites/));
  });

  it("are not warned of under the old rule", () => {
    expect(study([log], { settings: { slope_warning: "with_effect" } }).warnings.join()).not.toContain("--sites");
  });
});
