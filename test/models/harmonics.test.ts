import { join } from "node:path";
import { expect, it } from "vitest";
import { seededRandom } from "../../src/domain/random.js";
import { example, expectWithin, tablesOf } from "../physics/fields/support.js";
import { scratch } from "../support/scratch.js";
import { hasShared, sharedJson } from "../support/shared.js";

const run = (spec) => tablesOf("harmonics", spec);
const sampled = (count, sample_rate_hz, signal) => ({
  sample_rate_hz,
  values: Array.from({ length: count }, (_, index) => signal(index / sample_rate_hz)),
});
const tone = (hz, rms, degrees, t) => Math.SQRT2 * rms * Math.cos(2 * Math.PI * (hz * t + degrees / 360));
const mixed = (t) => 0.5 + tone(50, 4, 30, t) + tone(250, 3, -70, t);

it("gives the thesis's printed table, and the fifth harmonic 33 Hz from the frame rate", async () => {
  const { distortion, spectrum } = await run(example("harmonics"));
  const printed = { rms: 0.982, harmonic_rms: 0.9213, thd: 2.71, td: 0.94, current_a: 24.55 };
  for (const [column, value] of Object.entries(printed)) expect(distortion[0][column]).toBeCloseTo(value, 2);
  expect(spectrum[2]).toMatchObject({ frequency_hz: 250, frame_offset_hz: expect.closeTo(33.33, 2) });
  expect(spectrum[5].frame_multiple_offset_hz).toBe(-100);
});

it.skipIf(!hasShared)("gives the recomputed figures of the thesis", async () => {
  const given = sharedJson("cases", "thesis_numbers.json").harmonics;
  const spectrum = given.orders.map((order, at) => ({ order, rms: given.per_unit[at] }));
  const [row] = (await run({ spectrum, base_a: given.base_A })).distortion;
  const columns = { rms: "A_eff", harmonic_rms: "A_harmonic", thd: "THD", td: "TD", current_a: "I_eff_A" };
  for (const [column, key] of Object.entries(columns)) expectWithin(row[column], given[key], 1e-12);
});

it("adds the third harmonic's fields, so they fall as 1/x where the others fall as 1/x²", async () => {
  const { fields } = await run(example("harmonics"));
  const b = (order, x) => fields.find((row) => row.order === order && row.x_m === x).b_ut;
  expectWithin(b(3, 100), (0.2 * 3 * 23) / Math.hypot(100, 7), 1e-3);
  expectWithin(b(5, 100), (0.2 * 0.975 * Math.sqrt(3) * 1.2) / (100 ** 2 + 7 ** 2), 1e-3);
});

it("recovers a waveform that is no whole number of cycles", async () => {
  const { distortion, spectrum, warnings } = await run({ waveform: sampled(171, 3210, mixed) });
  const expected = { rms: 5, thd: 0.75, td: 0.6, dc: 0.5, residual_rms: 0 };
  for (const [column, value] of Object.entries(expected)) expect(distortion[0][column]).toBeCloseTo(value, 5);
  expect([spectrum[0].phase_deg, spectrum[4].phase_deg]).toEqual([expect.closeTo(30, 8), expect.closeTo(-70, 8)]);
  expect(spectrum).toHaveLength(31);
  expect(warnings).toEqual([]);
});

it("reads unevenly spaced samples from a file", async () => {
  const times = Array.from({ length: 300 }, (_, index) => 7 + (index + 0.3 * Math.sin(index)) / 5000);
  const text = ["time_s,value", ...times.map((t) => `${t},${mixed(t)}`)].join("\n");
  const waveform_csv = join(scratch({ "wave.csv": text }), "wave.csv");
  expect((await run({ waveform_csv })).distortion[0].thd).toBeCloseTo(0.75, 8);
});

it("gives a square wave its THD of √(π²/8 − 1)", async () => {
  const waveform = sampled(4000, 200_000, (t) => (t < 0.01 ? 1 : -1));
  const [{ harmonic_rms, residual_rms, fundamental_rms }] = (await run({ waveform })).distortion;
  expectWithin(Math.hypot(harmonic_rms, residual_rms) / fundamental_rms, Math.sqrt(Math.PI ** 2 / 8 - 1), 1e-5);
});

it.each([
  [49.95, 50, 5000],
  [50.2, 50, 60_000],
  [47, 50, 1000],
  [52, 50, 190],
  [59.9, 60, 3000],
])(
  "finds mains at %f Hz for a nominal %f, in %i samples with a strong third harmonic",
  async (hz, frequency_hz, count) => {
    const waveform = sampled(
      count,
      5000,
      (t) => 0.2 + tone(hz, 1, 40, t) + tone(3 * hz, 2, 10, t) + tone(11 * hz, 0.5, 0, t),
    );
    const { distortion, warnings } = await run({ waveform, frequency_hz, max_order: 13 });
    expect(distortion[0].frequency_hz).toBeCloseTo(hz, 4);
    expect(distortion[0].thd).toBeCloseTo(Math.hypot(2, 0.5), 4);
    expect(warnings).toEqual([]);
  },
);

it("finds the fundamental in noise, and keeps the nominal one if told to", async () => {
  const random = seededRandom(3);
  const waveform = sampled(5000, 5000, (t) => tone(50.1, 1, 0, t) + tone(250.5, 0.2, 0, t) + random.uniform() - 0.5);
  expect((await run({ waveform })).distortion[0].frequency_hz).toBeCloseTo(50.1, 1);
  expectWithin((await run({ waveform })).spectrum[4].rms, 0.2, 0.05);
  expect((await run({ waveform, find_fundamental: false })).distortion[0].frequency_hz).toBe(50);
});

it("warns where the fundamental is not the stated one", async () => {
  const { warnings } = await run({ waveform: sampled(450, 5000, (t) => tone(60, 1, 0, t)) });
  expect(warnings).toEqual([expect.stringContaining("Check frequency_hz")]);
});

it("finds no unbalance in a balanced system, and a half of each kind with one phase open", async () => {
  const phases = (c) => [0, -120, 120].map((phase_deg, at) => ({ rms: at === 2 ? c : 9, phase_deg }));
  const sizes = async (c) => (await run({ phases: phases(c) })).unbalance.map((row) => row.rms);
  expect(await sizes(9)).toEqual([9, 0, 0].map((rms) => expect.closeTo(rms, 12)));
  expect(await sizes(0)).toEqual([6, 3, 3].map((rms) => expect.closeTo(rms, 12)));
});

const first = { order: 1, rms: 1 };
it.each([
  ["spectrum", {}],
  ["spectrum", { spectrum: [{ order: 3, rms: 1 }] }],
  ["spectrum[1].order", { spectrum: [first, first] }],
  ["spectrum[1].rms", { spectrum: [first, { order: 2, rms: -1 }] }],
  ["waveform", { spectrum: [first], waveform: sampled(100, 1000, mixed) }],
  ["waveform", { waveform: sampled(10, 1000, mixed) }],
  ["waveform", { waveform: sampled(100, 100, mixed) }],
  ["waveform", { waveform: sampled(100, 1000, () => 1) }],
])("refuses an impossible %s", async (key, spec) => {
  await expect(run(spec)).rejects.toMatchObject({ place: { key } });
});
