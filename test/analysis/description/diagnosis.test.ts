import { describe, expect, it } from "vitest";
import { at, contextOf, describeRows, drive, straightLine } from "./campaigns.js";

const lines = [straightLine(60)];
const context = contextOf({ lines });
const rateOf = ({ diagnosis }, name) => diagnosis.find((rate) => rate.class === name);
const classOf = (values, within = context) =>
  describeRows(within, [{ ...at(100, 10), tech: "GSM", ...values }]).diagnosis.find(({ zone }) => zone.bins > 0)?.class;

const GOOD = { rxlev_dbm: -70, rxqual: 0, ci_db: 20 };
/** 20 km along the line, with the signature of coupling on the first `badM` of every kilometre. */
const road = (northM, badM) =>
  drive([0, northM], [20_002, northM], (eastM) => ({ ...GOOD, rxqual: eastM % 1000.1 < badM ? 6 : 0 }));

describe("diagnosis", () => {
  it.each([
    [{ rxlev_dbm: -85.1, rxqual: 7, ci_db: 20 }, "coverage"],
    [{ rxlev_dbm: -100 }, "coverage"],
    [{ rxlev_dbm: -85, rxqual: 4, ci_db: 12 }, "interference"],
    [{ rxlev_dbm: -85, rxqual: 4, ci_db: 12.1 }, "suspected_coupling"],
    [{ rxlev_dbm: -70, rxqual: 4 }, "undetermined"],
    [{ rxqual: 5, ci_db: 20 }, "undetermined"],
    [{ rxlev_dbm: -70, rxqual: 3, ci_db: 2 }, "fine"],
    [{ rxlev_dbm: -70 }, "fine"],
    [{ ci_db: 2 }, undefined],
    [{ tech: "LTE", rsrp_dbm: -130 }, "coverage"],
  ])("classes %j as %s", (values, expected) => {
    expect(classOf(values)).toBe(expected);
  });

  it("follows its settings", () => {
    const strict = contextOf({
      lines,
      settings: { diagnosis: { weak_level_dbm: -95, bad_rxqual: 3, interference_ci_db: 9 } },
    });
    expect(classOf({ rxlev_dbm: -90, rxqual: 3, ci_db: 10 }, strict)).toBe("suspected_coupling");
    expect(rateOf(describeRows(strict, road(10, 0)), "interference").signature).toContain(
      "RxQual 3 or worse and C/I at most 9 dB",
    );
  });

  it("gives the same signature's rate outside the zone as the control", () => {
    const rate = rateOf(describeRows(context, road(10, 600), road(50, 100)), "suspected_coupling");
    expect(rate.zone).toMatchObject({ bins: 1200, tested_bins: 2000, rate_pct: 60 });
    expect(rate.outside).toMatchObject({ bins: 200, tested_bins: 2000, rate_pct: 10 });
    expect(rate.comparison).toBe("higher_in_zone");
    expect(rate.remedies.join(" ")).toMatch(/adaptive filters/);
  });

  it.each([
    [300, 300, "no_detectable_difference"],
    [100, 600, "lower_in_zone"],
  ])("compares %i m a kilometre inside with %i m outside as %s", (insideM, outsideM, comparison) => {
    const description = describeRows(context, road(10, insideM), road(300, outsideM));
    expect(rateOf(description, "suspected_coupling").comparison).toBe(comparison);
  });

  it("draws no conclusion from one bad place, however often it is driven", () => {
    const badPlace = road(10, 600).slice(0, 60);
    const description = describeRows(context, ...Array(20).fill(badPlace), road(300, 0));
    expect(rateOf(description, "suspected_coupling")).toMatchObject({
      zone: { rate_pct: 100 },
      comparison: "insufficient_data",
    });
  });

  it("does not let idle drives thin the rates that need RxQual", () => {
    const idle = drive([0, 10], [20_002, 10], () => ({ rxlev_dbm: -70 }));
    const description = describeRows(context, road(10, 600), idle);
    expect(rateOf(description, "suspected_coupling").zone).toMatchObject({ tested_bins: 2000, rate_pct: 60 });
    expect(rateOf(description, "coverage").zone.tested_bins).toBe(4000);
    expect(rateOf(description, "fine").zone).toMatchObject({ bins: 2800, tested_bins: 4000 });
  });
});
