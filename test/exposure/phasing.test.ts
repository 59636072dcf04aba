import { expect, it } from "vitest";
import { fillOldRules } from "../../src/domain/old-rule.js";
import { checkExposure } from "../../src/exposure/check.js";
import { describeExposure } from "../../src/exposure/describe.js";
import { linesTable } from "../../src/exposure/lines-table.js";
import { exposureSettings } from "../../src/exposure/settings.js";
import { Network } from "../../src/geo/network.js";
import { CrossSection, lateralProfile } from "../../src/physics/index.js";
import { expectWithin } from "../physics/fields/support.js";
import { exposeAt, lineThrough, northward } from "./support.js";

const LINES = [
  lineThrough("400", northward(), { voltageKv: 400, cables: 6 }),
  lineThrough("150", northward(20_000), { cables: 6 }),
  lineThrough("single", northward(40_000)),
];
const network = Network.of(LINES);
const phasingsOf = (settings) => linesTable(network, exposureSettings.parse(settings)).rows.map((row) => row.phasing);
const notesOf = (settings, line = 0) => describeExposure(network, exposureSettings.parse(settings), [line]);
const at100 = (design) => design.profile.find((row) => row.offset_m === 100);

it("takes the phasing from an override, else from the setting, else from the voltage", () => {
  expect(phasingsOf({})).toEqual(["transposed", "untransposed", null]);
  expect(phasingsOf({ phasing: "transposed" })).toEqual(["transposed", "transposed", null]);
  const overrides = [{ match: { id: "400" }, phasing: "untransposed" }];
  expect(phasingsOf({ phasing: "transposed", overrides })).toEqual(["untransposed", "transposed", null]);
});

it("reads a manifest with neither setting by the old rules", () => {
  expect(fillOldRules(exposureSettings, {})).toEqual({ phasing: "untransposed", gap_errors: "two_bits" });
});

it("warns of a phasing that no line can take", () => {
  const settings = exposureSettings.parse({ overrides: [{ match: { id: "single" }, phasing: "transposed" }] });
  expect(checkExposure(network, settings)).toEqual([expect.stringContaining("phasing has no effect")]);
});

it("lets B at the samples fall as the cube of distance if transposed, and as the square if not", () => {
  const fall = (phasing) => {
    const { b_ut } = exposeAt(LINES.slice(0, 1), [[250, 90], [500, 90]], { settings: { phasing } }); // prettier-ignore
    return Math.log2(b_ut[0] / b_ut[1]);
  };
  expect(fall("transposed")).toBeCloseTo(3, 1);
  expect(fall("untransposed")).toBeCloseTo(2, 1);
});

it("comes within National Grid's figures for 400 kV lines at their loads", () => {
  // From emfs.info: transposed at 400 and 600 A, B at 100 m is 0.084 µT for the design L2 and 0.119 µT for L6.
  const conductors = notesOf({}).designs[0].conductors.map((one) => ({
    ...one,
    current_a: one.voltage_kv > 0 ? (one.x_m < 0 ? 400 : 600) : 0,
  }));
  const [{ b_ut }] = lateralProfile(new CrossSection(conductors), [100], 1);
  expect(b_ut).toBeGreaterThan(0.084);
  expect(b_ut).toBeLessThan(0.119);
});

it("spans both phasings, from a quarter to three times the current", () => {
  const [turned, plain] = ["transposed", "untransposed"].map((phasing) => notesOf({ phasing }).designs[0]);
  expect(turned.spread).toEqual(plain.spread);
  expect(turned.spread).toMatchObject({ light_current_a: 200, heavy_current_a: 2400 });
  const { at_100_m: far, peak } = turned.spread;
  expectWithin(at100(plain).b_ut, 0.48, 0.02);
  expectWithin(far.b_high_ut, 3 * at100(plain).b_ut, 0.01);
  expectWithin(far.b_low_ut, at100(turned).b_ut / 4, 0.01);
  expect([peak.e_low_v_per_m, peak.e_high_v_per_m]).toEqual([turned.peak_e_v_per_m, plain.peak_e_v_per_m]);
});

it("notes a gradient outside the range of the corona formula, and no other", () => {
  expect(notesOf({}, 2).caveats).toEqual([expect.stringMatching(/12 to 20 kV\/cm.*11\.4/)]);
  expect(notesOf({}, 0).caveats).toEqual([]);
});
