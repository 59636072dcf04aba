import { expect, it } from "vitest";
import { conductorsOfCase, example, expectWithin, tablesOf, THESIS_LINE, wire } from "../physics/fields/support.js";
import { hasShared, sharedJson } from "../support/shared.js";

const run = async (conductors, x_m, loop) => (await tablesOf("induction", { conductors, x_m, loop })).induction;

it("gives 0.12 µV where the thesis claims 0.7 V", async () => {
  const { induction } = await tablesOf("induction", example("induction"));
  expect(1e6 * Math.max(...induction.map((row) => row.emf_v))).toBeCloseTo(0.12, 2);
  for (const row of induction) expect(row.emf_v).toBeLessThanOrEqual(row.emf_bound_v * (1 + 1e-6));
});

it("gives the closed form of a loop beside one wire, and nothing for a loop edge-on to the field", async () => {
  const [upright] = await run([wire()], 0, { length_m: 100, width_m: 4, height_m: 4, tilt_deg: 90 });
  expectWithin(upright.emf_v, 100 * Math.PI * 2e-7 * 196 * 100 * Math.log(14 / 10), 1e-12);
  const [flat] = await run([wire()], 0, { length_m: 100, width_m: 4 });
  expect([flat.emf_v, flat.potential_difference_v]).toEqual([0, 0]);
});

it("is reciprocal between two loops", async () => {
  const pair = (x, height_m, width) =>
    [1, -1].map((side) => wire({ x_m: x + (side * width) / 2, height_m, current_a: side }));
  const [there] = await run(pair(0, 12, 3), 20, { length_m: 1, width_m: 0.5, height_m: 2 });
  const [back] = await run(pair(20, 2, 0.5), 0, { length_m: 1, width_m: 3, height_m: 12 });
  expectWithin(there.emf_v, back.emf_v, 1e-10);
});

it("falls off as the square of the distance", async () => {
  const [near, far] = await run(THESIS_LINE, [3000, 6000], { length_m: 1, width_m: 1 });
  expectWithin(near.emf_v / far.emf_v, 4, 1e-3);
});

it.each([
  ["loop.width_m", { length_m: 1, width_m: -1 }],
  ["loop.height_m", { length_m: 1, width_m: 4, tilt_deg: 90 }],
  ["loop.height_m", { length_m: 1, width_m: 10, height_m: 16 }],
])("refuses an impossible %s", async (key, loop) => {
  await expect(run(THESIS_LINE, 10, loop)).rejects.toMatchObject({ place: { key } });
});

it.skipIf(!hasShared)("gives the recomputed figures of the thesis", async () => {
  const { line } = sharedJson("cases", "thesis_numbers.json");
  const rows = await run(conductorsOfCase(line), line.x_m, { length_m: 0.14, width_m: 0.002, height_m: 1 });
  line.space_potential_V.forEach((potential, at) => expectWithin(rows[at].potential_v, potential, 1e-9));
  // That figure was worked with ω rounded to 314.16.
  expectWithin((rows[0].emf_bound_v * 314.16) / (100 * Math.PI), line.emf_V_in_140mm_by_2mm_loop_at_x0, 1e-9);
});
