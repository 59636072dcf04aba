import { SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { gaussNodes } from "../quadrature.js";
import { linearSteps } from "../steps.js";
import type { CavityMode } from "./cavity.js";
import type { Patch } from "./patch.js";
import { type AntennaPattern, arrayFactor, type PatchArray } from "./pattern.js";

export interface ModePattern {
  directivity: AntennaPattern;
  /** The direction of greatest directivity. Of two equal lobes, it is the one at the greater angle. */
  peakTiltRad: number;
  peakAroundRad: number;
}

/** One patch's pattern is smooth, so it is worked out at these tilts alone. */
const TILTS_RAD = linearSteps(0, Math.PI / 2, 61);
const AROUND = gaussNodes(-Math.PI / 2, Math.PI / 2, 16);
const PEAK_STEPS_RAD = linearSteps(-Math.PI / 2, Math.PI / 2, 721);

/** The pattern of a row of patches that all ring in one mode, at its resonance. They do not disturb each other. */
export function modePattern(patch: Patch, mode: CavityMode, { elements, gapM, phaseStepRad }: PatchArray): ModePattern {
  const { intensity } = mode.radiation;
  const pitchRad = (2 * Math.PI * mode.frequencyHz * (patch.widthM + gapM)) / SPEED_OF_LIGHT_M_PER_S;
  const ofRow = (tiltRad: number): number => arrayFactor(elements, pitchRad * Math.sin(tiltRad) - phaseStepRad) ** 2;

  const rings = TILTS_RAD.map((tiltRad) => AROUND.map(({ at }) => intensity(tiltRad, at)));
  const totals = rings.map((ring) => ring.reduce((sum, value, at) => sum + value * AROUND[at].weight, 0));
  const strongest = rings.map((ring) => Math.max(...ring));
  const atTilt = (values: number[], tiltRad: number): number => {
    const position = Math.abs(tiltRad) / TILTS_RAD[1];
    const before = Math.min(Math.floor(position), values.length - 2);
    return values[before] + (position - before) * (values[before + 1] - values[before]);
  };

  let total = 0;
  for (const { at, weight } of gaussNodes(-Math.PI / 2, Math.PI / 2, 32 + Math.ceil(2 * elements * pitchRad))) {
    total += atTilt(totals, at) * ofRow(at) * Math.cos(at) * weight;
  }
  const peakTiltRad = angleOfPeak((tiltRad) => atTilt(strongest, tiltRad) * ofRow(tiltRad));
  return {
    directivity: (tiltRad, aroundRad) => (4 * Math.PI * intensity(tiltRad, aroundRad) * ofRow(tiltRad)) / total,
    peakTiltRad,
    peakAroundRad: angleOfPeak((aroundRad) => intensity(peakTiltRad, aroundRad)),
  };
}

function angleOfPeak(powerAt: (radians: number) => number): number {
  const powers = PEAK_STEPS_RAD.map(powerAt);
  const peak = Math.max(...powers);
  return PEAK_STEPS_RAD[powers.findLastIndex((power) => power >= peak * (1 - 1e-9))];
}
