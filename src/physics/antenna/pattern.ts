import { SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { gaussNodes } from "../quadrature.js";
import { effectiveLengthM, type Patch, patchResonanceHz } from "./patch.js";

/** Equal patches side by side along their width, fed with equal amplitudes. */
export interface PatchArray {
  elements: number;
  /** The gap between neighbouring patches, from edge to edge. */
  gapM: number;
  /** How far each element lags the one before it. A lag tilts the beam towards the later elements. */
  phaseStepRad: number;
}

/**
 * Directivity over isotropic, as a ratio. `tiltRad` turns from the normal along the array (the H plane), and
 * `aroundRad` about the array's axis (the E plane); both run from -π/2 to π/2.
 */
export type AntennaPattern = (tiltRad: number, aroundRad: number) => number;

export const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** The field of equal elements whose phases differ by `stepRad`, as a share of its greatest. */
export function arrayFactor(elements: number, stepRad: number): number {
  const reduced = stepRad / 2 - Math.PI * Math.round(stepRad / (2 * Math.PI));
  return sinc(elements * reduced) / sinc(reduced);
}

/** The dominant mode's pattern at its resonance: two radiating edges a patch, over an endless ground plane. */
export function arrayPattern(patch: Patch, { elements, gapM, phaseStepRad }: PatchArray): AntennaPattern {
  const radiansPerM = (2 * Math.PI * patchResonanceHz(patch)) / SPEED_OF_LIGHT_M_PER_S;
  const halfLengthRad = (radiansPerM * effectiveLengthM(patch)) / 2;
  const pitchRad = radiansPerM * (patch.widthM + gapM);

  const power: AntennaPattern = (tiltRad, aroundRad) => {
    const [along, across] = [Math.sin(tiltRad), Math.cos(tiltRad)];
    const edge =
      across *
      sinc((radiansPerM * patch.widthM * along) / 2) *
      sinc(radiansPerM * patch.heightM * across * Math.cos(aroundRad));
    const edgePair = Math.cos(halfLengthRad * across * Math.sin(aroundRad));
    return (edge * edgePair * arrayFactor(elements, pitchRad * along - phaseStepRad)) ** 2;
  };

  const around = gaussNodes(-Math.PI / 2, Math.PI / 2, 16);
  let total = 0;
  for (const tilt of gaussNodes(-Math.PI / 2, Math.PI / 2, 32 + Math.ceil(2 * elements * pitchRad))) {
    for (const { at, weight } of around) total += power(tilt.at, at) * Math.cos(tilt.at) * tilt.weight * weight;
  }
  return (tiltRad, aroundRad) => (4 * Math.PI * power(tiltRad, aroundRad)) / total;
}

/** The main beam in the H plane. A figure is NaN where the pattern has no such feature. */
export interface Beam {
  directivity: number;
  tiltRad: number;
  halfPowerWidthRad: number;
  /** The strongest other lobe, as a share of the main one. */
  sideLobe: number;
}

const BEAM_STEPS = 18_000;

export function mainBeam(pattern: AntennaPattern): Beam {
  const angleAt = (step: number): number => (step / BEAM_STEPS - 0.5) * Math.PI;
  const gains = Array.from({ length: BEAM_STEPS + 1 }, (_, step) => pattern(angleAt(step), 0));
  const peak = gains.reduce((best, gain, step) => (gain > gains[best] ? step : best), 0);
  const half = gains[peak] / 2;

  const halfPowerAngle = (direction: number): number => {
    let step = peak;
    while (gains[step + direction] > half) step += direction;
    return angleAt(step + (direction * (gains[step] - half)) / (gains[step] - gains[step + direction]));
  };
  const lobes = gains.filter((gain, step) => step !== peak && gain > gains[step - 1] && gain >= gains[step + 1]);
  return {
    directivity: gains[peak],
    tiltRad: angleAt(peak),
    halfPowerWidthRad: halfPowerAngle(1) - halfPowerAngle(-1),
    sideLobe: lobes.length > 0 ? Math.max(...lobes) / gains[peak] : NaN,
  };
}
