import { describe, expect, it } from "vitest";
import { runModel } from "../../src/pipeline/run-model.js";
import { largestGap, partsOf, tablesOf } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const matricesOf = (given) => ({ inductance_h_per_m: given.L_H_per_m, capacitance_f_per_m: given.C_F_per_m });
const wire = (x_m, more = {}) => ({ x_m, height_m: 0.01, radius_m: 0.001, ...more });
const WIRES = { length_m: 1, wires: [wire(0), wire(0.02)] };
const PAIR = { length_m: 0.1, eps_r: 4.4, microstrip: { width_m: 0.0038, gap_m: 0.012, height_m: 0.002 } };

describe.skipIf(!hasShared)("crosstalk against outside cases", () => {
  it("meets mtl_3trace_frequency", async () => {
    const { cases, tolerance } = sharedJson("cases", "mtl_3trace_frequency.json");
    expect(cases).toHaveLength(4);
    for (const one of cases) {
      const { x_m, height_m, radius_m, eps_r } = one.geometry ?? {};
      const section = x_m
        ? { eps_r, wires: x_m.map((x) => wire(x, { height_m, radius_m })) }
        : { matrices: matricesOf(one) };
      const frequency_hz = one.points.map((point) => point.f_Hz);
      const { frequency, matrices } = await tablesOf("crosstalk", { ...section, length_m: one.length_m, frequency_hz });
      expect(
        largestGap(
          matrices.map((row) => row.inductance_h_per_m),
          one.L_H_per_m.flat(),
        ),
      ).toBeLessThan(1e-15);
      expect(
        largestGap(
          matrices.map((row) => row.capacitance_f_per_m),
          one.C_F_per_m.flat(),
        ),
      ).toBeLessThan(1e-18);
      for (const end of ["near", "far"]) {
        const volts = frequency.flatMap((row) => partsOf(row[`${end}_v`], row[`${end}_deg`]));
        const expected = (key) => one.points.flatMap((point) => point[key].flat());
        expect(largestGap(volts, expected(`V_${end}`))).toBeLessThan(tolerance.exact_abs_V);
        expect(largestGap(volts, expected(`ngspice_V_${end}`))).toBeLessThan(tolerance.ngspice_abs_V);
      }
      const ratios = frequency.filter((row) => row.line > 1).flatMap((row) => [row.next_db, row.fext_db]);
      const expected = one.points.flatMap((point) => [point.NEXT1_dB, point.FEXT1_dB, point.NEXT2_dB, point.FEXT2_dB]);
      expect(largestGap(ratios, expected)).toBeLessThan(1e-5);
    }
  });

  it("meets mtl_3trace_transient, at its corners too", async () => {
    const one = sharedJson("cases", "mtl_3trace_transient.json");
    const time = { duration_s: 6e-9, points: 121, waveform: { shape: "step", rise_s: 0.2e-9 } };
    const rows = (await tablesOf("crosstalk", { length_m: one.length_m, matrices: matricesOf(one), time })).time.slice(
      6,
    );
    expect(
      largestGap(
        rows.filter((_, at) => at % 6 === 0).map((row) => row.time_s),
        one.t_s,
      ),
    ).toBeLessThan(1e-18);
    const volts = (position) => rows.filter((row) => row.position_m === position).map((row) => row.voltage_v);
    expect(largestGap(volts(0), one.V_near.flat())).toBeLessThan(2e-3);
    expect(largestGap(volts(one.length_m), one.V_far.flat())).toBeLessThan(2e-3);
  });
});

describe("crosstalk", () => {
  it("follows 20 echoes on a mismatched line, as the bounce diagram gives them", async () => {
    const { time } = await tablesOf("crosstalk", {
      length_m: 0.2,
      matrices: { inductance_h_per_m: [[250e-9]], capacitance_f_per_m: [[100e-12]] },
      near_ohm: 2,
      far_ohm: 5000,
      source_v: 3,
      time: { duration_s: 20e-9, points: 401, stations: 3, waveform: { shape: "step", rise_s: 0.3e-9 } },
    });
    const [near, far] = [-48 / 52, 4950 / 5050];
    const ramp = (ns) => Math.min(1, Math.max(0, ns / 0.3));
    const exact = ({ time_s, position_m }, sign) => {
      let sum = 0;
      for (let trip = 0; trip < 11; trip++) {
        const ns = time_s * 1e9 - 2 * trip;
        sum += (near * far) ** trip * (ramp(ns - 5 * position_m) + sign * far * ramp(ns - 2 + 5 * position_m));
      }
      return (3 * 50 * sum) / 52;
    };
    expect(
      largestGap(
        time.map((row) => row.voltage_v),
        time.map((row) => exact(row, 1)),
      ),
    ).toBeLessThan(3 * 4e-3);
    expect(
      largestGap(
        time.map((row) => 50 * row.current_a),
        time.map((row) => exact(row, -1)),
      ),
    ).toBeLessThan(3 * 4e-3);
  });

  it("is causal on lossy lines in mixed media", async () => {
    const losses = { resistance_ohm_per_m: 20, skin_ohm_per_m_sqrt_hz: 1e-3, loss_tangent: 0.02 };
    const time = { duration_s: 1e-9, points: 51, waveform: { shape: "step", rise_s: 0.1e-9 } };
    const far = (await tablesOf("crosstalk", { ...PAIR, ...losses, time })).time.filter((row) => row.position_m > 0);
    const early = far.filter((row) => row.time_s < 0.5e-9).map((row) => row.voltage_v);
    expect(
      largestGap(
        early,
        early.map(() => 0),
      ),
    ).toBeLessThan(1e-6);
    expect(far.at(-2).voltage_v).toBeGreaterThan(0.45);
  });

  it("agrees with the closed forms for a weakly coupled, matched pair", async () => {
    const { frequency } = await tablesOf("crosstalk", { ...PAIR, frequency_hz: [1e8, 4e8, 1.2e9], driven_line: 2 });
    const victim = frequency.filter((row) => row.line === 1);
    expect(
      largestGap(
        victim.map((row) => row.next_db),
        victim.map((row) => row.weak_next_db),
      ),
    ).toBeLessThan(0.2);
    expect(
      largestGap(
        victim.map((row) => row.fext_db),
        victim.map((row) => row.weak_fext_db),
      ),
    ).toBeLessThan(0.2);
    expect([victim[0].next_deg, victim[0].fext_deg].map(Math.sign)).toEqual([1, -1]);
  });

  it("loses 12 dB for each doubling of a wide spacing, and gains it for each doubling of the height", async () => {
    const thin = { length_m: 1, wires: [wire(0), wire(1)], near_ohm: 1e-3, far_ohm: 1e-3 };
    const sweep = { frequency_hz: 1, gap_m: [0.998, 1.998], height_m: [0.01, 0.02] };
    const rows = (await tablesOf("crosstalk", { ...thin, sweep })).sweep;
    expect(rows.map((row) => row.parameter)).toEqual(["height_m", "height_m", "gap_m", "gap_m"]);
    expect(rows[1].next_db - rows[0].next_db).toBeCloseTo(12.04, 1);
    expect(rows[3].next_db - rows[2].next_db).toBeCloseTo(-12.04, 1);
  });

  it("gives in a sweep what it gives for each value alone", async () => {
    const { sweep } = await tablesOf("crosstalk", { ...PAIR, sweep: { eps_r: 2.2, gap_m: 0.001 } });
    const alone = [{ eps_r: 2.2 }, { microstrip: { ...PAIR.microstrip, gap_m: 0.001 } }];
    for (const [at, change] of alone.entries()) {
      const { frequency } = await tablesOf("crosstalk", { ...PAIR, ...change, frequency_hz: 9e8 });
      expect([sweep[at].next_db, sweep[at].fext_deg]).toEqual([frequency[1].next_db, frequency[1].fext_deg]);
    }
  });

  it("warns outside its range", async () => {
    const { warnings } = await runModel("crosstalk", { ...WIRES, wires: [wire(0), wire(0.003)], frequency_hz: 4e9 });
    expect(warnings).toEqual([expect.stringContaining("3 radii"), expect.stringContaining("Above 3000 MHz")]);
  });

  const L = [
    [3e-7, 1e-7],
    [1e-7, 3e-7],
  ];
  const withMatrices = (inductance_h_per_m, capacitance_f_per_m) => ({
    length_m: 1,
    matrices: { inductance_h_per_m, capacitance_f_per_m },
  });
  const step = { shape: "step", rise_s: 1e-9 };
  it.each([
    [{ ...WIRES, wires: [wire(0, { radius_m: -1 })] }, "wires[0].radius_m"],
    [{ ...WIRES, wires: [wire(0), wire(0)] }, "wires[1]: touches wires[0]"],
    [{ ...WIRES, wires: [wire(0, { height_m: 0.001 })] }, "wires[0].height_m"],
    [
      withMatrices(
        [
          [1, 2],
          [2, 1],
        ],
        L,
      ),
      "matrices.inductance_h_per_m: is not positive definite",
    ],
    [
      withMatrices(
        [
          [3, 1],
          [2, 3],
        ],
        L,
      ),
      "matrices.inductance_h_per_m[0][1]: must equal",
    ],
    [withMatrices(L, [[1]]), "matrices.capacitance_f_per_m: must have 2 rows"],
    [withMatrices(L, L), "matrices.capacitance_f_per_m[0][1]: must not be positive"],
    [
      {
        ...WIRES,
        resistance_ohm_per_m: [
          [1, 2],
          [2, 1],
        ],
      },
      "resistance_ohm_per_m: is not positive semi-definite",
    ],
    [{ ...WIRES, far_ohm: [50] }, "far_ohm: must have 2 values"],
    [{ ...WIRES, driven_line: 3 }, "driven_line"],
    [{ ...WIRES, ...PAIR }, "microstrip: cannot be given with wires"],
    [{ length_m: 1 }, "no cross-section"],
    [{ ...PAIR, eps_r: undefined }, "eps_r: is missing"],
    [{ ...PAIR, microstrip: { ...PAIR.microstrip, width_m: 4 } }, "microstrip.width_m"],
    [{ ...WIRES, sweep: { height_m: [0.01, 0.0005] } }, "sweep.height_m: at this value, wires[0].height_m"],
    [
      { ...WIRES, sweep: { eps_r: { from: 1, to: 9 }, frequency_hz: { from: 1, to: 9, points: 20_000 } } },
      /sweep: .* limit/,
    ],
    [{ ...WIRES, time: { duration_s: 1, waveform: step } }, /time.duration_s: .* limit here is \d/],
    [{ ...WIRES, time: { duration_s: 1e-8, points: 10_000, stations: 200, waveform: step } }, /time.points: .* limit/],
  ])("refuses an impossible spec: %#", async (spec, message) => {
    await expect(runModel("crosstalk", spec)).rejects.toThrow(message);
  });
});
