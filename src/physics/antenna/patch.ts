import * as C from "../complex.js";
import { FREE_SPACE_IMPEDANCE_OHM, SPEED_OF_LIGHT_M_PER_S } from "../constants.js";

/** A rectangular patch over a ground plane. Its dominant mode resonates along its length. */
export interface Patch {
  lengthM: number;
  widthM: number;
  /** The substrate's thickness. */
  heightM: number;
  epsR: number;
}

export function effectivePermittivity({ widthM, heightM, epsR }: Patch): number {
  return (epsR + 1) / 2 + (epsR - 1) / (2 * Math.sqrt(1 + (12 * heightM) / widthM));
}

/** How far the fringing field extends each radiating edge. */
export function edgeExtensionM(patch: Patch): number {
  const eps = effectivePermittivity(patch);
  const aspect = patch.widthM / patch.heightM;
  return (0.412 * patch.heightM * (eps + 0.3) * (aspect + 0.264)) / ((eps - 0.258) * (aspect + 0.8));
}

export function effectiveLengthM(patch: Patch): number {
  return patch.lengthM + 2 * edgeExtensionM(patch);
}

/** The same patch with its length and width exchanged. */
export function turned(patch: Patch): Patch {
  return { ...patch, lengthM: patch.widthM, widthM: patch.lengthM };
}

/** The resonance of the mode with `m` half waves along the length and `n` across, by the transmission-line formula. */
export function patchResonanceHz(patch: Patch, m = 1, n = 0): number {
  return Math.hypot(m * halfWaveHz(patch), n * halfWaveHz(turned(patch)));
}

/** The frequency at which the length, with its fringes, is half a wavelength. */
function halfWaveHz(patch: Patch): number {
  return SPEED_OF_LIGHT_M_PER_S / (2 * Math.sqrt(effectivePermittivity(patch)) * effectiveLengthM(patch));
}

/** The radiation conductance of one edge. */
export function edgeConductanceS({ widthM }: Patch, frequencyHz: number): number {
  const wavelengths = (widthM * frequencyHz) / SPEED_OF_LIGHT_M_PER_S;
  return wavelengths < 1 ? wavelengths ** 2 / 90 : wavelengths / 120;
}

/** The characteristic impedance of the patch as a microstrip line, by Hammerstad's closed forms. */
export function lineImpedanceOhm(patch: Patch): number {
  const aspect = patch.widthM / patch.heightM;
  const inAir =
    aspect < 1
      ? Math.log(8 / aspect + aspect / 4) / (2 * Math.PI)
      : 1 / (aspect + 1.393 + 0.667 * Math.log(aspect + 1.444));
  return (FREE_SPACE_IMPEDANCE_OHM * inAir) / Math.sqrt(effectivePermittivity(patch));
}

/**
 * The admittance at a feed `insetM` from a radiating edge: two lengths of line in parallel, each ending in an edge's
 * conductance. The fringe is counted once, as the edge extension, so the edges have no susceptance of their own.
 * It leaves out the feed's own inductance, which `probeImpedance` has.
 */
export function patchAdmittanceS(patch: Patch, insetM: number, frequencyHz: number): C.Complex {
  const lineS = 1 / lineImpedanceOhm(patch);
  const edgeS = edgeConductanceS(patch, frequencyHz);
  const radiansPerM = (2 * Math.PI * frequencyHz * Math.sqrt(effectivePermittivity(patch))) / SPEED_OF_LIGHT_M_PER_S;
  const towardsEdge = (distanceM: number): C.Complex => {
    const { re: cos, im: sin } = C.polar(1, radiansPerM * (distanceM + edgeExtensionM(patch)));
    return C.scale(C.div(C.complex(edgeS * cos, lineS * sin), C.complex(lineS * cos, edgeS * sin)), lineS);
  };
  return C.add(towardsEdge(insetM), towardsEdge(patch.lengthM - insetM));
}
