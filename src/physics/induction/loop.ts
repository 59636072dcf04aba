import * as C from "../complex.js";
import { RADIANS_PER_DEGREE } from "../constants.js";
import { type CrossSection, MU_0_OVER_2_PI } from "../fields/cross-section.js";
import { resultant } from "../fields/phasor-vector.js";

/** Two wires parallel to the line, joined at their ends. */
export interface Loop {
  length_m: number;
  /** The distance between the two wires. */
  width_m: number;
  /** The height of the loop's centre. */
  height_m: number;
  /** 0 lies flat; 90 stands upright. */
  tilt_deg: number;
}

type WirePosition = readonly [xM: number, heightM: number];

/** The two wires of a loop whose centre is at `xM`. */
export function wiresOf({ width_m, height_m, tilt_deg }: Loop, xM: number): [WirePosition, WirePosition] {
  const dx = (width_m / 2) * Math.cos(tilt_deg * RADIANS_PER_DEGREE);
  const dz = (width_m / 2) * Math.sin(tilt_deg * RADIANS_PER_DEGREE);
  return [
    [xM - dx, height_m - dz],
    [xM + dx, height_m + dz],
  ];
}

/** The RMS phasor of the EMF round a loop, from its mutual inductance with each conductor. */
export function loopEmfV(section: CrossSection, loop: Loop, xM: number, frequencyHz: number): C.Complex {
  const wires = wiresOf(loop, xM);
  const fluxes = section.conductors.map(({ x_m, height_m }, index) => {
    const [first, second] = wires.map(([x, z]) => Math.hypot(x - x_m, z - height_m));
    return C.scale(section.currentsA[index], MU_0_OVER_2_PI * loop.length_m * Math.log(second / first));
  });
  return C.mul(C.complex(0, -2 * Math.PI * frequencyHz), C.sum(fluxes));
}

/** ω·B·area with the resultant B, which no tilt of a small loop exceeds. */
export function loopEmfBoundV(section: CrossSection, loop: Loop, xM: number, frequencyHz: number): number {
  return 2 * Math.PI * frequencyHz * resultant(section.magneticField(xM, loop.height_m)) * loop.length_m * loop.width_m;
}

/** The RMS voltage between the loop's two wires, if both float. */
export function floatingDifferenceV(section: CrossSection, loop: Loop, xM: number): number {
  const [first, second] = wiresOf(loop, xM).map(([x, z]) => section.potentialV(x, z));
  return C.abs(C.sub(second, first));
}
