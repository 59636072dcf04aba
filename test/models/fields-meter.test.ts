import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { example, expectWithin, tablesOf, THESIS_LINE, wire } from "../physics/fields/support.js";
import { scratch } from "../support/scratch.js";

const readings = (text) => join(scratch({ "readings.csv": text }), "readings.csv");

it("gives the components and the direction of one wire's fields", async () => {
  const [row] = (await tablesOf("fields", { conductors: [wire()], x_m: 20, probe_height_m: 1 })).components;
  const chargeV = 150_000 / Math.sqrt(3) / Math.log(32 / 0.013);
  const [toWire, toImage] = [20 ** 2 + 15 ** 2, 20 ** 2 + 17 ** 2];
  expectWithin(row.b_x_ut, (0.2 * 196 * 15) / toWire, 1e-12);
  expectWithin(row.b_z_ut, (0.2 * 196 * 20) / toWire, 1e-12);
  expectWithin(row.e_x_v_per_m, chargeV * (20 / toWire - 20 / toImage), 1e-12);
  expectWithin(row.e_z_v_per_m, chargeV * (15 / toWire + 17 / toImage), 1e-12);
  // B is square to the ray from the wire, and E points down and outwards.
  expectWithin(row.b_tilt_deg, (Math.atan(15 / 20) * 180) / Math.PI, 1e-12);
  expectWithin(row.e_tilt_deg, (-Math.atan(row.e_x_v_per_m / row.e_z_v_per_m) * 180) / Math.PI, 1e-12);
});

it("turns the components with a line that runs along x", async () => {
  const plan = { y_m: 12, route: { towers_m: [[-20_000, 0], [20_000, 0]] } }; // prettier-ignore
  const turned = await tablesOf("fields", { conductors: THESIS_LINE, x_m: 12, plan });
  const [[inPlan], [across]] = [turned.plan, turned.components];
  expectWithin(inPlan.b_y_ut, across.b_x_ut, 1e-4);
  expectWithin(inPlan.b_z_ut, across.b_z_ut, 1e-4);
  expectWithin(inPlan.e_y_v_per_m, across.e_x_v_per_m, 1e-4);
  expectWithin(inPlan.e_z_v_per_m, across.e_z_v_per_m, 1e-4);
  expect(inPlan.b_x_ut).toBeCloseTo(0, 9);
});

it("compares a reading with the wires' height at its place along the span", async () => {
  const route = { sag_m: 8, towers_m: [-2, -1, 0, 1, 2].map((tower) => [0, 4000 * tower]) };
  const readings_csv = readings("x (m),y (m),Bx (µT)\n0,0,1\n0,1000,1\n0,2000,1\n0,,1\n");
  const { residuals } = await tablesOf("fields", {
    conductors: [wire()],
    x_m: 0,
    plan: { y_m: 0, route },
    readings_csv,
  });
  expect(residuals.map((row) => row.y_m)).toEqual([0, 1000, 2000, NaN]);
  // On spans this long the wire is all but straight overhead, at the height of its parabola.
  [24, 18, 16, 16].forEach((height, at) => expectWithin(residuals[at].computed, (0.2 * 196) / (height - 1), 0.01));
});

it("leaves a reading of E beside a tower out of the fit, and finds the current behind the rest", async () => {
  const { fit, residuals, warnings } = await tablesOf("fields", example("fields-towers"));
  expect(residuals.filter((row) => row.shielded)).toMatchObject([{ quantity: "e_z_v_per_m", x_m: 0, y_m: 350 }]);
  expect(fit).toMatchObject([
    { quantity: "b_z_ut", readings: 8, best_scale: expect.closeTo(178 / 196, 2) },
    { quantity: "e_z_v_per_m", readings: 7, best_scale: expect.closeTo(1, 2) },
  ]);
  expect(warnings).toEqual([expect.stringContaining("A tower shields E")]);
});

it("refuses a component in another unit, and passes over a column that is none", async () => {
  const run = (text) => tablesOf("fields", { conductors: THESIS_LINE, x_m: 0, readings_csv: readings(text) });
  await expect(run("x_m,b_ut,Bz (mG)\n0,1,10\n")).rejects.toThrow(/has no column b_z_ut \(found "Bz \(mG\)"\)/);
  expect((await run("x_m,b_ut,b_max_ut\n0,1,1\n")).residuals).toHaveLength(1);
});

it("gives the double circuit of the example the far field of two dipoles in step", async () => {
  const { conductors } = parse(readFileSync(example("fields-double"), "utf8"));
  const [far] = (await tablesOf("fields", { conductors, x_m: 2000 })).profile;
  expectWithin(far.b_ut, (2 * 0.2 * 196 * Math.sqrt(3) * 4.5) / 2000 ** 2, 1e-3);
});
