import { describe, expect, it } from "vitest";
import { runModel } from "../../src/pipeline/run-model.js";
import { largestGap, partsOf, peakOf, tablesOf } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const C0 = 299_792_458;
const WIRE = { length_m: 1, wire: { height_m: 0.01, radius_m: 1e-4 } };
const INCIDENCES = { endfire: {}, broadside: { azimuth_deg: 90 }, overhead: { elevation_deg: 90 } };
const phasorAt = async (spec) => (await tablesOf("coupling", spec)).frequency[0];
const voltsAt = (rows, position) => rows.filter((row) => row.position_m === position).map((row) => row.voltage_v);

describe("coupling to a plane wave", () => {
  it.skipIf(!hasShared)("meets field_to_line", async () => {
    const { points, tolerance, height_m, radius_m, length_m, ...given } = sharedJson("cases", "field_to_line.json");
    const line = { length_m, wire: { height_m, radius_m }, near_ohm: given.R_near_ohm, far_ohm: given.R_far_ohm };
    expect(points).toHaveLength(15);
    for (const point of points) {
      const row = await phasorAt({ ...line, plane_wave: INCIDENCES[point.incidence], frequency_hz: point.f_Hz });
      for (const end of ["near", "far"]) {
        const expected = point[`V_${end}`];
        const gap = largestGap(partsOf(row[`${end}_v`], row[`${end}_deg`]), expected);
        expect(gap / Math.hypot(...expected)).toBeLessThan(tolerance.closed_form_rel);
        expect(Math.abs(20 * Math.log10(row[`${end}_v`] / point[`nec2_abs_V_${end}`]))).toBeLessThan(tolerance.nec2_dB);
      }
    }
  });

  it("gives a small shorted loop the EMF of Faraday's law, from any direction", async () => {
    const plane_wave = { amplitude_v_per_m: 5, elevation_deg: 30, azimuth_deg: 50, polarisation_deg: 90 };
    const row = await phasorAt({ ...WIRE, near_ohm: 1e12, far_ohm: 0, plane_wave, frequency_hz: 1e3 });
    const acrossT = ((2 * 5) / C0) * Math.sin(Math.PI / 6) * Math.sin((50 * Math.PI) / 180);
    expect(row.near_v / (2 * Math.PI * 1e3 * acrossT * 0.01)).toBeCloseTo(1, 6);
  });

  it("floats an open strip at the substrate's share of the field", async () => {
    const microstrip = { width_m: 0.004, height_m: 0.002, eps_r: 4 };
    const ends = { near_ohm: 1e15, far_ohm: 1e15 };
    const row = await phasorAt({
      length_m: 0.1,
      microstrip,
      ...ends,
      plane_wave: { azimuth_deg: 90 },
      frequency_hz: 1e6,
    });
    expect(largestGap(partsOf(row.far_v, row.far_deg), [(-2 * 0.002) / 4, 0])).toBeLessThan(1e-9);
  });

  it("swaps the ends when the wave and the loads are mirrored", async () => {
    const line = { ...WIRE, resistance_ohm_per_m: 40, conductance_s_per_m: 1e-4, frequency_hz: 2.3e8 };
    const wave = (azimuth_deg, polarisation_deg) => ({ elevation_deg: 25, azimuth_deg, polarisation_deg });
    const a = await phasorAt({ ...line, near_ohm: 20, far_ohm: 900, plane_wave: wave(40, 35) });
    const b = await phasorAt({ ...line, near_ohm: 900, far_ohm: 20, plane_wave: wave(140, -35) });
    expect([a.near_v / b.far_v, a.far_v / b.near_v]).toEqual([expect.closeTo(1, 10), expect.closeTo(1, 10)]);
  });

  it("gives a matched wire, lit end on, a pulse of -hE at its near end and nothing at its far end", async () => {
    const plane_wave = { waveform: { shape: "step", rise_s: 1e-9 } };
    const { time } = await tablesOf("coupling", { ...WIRE, plane_wave, time: { duration_s: 12e-9, points: 121 } });
    const ramp = (seconds) => Math.min(1, Math.max(0, seconds / 1e-9));
    const exact = time.map((row) => (row.position_m > 0 ? 0 : -0.01 * (ramp(row.time_s) - ramp(row.time_s - 2 / C0))));
    expect(
      largestGap(
        time.map((row) => row.voltage_v),
        exact,
      ) / 0.01,
    ).toBeLessThan(2e-3);
  });

  it("starts when a wave from beyond the far end arrives there, and is causal at the near end", async () => {
    const plane_wave = { azimuth_deg: 180, waveform: { shape: "step", rise_s: 1e-9 } };
    const { time } = await tablesOf("coupling", { ...WIRE, far_ohm: 50, plane_wave, time: { duration_s: 8e-9 } });
    expect(time[0].time_s).toBeCloseTo(-1 / C0, 18);
    expect(
      peakOf(
        voltsAt(
          time.filter((row) => row.time_s < -1e-10),
          0,
        ),
      ),
    ).toBeLessThan(1e-7);
    expect(peakOf(voltsAt(time, 0))).toBeGreaterThan(1e-3);
  });
});

describe("coupling to lightning", () => {
  it("agrees with Rusck's formula for a long wire", { tags: "full" }, async () => {
    const [height, offset, speed, front] = [5, 100, 1.2e8, 2e-7];
    const { time } = await tablesOf("coupling", {
      length_m: 1300,
      wire: { height_m: height, radius_m: 0.005 },
      lightning: {
        offset_m: offset,
        speed_m_per_s: speed,
        decay_height_m: 1e12,
        channel_height_m: 2000,
        current: { double_exponential: [{ amplitude_a: 1e4, front_s: front, decay_s: 10 }] },
      },
      time: { duration_s: 1.5e-6, points: 31, stations: 3 },
    });
    const beta = speed / C0;
    const forStep = (t) => {
      const share = (speed * t) / (offset ** 2 + (speed * t) ** 2);
      const root = Math.sqrt((speed * t) ** 2 + (1 - beta ** 2) * offset ** 2);
      return 2 * 1e-7 * C0 * 1e4 * height * share * (1 + (beta * speed * t) / root);
    };
    const rows = time.filter((row) => row.position_m === 650);
    const exact = rows.map(({ time_s }) => {
      const step = (time_s - offset / C0) / 2000;
      let sum = 0;
      for (let age = step / 2; age < 2000 * step; age += step)
        sum += (forStep(time_s - age) * Math.exp(-age / front) * step) / front;
      return sum;
    });
    expect(
      largestGap(
        rows.map((row) => row.voltage_v),
        exact,
      ) / peakOf(exact),
    ).toBeLessThan(0.005);
  });

  it("sees a distant stroke as a plane wave along the ground", async () => {
    const line = {
      length_m: 50,
      wire: { height_m: 2, radius_m: 0.005 },
      near_ohm: 100,
      far_ohm: 2000,
      frequency_hz: 2e6,
    };
    const lightning = { offset_m: 6e5, along_m: -8e5, decay_height_m: 100 };
    const azimuth_deg = (Math.atan2(6, 8) * 180) / Math.PI;
    const amplitude_v_per_m = (1e-7 * 1.3e8) / 1e6 / Math.hypot(1, 1.3e8 / (100 * 2 * Math.PI * 2e6));
    const stroke = await phasorAt({ ...line, lightning });
    const wave = await phasorAt({ ...line, plane_wave: { azimuth_deg, amplitude_v_per_m } });
    expect([stroke.near_v / wave.near_v, stroke.far_v / wave.far_v]).toEqual([
      expect.closeTo(1, 3),
      expect.closeTo(1, 3),
    ]);
  });

  it("over a lossy ground, raises the end that faces the stroke and turns the other negative", async () => {
    const run = async (ground) => {
      const lightning = { offset_m: 0, along_m: -100, current: "subsequent", ground };
      const spec = {
        length_m: 500,
        wire: { height_m: 10, radius_m: 0.005 },
        lightning,
        time: { duration_s: 4e-6, points: 81 },
      };
      const { time } = await tablesOf("coupling", spec);
      return { near: voltsAt(time, 0), far: voltsAt(time, 500) };
    };
    const [perfect, metal, soil] = await Promise.all(
      [undefined, { conductivity_s_per_m: 1e7 }, { conductivity_s_per_m: 1e-3 }].map(run),
    );
    expect(largestGap(metal.near, perfect.near) / peakOf(perfect.near)).toBeLessThan(1e-4);
    expect(Math.max(...soil.near)).toBeGreaterThan(1.1 * Math.max(...perfect.near));
    expect(Math.min(...soil.far)).toBeLessThan(-3 * peakOf(perfect.far));
  });
});

describe("coupling", () => {
  const lit = { ...WIRE, plane_wave: {}, frequency_hz: 1e6 };
  const strip = { length_m: 0.1, microstrip: { width_m: 0.004, height_m: 0.002, eps_r: 2.2 }, frequency_hz: 1e6 };
  it.each([
    [{ ...lit, wire: { height_m: 0.01, radius_m: -1 } }, "wire.radius_m"],
    [{ ...lit, wire: { height_m: 0.01, radius_m: 0.02 } }, "wire.height_m"],
    [{ ...lit, lightning: { offset_m: 50 } }, "lightning: cannot be given with plane_wave"],
    [{ ...lit, frequency_hz: undefined }, "Give frequency_hz, time or both"],
    [{ ...lit, time: { duration_s: 1e-8 } }, "plane_wave.waveform: is missing"],
    [strip, "no source"],
    [{ ...strip, lightning: { offset_m: 0 } }, "lightning.offset_m"],
    [{ ...strip, lightning: { offset_m: 50, ground: { conductivity_s_per_m: 0.01 } } }, "lightning.ground"],
    [{ ...WIRE, length_m: 1e4, lightning: { offset_m: 50 }, time: { duration_s: 1e-3 } }, /time.duration_s: .* limit/],
  ])("refuses an impossible spec: %#", async (spec, message) => {
    await expect(runModel("coupling", spec)).rejects.toThrow(message);
  });
});
