import { describe, expect, it } from "vitest";
import { arrayPattern, patchAdmittanceS, patchResonanceHz } from "../../src/physics/index.js";
import { runModel } from "../../src/pipeline/run-model.js";
import { tablesOf } from "../support/model-tables.js";
import { hasShared, sharedJson } from "../support/shared.js";

const C0 = 299_792_458;
const THESIS = { length_m: 0.0855, width_m: 0.08, height_m: 0.025, eps_r: 2.55 };
/** In air and very thin, so that it is half a wavelength long and has no fringe. */
const IDEAL = { length_m: 0.5, width_m: 0.4, height_m: 1e-6, eps_r: 1 };

describe("antenna", () => {
  it.skipIf(!hasShared)("meets the patch of thesis_numbers", { tags: "full" }, async () => {
    const { patch } = sharedJson("cases", "thesis_numbers.json");
    const spec = { length_m: patch.L_m, width_m: patch.W_m, height_m: patch.h_m, eps_r: patch.eps_r };
    const [dominant] = (await tablesOf("antenna", spec)).resonances;
    expect(dominant.eps_eff).toBeCloseTo(patch.eps_eff, 12);
    expect(dominant.edge_extension_m).toBeCloseTo(patch.deltaL_m, 12);
    expect(dominant.frequency_hz).toBeCloseTo(patch.f10_Hz, 2);
    const [printed] = (await tablesOf("antenna", { ...spec, eps_r: 2.6 })).resonances;
    expect(printed.frequency_hz).toBeCloseTo(patch.f10_Hz_with_eps_r_2p6, 2);
    expect(printed.frequency_hz / patch.printed_Hz).toBeCloseTo(1, 3);
  });

  it("has the modes of a plain cavity, and a half wave along each sub-cavity", async () => {
    const { resonances } = await tablesOf("antenna", {
      ...IDEAL,
      slot: { start_m: 0.25, length_m: 0.2, width_m: 0.1 },
    });
    const halfWaves = Object.fromEntries(
      resonances.map((row) => [`${row.cavity} ${row.mode}`, (2 * row.frequency_hz) / C0]),
    );
    const expected = {
      "main TM10": 2,
      "main TM01": 2.5,
      "main TM21": Math.hypot(4, 2.5),
      "A TM10": 4,
      "B TM10": 5,
      "C TM10": 5,
      "D TM10": 20,
    };
    for (const [name, value] of Object.entries(expected)) expect(halfWaves[name], name).toBeCloseTo(value, 2);
    expect(resonances.find((row) => row.cavity === "B").width_m).toBeCloseTo(0.15, 12);
  });

  it("shows the two edges' conductance at resonance, rising as 1/cos² with the inset", () => {
    const patch = { lengthM: 0.5, widthM: 0.4, heightM: 1e-6, epsR: 1 };
    const edges = (2 * 0.4 ** 2) / 90;
    const at = (insetM) => patchAdmittanceS(patch, insetM, patchResonanceHz(patch));
    expect(at(0).re / edges).toBeCloseTo(1, 4);
    expect(at(0).im / edges).toBeCloseTo(0, 4);
    expect(at(0.5 / 3).re / edges).toBeCloseTo(4, 3);
  });

  it("is passive at every frequency", async () => {
    const { match } = await tablesOf("antenna", { ...THESIS, frequency_hz: { from: 50, to: 6e9, points: 999 } });
    expect(match.every((row) => row.s11_db <= 1e-12 && row.conductance_s >= 0)).toBe(true);
  });

  it("has the directivity of a short slot over a ground plane, 3, when the patch is tiny", () => {
    const pattern = arrayPattern(
      { lengthM: 1, widthM: 1, heightM: 1e-3, epsR: 1e6 },
      { elements: 1, gapM: 1, phaseStepRad: 0 },
    );
    expect(pattern(0, 0)).toBeCloseTo(3, 4);
    expect(pattern(Math.PI / 3, 0.5)).toBeCloseTo(0.75, 4);
  });

  it("has the beam of a uniform array: side lobes, width, gain and steering", { tags: "full" }, async () => {
    const long = { ...IDEAL, array: { elements: 32, gap_m: 0.1 } };
    const [, beam] = (await tablesOf("antenna", long)).directivity;
    expect(beam.side_lobe_db).toBeCloseTo(-13.3, 1);
    expect(beam.beamwidth_deg).toBeCloseTo((0.886 / 16) * (180 / Math.PI), 1);
    const [, doubled] = (await tablesOf("antenna", { ...long, array: { elements: 64, gap_m: 0.1 } })).directivity;
    expect(doubled.directivity_dbi - beam.directivity_dbi).toBeCloseTo(3.01, 1);
    const [, steered] = (await tablesOf("antenna", { ...long, array: { ...long.array, phase_step_deg: 90 } }))
      .directivity;
    expect(steered.beam_deg).toBeCloseTo(30, 0);
  });

  it.each([
    [{ height_m: -1 }, "height_m"],
    [{ eps_r: 0.5 }, "eps_r"],
    [{ feed_inset_m: 0.1 }, "feed_inset_m"],
    [{ slot: { start_m: 0.05, length_m: 0.04, width_m: 0.004 } }, "slot.length_m"],
    [{ slot: { start_m: 0.01, length_m: 0.04, width_m: 0.08 } }, "slot.width_m"],
    [{ probe_diameter_m: 0.03 }, "probe_diameter_m"],
    [{ width_m: 1e-6 }, /width_m: .* factor of 10000/],
    [{ array: { gap_m: 85 } }, /array: .* limit is 200/],
  ])("refuses %j", async (change, message) => {
    await expect(runModel("antenna", { ...THESIS, ...change })).rejects.toThrow(message);
  });
});
