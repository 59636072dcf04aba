import { describe, expect, it } from "vitest";
import { simulateLink } from "../../src/physics/link/index.js";
import * as noise from "../../src/physics/noise/index.js";
import { fresnelIntegral } from "../../src/physics/noise/shadow.js";
import { conductorsOfCase, example, expectWithin, tablesOf, THESIS_LINE, wire } from "../physics/fields/support.js";
import { hasShared, sharedJson } from "../support/shared.js";

const run = (changes) => tablesOf("noise", { conductors: THESIS_LINE, x_m: 20, ...changes });

describe.skipIf(!hasShared)("outside cases", () => {
  it("meets the published radio noise of a 220 kV line", async () => {
    const given = sharedJson("cases", "corona_cigre_220kV.json");
    const { antenna, expected, tolerance } = given;
    const spec = { conductors: conductorsOfCase(given), x_m: antenna.x_m, antenna_height_m: antenna.height_m };
    const { onset, radio_noise } = await run(spec);
    expected.gradient_kV_rms_per_cm.forEach((gradient, at) => {
      expectWithin(onset[at].gradient_kv_per_cm, gradient, tolerance.gradient_rel);
      const level = expected.RI_dBuV_per_m_0p5MHz[at] ?? given.oracle.RI[at];
      expectWithin(radio_noise[at].field_dbuv_per_m, level, 0, tolerance.RI_dB);
    });
  });

  it("meets the estimates of the noise rise, to the digits that they are given with", async () => {
    for (const row of sharedJson("cases", "noise_rise_150kV_900MHz.json").rows) {
      if (row.source === "corona") {
        const conductors = THESIS_LINE.map((one) => ({ ...one, diameter_m: parseInt(row.conductor) / 1000 }));
        const [found] = (await run({ conductors, x_m: row.x_m, weather: row.weather.replace(" ", "_") })).corona;
        expect(found.field_dbuv_per_m).toBeCloseTo(row.E_dBuV_per_m + 10 * Math.log10(200 / 120), 2);
        expect(found.power_dbm).toBeCloseTo(row.P_dBm, 2);
        expect(found.noise_rise_db).toBeCloseTo(row.rise_dB, 5);
      } else {
        const spark_gaps = [{ strength_dbuv_per_m_mhz: row.S_dBuV_per_m_per_MHz_at_30m }];
        const [found] = (await run({ x_m: row.x_m, spark_gaps })).gaps;
        expect(found.peak_dbm).toBeCloseTo(row.peak_dBm, 2);
        expect(found.power_dbm).toBeCloseTo(row.P_dBm, 2);
        expect(found.noise_rise_db).toBeCloseTo(row.rise_dB, 3);
      }
    }
  });
});

it("finds corona negligible on the thesis's line, in any weather", async () => {
  const { corona, onset } = await tablesOf("noise", example("noise"));
  expect(Math.max(...corona.map((row) => row.noise_rise_db))).toBeLessThan(0.01);
  expect(onset[1].share_pct).toBeCloseTo((100 * 11.43) / (0.8 * 26.67), 1);
});

it("lets corona power fall 12 dB for each doubling of frequency, and 6 dB of distance", async () => {
  const power = async (changes) => (await run({ x_m: 4000, ...changes })).corona[0].power_dbm;
  expect((await power({})) - (await power({ carrier_mhz: 1800 }))).toBeCloseTo(12.04, 2);
  expect((await power({})) - (await power({ x_m: 8000 }))).toBeCloseTo(6.02, 2);
});

it("takes the power of an isotropic antenna's aperture", () => {
  const watts = ((1 / 376.73) * (299.792 / 900) ** 2) / (4 * Math.PI);
  expect(noise.receivedPowerDbm(120, 900)).toBeCloseTo(10 * Math.log10(watts) + 30, 1);
  expect(noise.noiseRiseDb(1)).toBeCloseTo(3.0103, 4);
  expect(noise.radioNoiseSpectrumDb(1)).toBe(-5);
});

it.each([
  [5000, -5],
  [5000, 5],
  [5000, 20],
  [5000, 40],
  [5000, 80],
  [50_000, 10],
])("adds the errors that the simulated link counts, for %i pulses a second at %i dB", (rateHz, peakDb) => {
  const levels = [5, 20];
  const link = { seed: 7, fading: true, impulsive: { rateHz, peak: 10 ** (peakDb / 20) } };
  const counts = simulateLink(link, levels, 200_000);
  levels.forEach((ebN0Db, at) => {
    const counted = (counts[at + levels.length].errors - counts[at].errors) / counts[at].bits;
    const peakOverFloor = (10 ** ((ebN0Db + peakDb) / 10) * 270.833) / 200;
    expectWithin(noise.impulsiveBer(0.89 * 10 ** (ebN0Db / 10), peakOverFloor, rateHz), counted, 0.15);
  });
});

it("adds no errors with no pulse, and never more than a half", () => {
  expect(noise.impulsiveBer(100, 0, 500)).toBe(0);
  expect(noise.impulsiveBer(0, 10, 500)).toBe(0);
  expect(noise.impulsiveBer(1e6, 1e15, 1e7)).toBeCloseTo(0.5, 5);
});

it.each([
  [150, 1],
  [200, 0],
  [300, 1],
])("warns of a gradient outside 12 to 20 kV/cm: at %i kV, %i times", async (voltage_kv, count) => {
  const { warnings } = await run({ conductors: THESIS_LINE.map((one) => ({ ...one, voltage_kv })) });
  expect(warnings.filter((warning) => warning.includes("12 to 20 kV/cm"))).toHaveLength(count);
});

it("gives the Fresnel integrals of SciPy", () => {
  const expected = [
    [-1, -0.7798934, -0.438259147],
    [0.5, 0.492344226, 0.064732433],
    [2, 0.488253406, 0.343415678],
    [3.29, 0.407920296, 0.529030629],
    [3.31, 0.404488899, 0.509363537],
    [12, 0.499941369, 0.473474565],
  ];
  for (const [v, c, s] of expected) {
    expectWithin(fresnelIntegral(v).re, c, 0, 1e-7);
    expectWithin(-fresnelIntegral(v).im, s, 0, 1e-7);
  }
});

it("makes a knife edge of a very wide solid strip, and a plain filter of a very wide lattice", () => {
  for (const v of [-0.5, 0, 1, 3])
    expectWithin(noise.towerLossDb(2e6, 1, 1e6 - v, 1), noise.knifeEdgeLossDb(v), 0, 0.15);
  expect(noise.towerLossDb(1e6, 0.5, 0, 1)).toBeCloseTo(6.02, 2);
  expect(noise.knifeEdgeLossDb(-1)).toBe(0);
});

it("shades alike from either end of the path", async () => {
  const loss = async (distance_m, site_distance_m) =>
    (await run({ shadow: { distance_m, site_distance_m, offset_m: 1 } })).shadow[0].tower_loss_db;
  expect(await loss(50, 900)).toBeGreaterThan(1);
  expect(await loss(50, 900)).toBe(await loss(900, 50));
});

it.each([
  ["radio_noise_mhz", { radio_noise_mhz: 900 }],
  ["conductors", { conductors: [wire({ height_m: -1 })] }],
  ["shadow.metal_fraction", { shadow: { distance_m: 20, metal_fraction: 2 } }],
  ["spark_gaps[0].strength_dbuv_per_m_mhz", { spark_gaps: [{ pulses_per_s: 100 }] }],
  ["weather", { weather: "snow" }],
])("refuses an impossible %s", async (key, changes) => {
  await expect(run(changes)).rejects.toMatchObject({ place: { key } });
});
