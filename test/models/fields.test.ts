import { join } from "node:path";
import { expect, it } from "vitest";
import { example, expectWithin, tablesOf, THESIS_LINE, wire } from "../physics/fields/support.js";
import { scratch } from "../support/scratch.js";

const run = (changes) => tablesOf("fields", { x_m: [0], conductors: THESIS_LINE, ...changes });

it("gives the profile, limits, map and lengthwise field of the example", async () => {
  const { profile, limits, map, lengthwise } = await tablesOf("fields", example("fields"));
  expect(Object.keys(profile[0])).toEqual(["x_m", "b_ut", "b_max_ut", "e_v_per_m", "e_max_v_per_m"]);
  expect(limits[0]).toMatchObject({ b_share_pct: expect.closeTo(1.383, 3), e_share_pct: expect.closeTo(11, 1) });
  expect(map.filter((node) => Number.isNaN(node.b_ut)).map((node) => node.x_m)).toEqual([-5, 0, 5]);
  expect(map.filter((node) => node.height_m === 1).map((node) => node.b_ut)).toEqual(profile.map((row) => row.b_ut));
  expect(Math.max(...lengthwise.map((row) => row.e_lengthwise_v_per_m))).toBeLessThan(0.005);
});

it("maps the ground under a route, and finds the current behind the readings", async () => {
  const { plan, fit, residuals } = await tablesOf("fields", example("fields-spans"));
  const under = (y) => plan.find((node) => node.x_m === 0 && node.y_m === y).b_ut;
  expectWithin(under(-170), 1.383, 0.015);
  expect(under(-350)).toBeLessThan(0.7);
  expect(residuals[0]).toMatchObject({ quantity: "b_ut", measured: 1.26, residual: expect.closeTo(-0.123, 3) });
  expectWithin(fit[0].best_scale, 178 / 196, 0.005);
});

it("warns of an assumed bundle and of a frequency with no limits", async () => {
  const { warnings, limits } = await run({ conductors: [wire({ subconductors: 2 })], frequency_hz: 16.7 });
  expect(warnings).toEqual([expect.stringContaining("ICNIRP"), expect.stringContaining("bundle_diameter_m")]);
  expect(limits).toBeUndefined();
});

it.each([
  ["conductors[0].diameter_m", { conductors: [wire({ diameter_m: -0.01 })] }],
  ["conductors[1].x_m", { conductors: [wire(), wire({ x_m: 0.02 })] }],
  ["conductors[0].height_m", { conductors: [wire({ height_m: 0 })] }],
  ["conductors[0].bundle_diameter_m", { conductors: [wire({ subconductors: 4, bundle_diameter_m: 0.03 })] }],
  ["conductors[0].voltage_kv", { conductors: [wire({ voltage_kv: 150_000 })] }],
  ["conductors", { conductors: [] }],
  ["probe_height_m", { probe_height_m: 16 }],
  ["probe_height_m", { probe_height_m: -1 }],
  ["plan", { plan: { y_m: 0 } }],
  ["plan.route.towers_m[1]", { plan: { y_m: 0, route: { towers_m: [[1, 2], [1, 2]] } } }], // prettier-ignore
  ["map_height_m", { x_m: { from: 0, to: 9, points: 999 }, map_height_m: { from: 0, to: 9, points: 999 } }],
])("refuses a spec with an impossible %s", async (key, changes) => {
  await expect(run(changes)).rejects.toMatchObject({ name: "InputError", place: { key } });
});

it.each([
  ["x_m,b_ut\n0,-999\n", /negative b_ut in reading 1/],
  ["x_m,height_m\n0,1\n", /holds no reading/],
])("refuses the readings %j", async (text, message) => {
  const readings_csv = join(scratch({ "readings.csv": text }), "readings.csv");
  await expect(run({ readings_csv })).rejects.toThrow(message);
});
