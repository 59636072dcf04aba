import { type CrossSection, MICROTESLA_PER_TESLA } from "./cross-section.js";
import { majorAxis, resultant } from "./phasor-vector.js";

/** RMS resultants, and the values along the major axis of each field's ellipse. */
export interface ProfileRow {
  x_m: number;
  b_ut: number;
  b_max_ut: number;
  e_v_per_m: number;
  e_max_v_per_m: number;
}

/** E and B across a line, at one height. */
export function lateralProfile(section: CrossSection, xsM: readonly number[], heightM: number): ProfileRow[] {
  return xsM.map((xM) => {
    const b = section.magneticField(xM, heightM);
    const e = section.electricField(xM, heightM);
    return {
      x_m: xM,
      b_ut: MICROTESLA_PER_TESLA * resultant(b),
      b_max_ut: MICROTESLA_PER_TESLA * majorAxis(b),
      e_v_per_m: resultant(e),
      e_max_v_per_m: majorAxis(e),
    };
  });
}
