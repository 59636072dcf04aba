import { expect, it } from "vitest";
import { runModel } from "../../src/pipeline/run-model.js";
import { largestGap, partsOf, peakOf, tablesOf } from "../support/model-tables.js";
import { solverFigures } from "../support/solver-figures.js";

const wire = (x_m, height_m = 10) => ({ x_m, height_m, radius_m: 0.01 });

it.each([
  ["wires", 0.8, 0.13],
  ["strips", 0.05, 0.005],
])("meets the solver's end voltages for %s, to %f dB", async (name, decibels, share) => {
  const { spec, rows } = solverFigures("coupling", name);
  const { frequency } = await tablesOf("coupling", spec);
  expect(frequency.map((row) => [row.frequency_hz, row.line])).toEqual(rows.map((row) => row.slice(0, 2)));
  for (const [at, row] of frequency.entries()) {
    for (const [end, expected] of [
      ["near", rows[at].slice(2, 4)],
      ["far", rows[at].slice(4)],
    ]) {
      // prettier-ignore
      const size = Math.hypot(...expected);
      expect(Math.abs(20 * Math.log10(row[`${end}_v`] / size))).toBeLessThan(decibels);
      expect(largestGap(partsOf(row[`${end}_v`], row[`${end}_deg`]), expected) / size).toBeLessThan(share);
    }
  }
});

it("gives two wires that are lit alike the voltage of one of their equivalent radius, over a lossy ground too", async () => {
  // The stroke lies on the wires' own axis, and each of the pair carries half of the current.
  const lightning = { offset_m: 0, along_m: -100, ground: { conductivity_s_per_m: 0.001 } };
  const common = { length_m: 300, lightning, frequency_hz: [1e4, 3e5] };
  const pair = await tablesOf("coupling", { ...common, wires: [wire(-0.2), wire(0.2)], near_ohm: 200, far_ohm: 2000 });
  const one = await tablesOf("coupling", {
    ...common,
    wire: { height_m: 10, radius_m: Math.sqrt(0.004) },
    near_ohm: 100,
    far_ohm: 1000,
  });
  for (const [at, row] of pair.frequency.entries()) {
    expect(row.far_v / one.frequency[Math.floor(at / 2)].far_v).toBeCloseTo(1, 3);
  }
});

it("gives wires far apart what each gets alone, at its own distance from the stroke and in its own time", async () => {
  const current = { double_exponential: [{ amplitude_a: 1e4, front_s: 2e-6, decay_s: 5e-5 }] };
  const common = { length_m: 200, near_ohm: 400, far_ohm: 400, time: { duration_s: 4e-6, points: 41 } };
  const stepM = 299_792_458 * 1e-7;
  const both = await tablesOf("coupling", {
    ...common,
    wires: [wire(0, 5), wire(-10 * stepM, 5)],
    lightning: { offset_m: 300, current },
  });
  const alone = await tablesOf("coupling", {
    ...common,
    wire: { height_m: 5, radius_m: 0.01 },
    lightning: { offset_m: 300 + 10 * stepM, current },
  });
  const nearVolts = (rows, line) =>
    rows.filter((row) => row.line === line && row.position_m === 0).map((row) => row.voltage_v);
  const expected = [...Array(10).fill(0), ...nearVolts(alone.time, 1).slice(0, -10)];
  expect(largestGap(nearVolts(both.time, 2), expected) / peakOf(expected)).toBeLessThan(0.002);
});

it.each([
  [{ wires: [wire(0), wire(0.01)] }, /wires\[1\]: touches wires\[0\]/],
  [{ wires: [wire(0), wire(1)], far_ohm: [1, 2, 3] }, /far_ohm: must have 2 values/],
  [{ microstrip: { count: 2, width_m: 0.004, height_m: 0.002, eps_r: 2 } }, /microstrip.gap_m: is missing/],
  [{ wires: [wire(0)], wire: { height_m: 1, radius_m: 0.1 } }, /cannot be given with wire/],
])("refuses %j", async (section, message) => {
  await expect(runModel("coupling", { length_m: 1, plane_wave: {}, frequency_hz: 1e6, ...section })).rejects.toThrow(
    message,
  );
});
