import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import { type PatchCavity, patchCavity } from "../../physics/antenna/cavity.js";
import { type Patch, patchResonanceHz } from "../../physics/antenna/patch.js";
import type { PatchArray } from "../../physics/antenna/pattern.js";
import { matchedInsetM, probeImpedance } from "../../physics/antenna/probe-feed.js";
import type { Slot } from "../../physics/antenna/slot.js";
import type { Complex } from "../../physics/complex.js";
import { RADIANS_PER_DEGREE, SPEED_OF_LIGHT_M_PER_S } from "../../physics/constants.js";
import { linearSteps } from "../../physics/steps.js";
import type { AntennaSpec } from "./spec.js";

/** An antenna as a spec describes it, with every default filled in. */
export interface Layout {
  patch: Patch;
  slot?: Slot;
  array: PatchArray;
  cavity: PatchCavity;
  insetM: number;
  impedanceOhm(frequencyHz: number): Complex;
  frequenciesHz: number[];
  /** The highest frequency at which the cavity model holds. */
  limitHz: number;
  warnings: string[];
}

/** The diameter of the inner wire of an SMA connector. */
const USUAL_PROBE_M = 0.00127;
const MAX_ARRAY_WAVELENGTHS = 200;
const MAX_THICKNESS_WAVELENGTHS = 0.05;
/** A slot longer than this, in wavelengths in the substrate, nears its own resonance and radiates. */
const MAX_SLOT_WAVELENGTHS = 0.3;
/** Above this many times the dominant resonance, the grid is too coarse. */
const MAX_OVERTONE = 3.5;
const MAX_ASPECT = 3;

export function layoutOf(spec: AntennaSpec): Layout {
  const patch = { lengthM: spec.length_m, widthM: spec.width_m, heightM: spec.height_m, epsR: spec.eps_r };
  const slot = spec.slot && { startM: spec.slot.start_m, lengthM: spec.slot.length_m, widthM: spec.slot.width_m };
  const array = arrayOf(patch, spec);
  const cavity = patchCavity(patch, slot, spec.loss_tangent);
  const diameterM = spec.probe_diameter_m ?? Math.min(USUAL_PROBE_M, patch.lengthM / 20, patch.widthM / 20);
  const warnings: string[] = [];

  const beforeSlotM = Math.max(0, (slot?.startM ?? patch.lengthM) - diameterM / 2);
  let insetM = spec.feed_inset_m ?? matchedInsetM(cavity, spec.feed_ohm, beforeSlotM);
  if (slot && insetM > slot.startM && insetM < slot.startM + slot.lengthM) {
    insetM = beforeSlotM;
    warnings.push(
      `feed_inset_m lies in the slot, so the feed is taken at its near end, ${roundSignificant(insetM, 4)} m.`,
    );
  }
  if (Math.max(patch.lengthM / patch.widthM, patch.widthM / patch.lengthM) > MAX_ASPECT) {
    warnings.push(`The cavity model is meant for a patch whose sides differ by at most a factor of ${MAX_ASPECT}.`);
  }

  const formulaHz = patchResonanceHz(patch);
  const frequenciesHz = spec.frequency_hz ?? linearSteps(formulaHz / 2, formulaHz * 1.5, 401);
  const { limitHz, reason } = limitOf(cavity, slot);
  if (Math.max(cavity.dominant.frequencyHz, ...frequenciesHz) > limitHz) {
    warnings.push(
      `Above ${roundSignificant(limitHz / 1e6, 3)} MHz ${reason}. The cavity model is only a guide there: ` +
        "confirm any match with a full-wave solver.",
    );
  }
  const impedanceOhm = probeImpedance(cavity, { insetM, diameterM });
  return { patch, slot, array, cavity, insetM, impedanceOhm, frequenciesHz, limitHz, warnings };
}

function arrayOf(patch: Patch, { array }: AntennaSpec): PatchArray {
  const { elements, gap_m: gapM = patch.lengthM / 10 } = array;
  const wavelengths = (elements * (patch.widthM + gapM) * patchResonanceHz(patch)) / SPEED_OF_LIGHT_M_PER_S;
  if (wavelengths > MAX_ARRAY_WAVELENGTHS) {
    throw new InputError(`is ${Math.round(wavelengths)} wavelengths long, and the limit is ${MAX_ARRAY_WAVELENGTHS}`, {
      key: "array",
      remedy: "Give fewer elements or a smaller gap, and check that the sizes are in metres.",
    });
  }
  return { elements, gapM, phaseStepRad: array.phase_step_deg * RADIANS_PER_DEGREE };
}

function limitOf({ patch, dominant }: PatchCavity, slot?: Slot): { limitHz: number; reason: string } {
  const slotM = slot ? Math.max(slot.lengthM, slot.widthM) : 0;
  return [
    {
      limitHz: (MAX_THICKNESS_WAVELENGTHS * SPEED_OF_LIGHT_M_PER_S) / patch.heightM,
      reason: `the substrate is over ${MAX_THICKNESS_WAVELENGTHS} wavelengths thick`,
    },
    {
      limitHz: (MAX_SLOT_WAVELENGTHS * SPEED_OF_LIGHT_M_PER_S) / (slotM * Math.sqrt(patch.epsR)),
      reason: `the slot is over ${MAX_SLOT_WAVELENGTHS} wavelengths long`,
    },
    { limitHz: MAX_OVERTONE * dominant.frequencyHz, reason: "the modes are too fine for the grid" },
  ].reduce((a, b) => (b.limitHz < a.limitHz ? b : a));
}
