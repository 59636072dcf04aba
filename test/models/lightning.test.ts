import { describe, expect, it } from "vitest";
import { baseCurrentA, lightningFields } from "../../src/physics/index.js";
import { linearSteps } from "../../src/physics/steps.js";
import { runModel } from "../../src/pipeline/run-model.js";
import { largestGap, peakOf, tablesOf } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const C0 = 299_792_458;
const HEIDLER = { heidler: [{ amplitudeA: 1e4, frontS: 0.5e-6, decayS: 20e-6, exponent: 2 }], doubleExponential: [] };
const gapOverPeak = (actual, expected) => largestGap(actual, expected) / peakOf(expected);

describe("lightning", () => {
  it.skipIf(!hasShared).each([
    [3e8, 0.002],
    [C0, 0.015],
  ])("meets lightning_mtle_mestriner with c = %d", (lightSpeedMPerS, tolerance) => {
    const given = sharedJson("cases", "lightning_mtle_mestriner.json");
    const heidler = given.heidler.map((term) => ({
      amplitudeA: term.I0_A,
      frontS: term.tau1_s,
      decayS: term.tau2_s,
      exponent: term.n,
    }));
    const channel = {
      speedMPerS: given.speed_m_per_s,
      decayHeightM: given.decay_height_m,
      heightM: given.channel_height_m,
      lightSpeedMPerS,
    };
    expect(given.cases).toHaveLength(6);
    for (const one of given.cases) {
      const times = one.t_s.map((time) => time - one.r_m / lightSpeedMPerS);
      const point = { distanceM: one.r_m, heightM: one.z_m };
      const [fields] = lightningFields({ current: { heidler, doubleExponential: [] }, channel }, [point], times);
      const column = (key) => fields.map((field) => field[key]);
      expect(gapOverPeak(column("verticalVPerM"), one.Ez_V_per_m)).toBeLessThan(tolerance);
      expect(gapOverPeak(column("magneticT"), one.Bphi_T)).toBeLessThan(tolerance);
      if (one.z_m === 0) expect(peakOf(column("radialVPerM"))).toBe(0);
      else expect(gapOverPeak(column("radialVPerM"), one.Er_V_per_m)).toBeLessThan(tolerance);
    }
  });

  it.each([
    [10, 0],
    [50, 10],
    [300, 400],
  ])(
    "gives the exact spherical wave of a stroke at the speed of light, %d m away and %d m up",
    (distanceM, heightM) => {
      const channel = { speedMPerS: C0, decayHeightM: Infinity, heightM: 2e4 };
      const times = linearSteps(0, 10e-6, 101);
      const [fields] = lightningFields({ current: HEIDLER, channel }, [{ distanceM, heightM }], times);
      const rangeM = Math.hypot(distanceM, heightM);
      const teslas = times.map((time) => (2e-7 * baseCurrentA(HEIDLER, time - (rangeM - distanceM) / C0)) / distanceM);
      const share = (key, factor) =>
        largestGap(
          fields.map((field) => field[key]),
          teslas.map((b) => b * factor),
        ) / peakOf(teslas);
      expect(share("magneticT", 1)).toBeLessThan(1e-3);
      expect(share("verticalVPerM", (-C0 * distanceM) / rangeM) / C0).toBeLessThan(1e-3);
      expect(share("radialVPerM", (C0 * heightM) / rangeM) / C0).toBeLessThan(1e-3);
    },
  );

  it("has the far field -µ₀·v·i/(2πr), which falls as 1/r and has E = cB", async () => {
    const spec = { decay_height_m: 1e12, distance_m: [5e5, 1e6], time: { duration_s: 2e-6, points: 101 } };
    const { fields, current, peaks } = await tablesOf("lightning", spec);
    const farthest = fields.filter((row) => row.distance_m === 1e6);
    const expected = current.map((row) => (-2e-7 * 1.3e8 * row.current_a) / 1e6);
    expect(
      gapOverPeak(
        farthest.map((row) => row.e_vertical_v_per_m),
        expected,
      ),
    ).toBeLessThan(1e-3);
    expect(farthest[0].time_s).toBeCloseTo(1e6 / C0, 15);
    expect(peaks[0].e_vertical_v_per_m / peaks[1].e_vertical_v_per_m).toBeCloseTo(2, 2);
    expect(peaks[1].e_vertical_v_per_m / (peaks[1].b_ut * 1e-6 * C0)).toBeCloseTo(-1, 4);
  });

  it.each([
    ["nucci", 11.0],
    ["subsequent", 12.0],
  ])("has the usual peak for the current %s", async (name, kiloamps) => {
    const { current } = await tablesOf("lightning", { current: name, distance_m: 1000, time: { duration_s: 2e-6 } });
    expect(peakOf(current.map((row) => row.current_a)) / 1000).toBeCloseTo(kiloamps, 1);
  });

  it("superposes the terms of the current", async () => {
    const term = { amplitude_a: 5000, front_s: 1e-6, decay_s: 3e-5 };
    const parts = [{ heidler: [{ ...term, exponent: 10 }] }, { double_exponential: [{ ...term, amplitude_a: -2000 }] }];
    const field = async (current) =>
      (await tablesOf("lightning", { current, distance_m: 200 })).fields.map((row) => row.b_ut);
    const [a, b, both] = await Promise.all([...parts, { ...parts[0], ...parts[1] }].map(field));
    expect(
      gapOverPeak(
        both,
        a.map((value, at) => value + b[at]),
      ),
    ).toBeLessThan(1e-5);
  });

  describe("over a lossy ground", () => {
    const spec = { current: "subsequent", distance_m: 1000, time: { duration_s: 4e-6, points: 401 } };

    it("tilts the wave by 1/√εr over an insulator, and leaves the other fields alone", async () => {
      const perfect = (await tablesOf("lightning", spec)).fields;
      const { fields } = await tablesOf("lightning", { ...spec, ground: { conductivity_s_per_m: 1e-9, eps_r: 9 } });
      const expected = perfect.map((row) => (-C0 * row.b_ut * 1e-6) / 3);
      expect(
        gapOverPeak(
          fields.map((row) => row.e_radial_v_per_m),
          expected,
        ),
      ).toBeLessThan(1e-4);
      expect(fields.map((row) => row.e_vertical_v_per_m)).toEqual(perfect.map((row) => row.e_vertical_v_per_m));
    });

    it("gives the half derivative of B over a good conductor", async () => {
      const { fields } = await tablesOf("lightning", { ...spec, ground: { conductivity_s_per_m: 1, eps_r: 1 } });
      const expected = fields.map((_, now) => {
        let sum = 0;
        for (let step = 0; step < now; step++) {
          const slope = ((fields[step + 1].b_ut - fields[step].b_ut) * 1e-6) / 1e-8;
          sum += 2 * slope * (Math.sqrt((now - step) * 1e-8) - Math.sqrt((now - step - 1) * 1e-8));
        }
        return -sum / Math.sqrt(Math.PI * 4e-7 * Math.PI);
      });
      expect(
        gapOverPeak(
          fields.map((row) => row.e_radial_v_per_m),
          expected,
        ),
      ).toBeLessThan(0.01);
    });
  });

  it.each([
    [{ distance_m: 0 }, "distance_m"],
    [{ distance_m: 50, speed_m_per_s: 4e8 }, "speed_m_per_s"],
    [{ distance_m: 50, current: "first" }, /current: .*"nucci"/],
    [{ distance_m: 50, current: {} }, "current: needs at least one term"],
    [
      { distance_m: 50, current: { heidler: [{ amplitude_a: 1, front_s: 2e-6, decay_s: 1e-6 }] } },
      "current.heidler[0].decay_s",
    ],
    [{ distance_m: 50, time: { duration_s: 1 } }, /time.duration_s: .* limit/],
  ])("refuses %j", async (spec, message) => {
    await expect(runModel("lightning", spec)).rejects.toThrow(message);
  });
});

it("delays the current up the channel, and lets it fall to 1/e over the decay height", async () => {
  const current = { double_exponential: [{ amplitude_a: 1000, front_s: 1e-6, decay_s: 1e-4 }] };
  const spec = { current, speed_m_per_s: 1e8, decay_height_m: 500, distance_m: 1000, current_at_m: [500, 9000] };
  const { current_along: rows } = await tablesOf("lightning", { ...spec, time: { duration_s: 1e-5, points: 11 } });
  expect(rows[4].current_a).toBe(0);
  expect(rows[7].current_a).toBeCloseTo((1000 * (Math.exp(-0.02) - Math.exp(-2))) / Math.E, 9);
  expect(rows.slice(11).map((row) => row.current_a)).toEqual(Array(11).fill(0));
});
