// @module-tag full
import { describe, expect, it } from "vitest";
import { arrayPattern, modePattern, patchCavity } from "../../src/physics/index.js";
import { example, expectWithin, tablesOf } from "../physics/fields/support.js";
import { solverFigures } from "../support/solver-figures.js";

const C0 = 299_792_458;
const THESIS = { length_m: 0.0855, width_m: 0.08, height_m: 0.025, eps_r: 2.55 };
/** In air and very thin, so that it is half a wavelength long and has no fringe. */
const IDEAL = { lengthM: 0.5, widthM: 0.4, heightM: 1e-6, epsR: 1 };

/** The peak of resistance between two frequencies, from rows of MHz, resistance and reactance. */
function peakOf(rows, fromMhz, toMhz) {
  const top = rows.filter(([mhz]) => mhz >= fromMhz && mhz <= toMhz).reduce((a, b) => (b[1] > a[1] ? b : a));
  const halfway = (direction) => {
    let at = rows.indexOf(top);
    while (rows[at + direction][1] > top[1] / 2) at += direction;
    const [inside, outside] = [rows[at], rows[at + direction]];
    const share = (inside[1] - top[1] / 2) / (inside[1] - outside[1]);
    return inside.map((value, column) => value + share * (outside[column] - value));
  };
  const [low, high] = [halfway(-1), halfway(1)];
  const mhz = (low[0] + high[0]) / 2;
  return { mhz, ohms: top[1], quality: mhz / (high[0] - low[0]), reactance: (low[2] + high[2]) / 2 };
}

const solved = {};
const againstOpenEms = (name) => (solved[name] ??= solve(name));

async function solve(name) {
  const { spec, rows } = solverFigures("patch", name);
  const tables = await tablesOf("antenna", { ...spec, frequency_hz: rows.map(([mhz]) => mhz * 1e6) });
  const ours = tables.match.map((row) => [row.frequency_hz / 1e6, row.resistance_ohm, row.reactance_ohm]);
  return { ...tables, ours, theirs: rows };
}

describe("against openEMS", () => {
  it.each(["thin", "thin-slot-along", "thin-slot-across", "thin-window", "medium"])(
    "gives the first two resonances of %s",
    async (name) => {
      const { ours, theirs } = await againstOpenEms(name);
      for (const band of [
        [700, 1000],
        [1300, 1570],
      ]) {
        // prettier-ignore
        const [found, expected] = [peakOf(ours, ...band), peakOf(theirs, ...band)];
        expectWithin(found.mhz, expected.mhz, 0.02);
        expectWithin(found.ohms, expected.ohms, 0.25);
        expectWithin(found.quality, expected.quality, 0.15);
        expectWithin(found.reactance, expected.reactance, 0, 10);
      }
    },
  );

  it.each([
    ["thin-slot-along", 0.01],
    ["thin-slot-across", 0.01],
    ["thin-window", 0.025],
  ])("lowers the dominant mode as far as the slot of %s does", async (name, tolerance) => {
    const [plain, slotted] = [await againstOpenEms("thin"), await againstOpenEms(name)];
    const shift = (side) => peakOf(slotted[side], 700, 1000).mhz / peakOf(plain[side], 700, 1000).mhz;
    expectWithin(shift("ours"), shift("theirs"), 0, tolerance);
  });

  it.each(["thesis", "thesis-1", "thesis-2"])("comes near %s, and claims no match beyond its range", async (name) => {
    const { ours, theirs, bands, modes, warnings } = await againstOpenEms(name);
    const topOf = (rows) => rows.filter(([mhz]) => mhz < 1000).reduce((a, b) => (b[1] > a[1] ? b : a));
    expectWithin(topOf(ours)[0], topOf(theirs)[0], 0.04);
    expectWithin(topOf(ours)[1], topOf(theirs)[1], 0.3);
    expectWithin(topOf(ours)[2], topOf(theirs)[2], 0.25);
    expect(bands).toEqual([]);
    expect(modes.every((mode) => !mode.within_range)).toBe(true);
    expect(warnings[0]).toMatch(/^Above 600 MHz .* thick/);
  });
});

describe("against closed forms", () => {
  const cavity = patchCavity(IDEAL);
  const modeOf = (m, n) => cavity.modes.find((mode) => mode.m === m && mode.n === n);

  it("has the modes of a plain cavity", () => {
    for (const [m, n] of [
      [1, 0],
      [2, 0],
      [0, 2],
      [1, 2],
      [3, 0],
    ]) {
      // prettier-ignore
      expectWithin(modeOf(m, n).frequencyHz, (C0 / 2) * Math.hypot(m / 0.5, n / 0.4), 0.01);
    }
  });

  it("has the Q and the surface wave of a short horizontal dipole, for a small patch on a thin substrate", () => {
    const patch = { lengthM: 0.01, widthM: 0.01, heightM: 1e-6, epsR: 100 };
    const { quality, radiation, frequencyHz } = patchCavity(patch).dominant;
    const thickness = (patch.heightM * frequencyHz) / C0;
    const c1 = 1 - 1 / 100 + 0.4 / 100 ** 2;
    expectWithin(quality, ((3 / 16) * 100) / (c1 * thickness), 0.02);
    expectWithin(radiation.surfaceW / radiation.spaceW, (1.5 * Math.PI ** 2 * thickness * 0.99 ** 3) / c1, 0.02);
  });

  it("steers a row of patches as the closed form for two radiating edges does", () => {
    const array = { elements: 16, gapM: 0.1, phaseStepRad: Math.PI / 2 };
    const { directivity, peakTiltRad } = modePattern(IDEAL, cavity.dominant, array);
    expectWithin(peakTiltRad, Math.PI / 6, 0.02);
    expectWithin(directivity(peakTiltRad, 0), arrayPattern(IDEAL, array)(peakTiltRad, 0), 0.15);
  });

  it.each([
    [1, 0],
    [2, 0],
    [0, 2],
    [1, 2],
  ])("gives TM%i%i the pattern of the currents round its edge", (m, n) => {
    // prettier-ignore
    const k = (2 * Math.PI * modeOf(m, n).frequencyHz) / C0;
    // With no substrate, the currents round the edge of cos(mπx/L)·cos(nπy/W) have a transform in closed form.
    const side = (order, size, along) =>
      Math.sin((along * size + order * Math.PI) / 2) / (along ** 2 - ((order * Math.PI) / size) ** 2);
    const power = (tilt, around) => {
      const [kx, ky] = [k * Math.cos(tilt) * Math.sin(around), k * Math.sin(tilt)];
      const [px, py] = [(m * Math.PI) / 0.5, (n * Math.PI) / 0.4];
      const mx = kx * (ky ** 2 - py ** 2);
      const my = -ky * (kx ** 2 - px ** 2);
      return (side(m, 0.5, kx) * side(n, 0.4, ky)) ** 2 * (mx ** 2 + my ** 2 - ((mx * kx + my * ky) / k) ** 2);
    };
    const { directivity } = modePattern(IDEAL, modeOf(m, n), { elements: 1, gapM: 1, phaseStepRad: 0 });
    const angles = Array.from({ length: 90 }, (_, step) => ((step + 0.5) / 90 - 0.5) * Math.PI);
    const total =
      angles.reduce(
        (sum, tilt) => sum + angles.reduce((ring, around) => ring + power(tilt, around), 0) * Math.cos(tilt),
        0,
      ) *
      (Math.PI / 90) ** 2;
    for (const [tilt, around] of [
      [0.1, 0.2],
      [0.6, 0.1],
      [0.2, -0.8],
      [-0.7, 0.7],
    ]) {
      // prettier-ignore
      expectWithin(directivity(tilt, around), (4 * Math.PI * power(tilt, around)) / total, 0.02, 0.02);
    }
  });

  it.each([1e-3, 1e-6])("has the bandwidth of a resonator of its Q on a substrate of %f m", async (height_m) => {
    const { bands, modes } = await tablesOf("antenna", {
      length_m: 0.5,
      width_m: 0.4,
      height_m,
      eps_r: 1,
      match_db: 20 * Math.log10(1 / 3),
    });
    expectWithin(modes[0].resistance_ohm, 50, 1e-6);
    expectWithin(bands[0].bandwidth_pct, 100 / (modes[0].quality * Math.SQRT2), 0.01);
    expectWithin(modes[0].matched_bandwidth_pct, bands[0].bandwidth_pct, 0.01);
  });

  it("adds the loss tangent to 1/Q", () => {
    expectWithin(1 / patchCavity(IDEAL, undefined, 0.01).dominant.quality, 0.01 + 1 / cavity.dominant.quality, 1e-9);
  });
});

it.each([THESIS, example("antenna")])(
  "claims no match for the thesis's patch, whose probe is too inductive: %#",
  async (spec) => {
    const { match, bands, warnings } = await tablesOf("antenna", spec);
    expect(Math.min(...match.map((row) => row.s11_db))).toBeGreaterThan(-10);
    expect(bands).toEqual([]);
    expect(warnings.at(-1)).toMatch(/nowhere below -10 dB.*reactance/);
  },
);

it("moves a feed out of the slot, and says so", async () => {
  const slot = { start_m: 0.02, length_m: 0.04, width_m: 0.004 };
  const { warnings } = await tablesOf("antenna", { ...THESIS, slot, feed_inset_m: 0.03 });
  expect(warnings[0]).toMatch(/lies in the slot.* 0.01937 m/);
});

it.each([
  { length_m: 100, width_m: 0.02, height_m: 1e-6, eps_r: 100 },
  { length_m: 1e-3, width_m: 0.05, height_m: 1, eps_r: 1, feed_inset_m: 1e-3 },
  { ...THESIS, height_m: 1e-6, slot: { start_m: 1e-6, length_m: 0.0854, width_m: 0.07999 } },
  { ...THESIS, slot: { start_m: 0.04, length_m: 1e-6, width_m: 1e-6 } },
])("gives numbers for the odd shape %j", async (spec) => {
  const { match, modes } = await tablesOf("antenna", spec);
  expect([...match.map((row) => row.s11_db), ...modes.map((row) => row.gain_dbi)].every(Number.isFinite)).toBe(true);
});
