import { describe, expect, it } from "vitest";
import { expectWithin, tablesOf, THESIS_LINE } from "../physics/fields/support.js";
import { exposeAt, lineThrough, lonLat, northward } from "./support.js";

const LINES = [lineThrough("L", northward())];
const MID_SPAN = [20, 175];

/** The BER in Rayleigh fading at a level, in per cent, written out. */
function berPct(levelDbm) {
  const x = 0.89 * 10 ** ((levelDbm + 112.97) / 10) * (200_000 / 270_833);
  return 50 * (1 - Math.sqrt(x / (1 + x)));
}

const siteAt = (point, heightM = 30) => {
  const [lon, lat] = lonLat(point);
  return [{ id: "S", site: "S", cell: "1", areaCode: null, tech: null, lon, lat, azimuthDeg: null, heightM }];
};

it("gives NULL with no position, 0 past the search radius, and no BER without an RxLev", () => {
  const numbers = exposeAt(LINES, [[NaN, NaN], [1200, 0], MID_SPAN], { numbers: { rxlev_dbm: [-80, -80, NaN] } });
  expect([...numbers.b_ut]).toEqual([NaN, 0, expect.closeTo(0.56, 2)]);
  expect([...numbers.expected_corona_level_db]).toEqual([NaN, 0, 0]);
  expect([...numbers.expected_corona_ber_pct]).toEqual([NaN, 0, NaN]);
  expect([...numbers.expected_gap_noise_db]).toEqual([NaN, 0, 0]);
  expect([numbers.expected_shadow_level_db, numbers.expected_field_level_db]).toEqual([undefined, undefined]);
});

it("takes an empty network, an empty batch and a direct-current line", () => {
  expect([...exposeAt([], [MID_SPAN]).e_v_per_m]).toEqual([0]);
  expect(exposeAt(LINES, []).b_ut).toHaveLength(0);
  const direct = exposeAt([lineThrough("L", northward(), { frequencyHz: 0 })], [MID_SPAN]);
  expect([direct.b_ut[0], direct.e_v_per_m[0], direct.expected_corona_noise_db[0]]).toEqual([0, 0, 0]);
});

it("scales B with the current and E with the voltage", () => {
  const plain = exposeAt(LINES, [MID_SPAN]);
  const changed = exposeAt(LINES, [MID_SPAN], { settings: { overrides: [{ current_a: 392, voltage_kv: 165 }] } });
  expectWithin(changed.b_ut[0], 2 * plain.b_ut[0], 1e-3);
  expectWithin(changed.e_v_per_m[0], 1.1 * plain.e_v_per_m[0], 1e-3);
});

it("expects the corona of the noise model, by weather and carrier", async () => {
  const numbers = { rxlev_dbm: [-100, -100], carrier_mhz: [NaN, 1800] };
  const found = exposeAt(LINES, [MID_SPAN, MID_SPAN], { settings: { weather: "rain" }, numbers });
  const [{ noise_rise_db }] = (await tablesOf("noise", { conductors: THESIS_LINE, x_m: 20, weather: "rain" })).corona;
  expectWithin(found.expected_corona_noise_db[0], noise_rise_db, 0.02);
  expectWithin(found.expected_corona_noise_db[1], noise_rise_db / 16, 0.02);
  expectWithin(found.expected_corona_ber_pct[0], berPct(-100 - noise_rise_db) - berPct(-100), 0.02);
  expect(found.expected_corona_ber_pct[0]).toBe(Math.fround(found.expected_corona_ber_pct[0]));
});

describe("a spark gap", () => {
  // 18 m from the nearest wire over the ground and 24 m below it, which is the 30 m of the gap's strength.
  const points = [[23, 0], [23, 0], [0, 1100]]; // prettier-ignore
  const expose = (gap, weather = "fair", more = {}) => {
    const spark_gaps = [{ tower: "L/21", strength_dbuv_per_m_mhz: 75, ...gap }];
    const settings = { spark_gaps, weather, antenna_height_m: 0, ...more };
    return exposeAt(LINES, points, { settings, numbers: { rxlev_dbm: [-95, -50, -95] } });
  };

  it("lifts the noise near its tower, leaves the level, and harms a weak signal most", () => {
    const found = expose({}, "fair", { gap_errors: "two_bits" });
    const peakDbm = 75 + 20 * Math.log10(0.2 / 900) - 77.2;
    const meanDbm = peakDbm + 10 * Math.log10(500 / 200_000);
    expectWithin(found.expected_gap_noise_db[0], 10 * Math.log10(1 + 10 ** ((meanDbm + 112.97) / 10)), 0.005);
    const added = (1000 / 270_833) * (berPct(-95 - (peakDbm + 112.97)) - berPct(-95));
    expectWithin(found.expected_gap_ber_pct[0], added, 0.005);
    expectWithin(found.expected_gap_rxqual[0], Math.log2(1 + added / berPct(-95)), 0.005);
    expect(found.expected_gap_ber_pct[1]).toBeLessThan(added / 100);
    expect([found.expected_gap_level_db[0], found.expected_gap_rxqual[1], found.expected_gap_noise_db[2]]).toEqual([
      0, 0, 0,
    ]);
  });

  it("adds the errors that the simulated link counts", async () => {
    const peak_db = 75 + 20 * Math.log10(0.2 / 900) - 77.2 + 95;
    const eb_n0_db = -95 + 112.97 + 10 * Math.log10(200 / 270.833);
    const link = { eb_n0_db, bits: 400_000, fading: "rayleigh", impulsive: { rate_hz: 500, peak_db } };
    const [white, impulsive] = (await tablesOf("link", link)).ber;
    expectWithin(expose({}).expected_gap_ber_pct[0], impulsive.ber_pct - white.ber_pct, 0.15);
  });

  it("follows the weather", () => {
    expect(expose({}, "rain").expected_gap_noise_db[0]).toBe(0);
    expect(expose({ sparks_when: "wet" }, "rain").expected_gap_noise_db).toEqual(expose({}).expected_gap_noise_db);
  });
});

describe("a tower's shadow", () => {
  const points = [[50, 0], [50, 30], [-50, 0], [NaN, NaN]]; // prettier-ignore
  const expose = (sectors) => exposeAt(LINES, points, { sectors, numbers: { rxlev_dbm: points.map(() => -100) } });

  it("falls only behind the tower, seen from the serving site", async () => {
    const found = expose(siteAt([-1000, 0]));
    const spec = { conductors: THESIS_LINE, x_m: 0, shadow: { distance_m: 50, site_distance_m: 1000 } };
    const [{ tower_loss_db }] = (await tablesOf("noise", spec)).shadow;
    expect([...found.expected_shadow_level_db]).toEqual([expect.closeTo(-tower_loss_db, 2), 0, 0, NaN]);
    expectWithin(found.expected_shadow_ber_pct[0], berPct(-100) - berPct(-100 + tower_loss_db), 0.005);
    expect(found.expected_shadow_noise_db[0]).toBe(0);
  });

  it("is absent where the path clears the tower, or the tower carries the antennas", () => {
    expect(expose(siteAt([-20, 0], 15)).expected_shadow_level_db[0]).toBeLessThan(-1);
    expect(expose(siteAt([-20, 0], 45)).expected_shadow_level_db[0]).toBe(0);
    expect(expose(siteAt([-1, 0], 15)).expected_shadow_level_db[0]).toBe(0);
  });

  it("does not depend on the order of the samples", () => {
    const road = Array.from({ length: 800 }, (_, step) => [80, 5 * step - 2000]);
    const levels = (route) => exposeAt(LINES, route, { sectors: siteAt([-900, 130]) }).expected_shadow_level_db;
    expect(levels(road).filter((level) => level < 0).length).toBeGreaterThan(15);
    expect(levels(road.toReversed()).toReversed()).toEqual(levels(road));
  });
});

it("follows the fields by the hypothesis's constants", () => {
  const field_coupling = { loss_db_per_ut: 4, noise_db_per_kv_per_m: 10, current_thd: 0.75 };
  const found = exposeAt(LINES, [MID_SPAN], { settings: { field_coupling }, numbers: { rxlev_dbm: [-98] } });
  const [lossDb, riseDb] = [5 * found.b_ut[0], found.e_v_per_m[0] / 100];
  expectWithin(found.expected_field_level_db[0], -lossDb, 0.005);
  expectWithin(found.expected_field_noise_db[0], riseDb, 0.005);
  expectWithin(found.expected_field_ber_pct[0], berPct(-98 - riseDb) - berPct(-98 + lossDb), 0.005);
});

it("gives every column one vector of zeros where no sample is near a line", () => {
  const numbers = exposeAt(LINES, [[5000, 0], [6000, 0]], { numbers: { rxlev_dbm: [-80, -90] } }); // prettier-ignore
  const names = Object.keys(numbers).filter((name) => /^(expected_|e_v_per_m|b_ut)/.test(name));
  expect(names).toHaveLength(10);
  expect([...new Set(names.map((name) => numbers[name]))]).toEqual([Float64Array.of(0, 0)]);
});
