// @module-tag full
import { expect, it } from "vitest";
import { expectWithin, tablesOf } from "../physics/fields/support.js";
import { largestGap, peakOf } from "../support/model-tables.js";
import { solverFigures } from "../support/solver-figures.js";

const CREST_V = 150_000 * Math.sqrt(2 / 3);
/** Of 400 Ω, with a wave that takes 100 µs from end to end. */
const LOSSLESS = {
  voltage_kv: 150,
  length_m: 25_000,
  positive_sequence: { inductance_h_per_m: 1.6e-6, capacitance_f_per_m: 1e-11 },
  time: { duration_s: 1e-3, points: 201 },
};
const run = (changes) => tablesOf("surge", { ...LOSSLESS, ...changes });
const traceOf = (rows, position, phase) => rows.filter((row) => row.position_m === position && row.phase === phase);

it.each(["closing", "fault", "lightning"])("meets ngspice's ladder for the event %s", async (name) => {
  const { spec, rows } = solverFigures("surge", name);
  const { time } = await tablesOf("surge", spec);
  const volts = ["A", "B", "C"].flatMap((phase) => traceOf(time, spec.length_m, phase).map((row) => row.voltage_v));
  const amperes = traceOf(time, 0, "A").map((row) => row.current_a);
  const [theirVolts, theirAmperes] = [[0, 1, 2], [3]].map((columns) =>
    columns.flatMap((at) => rows.map((row) => row[at])),
  );
  expect(largestGap(volts, theirVolts) / peakOf(theirVolts)).toBeLessThan(0.01);
  expect(largestGap(amperes, theirAmperes) / peakOf(theirAmperes)).toBeLessThan(0.005);
});

it.each([0, -1])("follows the bounce diagram of an open line that holds %i times the crest", async (trapped) => {
  const { time, peaks } = await run({ closing: { trapped_pu: [trapped, 0, 0], front_s: 1e-5 } });
  const step = (t) => (t > 0 ? (Math.cos(100 * Math.PI * t) - trapped) * -Math.expm1(-t / 1e-5) : 0);
  const rows = traceOf(time, 25_000, "A");
  const exact = rows.map(({ time_s }) =>
    [0, 1, 2, 3, 4].reduce((sum, echo) => sum + 2 * (-1) ** echo * step(time_s - (2 * echo + 1) * 1e-4), trapped),
  );
  expect(
    largestGap(
      rows.map((row) => row.voltage_v / CREST_V),
      exact,
    ) / peakOf(exact),
  ).toBeLessThan(0.01);
  expectWithin(traceOf(peaks, 25_000, "A")[0].voltage_pu, 2 - trapped, 0.01);
});

it("gives a fault the current and the overvoltage of symmetrical components", async () => {
  const short = { length_m: 1000, zero_sequence: { inductance_h_per_m: 4.8e-6, capacitance_f_per_m: 5e-12 } };
  const [x1, phaseV] = [100 * Math.PI * 1.6e-3, 150_000 / Math.sqrt(3)];
  const { sustained } = await run({ ...short, fault: { at_m: 1000 } });
  expectWithin(traceOf(sustained, 0, "A")[0].current_a, (3 * phaseV) / (5 * x1), 1e-4);
  // The earth-fault factor for X0/X1 = k is √3·√(1 + k + k²)/(2 + k).
  expectWithin(traceOf(sustained, 1000, "B")[0].voltage_pu, Math.sqrt(3 * 13) / 5, 1e-4);
  const all = await run({ ...short, fault: { at_m: 1000, phases: "three" } });
  expectWithin(traceOf(all.sustained, 0, "C")[0].current_a, phaseV / x1, 1e-4);
});

it("offsets the current of a fault at the voltage's zero to twice its crest", async () => {
  const fault = { at_m: 0, phases: "three" };
  const { peaks } = await run({ source: { inductance_h: 0.1 }, angle_deg: 0, fault, time: { duration_s: 0.012 } });
  expectWithin(traceOf(peaks, 0, "A")[0].current_a, (2 * CREST_V) / (100 * Math.PI * 0.1), 0.005);
});

it("sends half of a stroke's current each way, delayed and weakened as exp(−Ry/2Z)", async () => {
  const current = { double_exponential: [{ amplitude_a: 1e4, front_s: 2e-7, decay_s: 2e-6 }] };
  const positive_sequence = { ...LOSSLESS.positive_sequence, resistance_ohm_per_m: 0.002 };
  const at_m = [7500, 17_500];
  const { time } = await run({
    voltage_kv: 0,
    positive_sequence,
    lightning: { at_m: 12_500, current },
    at_m,
    time: { duration_s: 3e-5, points: 301 },
  });
  const arriving = (t) =>
    t > 0 ? 5000 * Math.exp((-0.002 * 5000) / 800) * (Math.exp(-t / 2e-6) - Math.exp(-t / 2e-7)) : 0;
  for (const [position, sign] of [
    [7500, -1],
    [17_500, 1],
  ]) {
    // prettier-ignore
    const rows = traceOf(time, position, "A");
    const exact = rows.map((row) => sign * arriving(row.time_s - 2e-5));
    expect(
      largestGap(
        rows.map((row) => row.current_a),
        exact,
      ) / peakOf(exact),
    ).toBeLessThan(0.005);
  }
});

it("warns of constants in the wrong unit, and of time steps that may miss a peak", async () => {
  const positive_sequence = { inductance_h_per_m: 1e-7, capacitance_f_per_m: 1e-11 };
  const { warnings } = await run({ positive_sequence, closing: {}, time: { duration_s: 1e-3, points: 11 } });
  expect(warnings).toEqual([expect.stringContaining("time.points"), expect.stringContaining("faster than light")]);
});

it.each([
  [{}, /no event/],
  [{ closing: {}, fault: { at_m: 1 } }, /fault: cannot be given with closing/],
  [{ fault: { at_m: 30_000 } }, /fault.at_m: must lie on the line/],
  [{ fault: { at_m: 0 } }, /no impedance/],
  [{ closing: {}, at_m: [0, 30_000] }, /at_m: must lie on the line/],
  [{ closing: { trapped_pu: [1, 0, 0] }, load_ohm: 500 }, /drains the charge/],
  [{ closing: {}, time: { duration_s: 100 } }, /time.duration_s: is too long/],
])("refuses %j", async (changes, message) => {
  await expect(run(changes)).rejects.toThrow(message);
});
