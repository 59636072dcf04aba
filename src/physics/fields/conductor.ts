import * as C from "../complex.js";
import { RADIANS_PER_DEGREE } from "../constants.js";

/** The distance between neighbouring wires of a bundle whose diameter is not given. */
export const DEFAULT_BUNDLE_SPACING_M = 0.4;

/** A wire or a bundle of wires, in the cross-section of a line. */
export type Conductor = {
  x_m: number;
  /** The height at mid-span; below 0 for a buried cable. */
  height_m: number;
  /** RMS, line to line; 0 for an earth wire. */
  voltage_kv: number;
  current_a: number;
  /** The phase of the voltage, and of the current unless `current_phase_deg` is given. */
  phase_deg: number;
  /** The diameter of one wire. */
  diameter_m: number;
  subconductors?: number;
  /** The diameter of the circle through the centres of a bundle's wires. */
  bundle_diameter_m?: number;
  current_phase_deg?: number;
};

export interface ConductorFault {
  index: number;
  key: keyof Conductor;
  problem: string;
}

/** The first reason why these conductors cannot exist together. Buried cables may coincide, as in one duct. */
export function findFault(conductors: readonly Conductor[]): ConductorFault | undefined {
  for (const [index, conductor] of conductors.entries()) {
    const { x_m, height_m, diameter_m, subconductors = 1 } = conductor;
    if (!(diameter_m > 0)) return { index, key: "diameter_m", problem: "must be above 0" };
    if (isBuried(conductor)) continue;
    if (subconductors > 1 && 2 * bundleRadiusM(conductor) * Math.sin(Math.PI / subconductors) < diameter_m) {
      return { index, key: "bundle_diameter_m", problem: `is too small to hold ${subconductors} such wires` };
    }
    if (height_m <= outerRadiusM(conductor)) {
      return { index, key: "height_m", problem: "puts the wire on the ground; a buried cable has a height below 0" };
    }
    const other = conductorAt(conductors.slice(0, index), x_m, height_m, outerRadiusM(conductor));
    if (other >= 0 && !isBuried(conductors[other])) {
      return { index, key: "x_m", problem: `puts this overhead wire in the same place as conductors[${other}]` };
    }
  }
  return undefined;
}

/** The index of the first conductor that comes within `marginM` of a point, or -1. */
export function conductorAt(conductors: readonly Conductor[], xM: number, heightM: number, marginM = 0): number {
  return conductors.findIndex((one) => Math.hypot(one.x_m - xM, one.height_m - heightM) <= outerRadiusM(one) + marginM);
}

export function isBuried(conductor: Conductor): boolean {
  return conductor.height_m < 0;
}

/** Whether it is an overhead phase conductor, not an earth wire or a cable. */
export function isLive(conductor: Conductor): boolean {
  return conductor.voltage_kv > 0 && !isBuried(conductor);
}

/** The radius of the circle through the wires' centres; 0 for a single wire. */
export function bundleRadiusM({ subconductors = 1, bundle_diameter_m }: Conductor): number {
  if (subconductors === 1) return 0;
  return (bundle_diameter_m ?? DEFAULT_BUNDLE_SPACING_M / Math.sin(Math.PI / subconductors)) / 2;
}

/** The radius of the single wire that would hold the same charge. */
export function equivalentRadiusM(conductor: Conductor): number {
  const { subconductors = 1, diameter_m } = conductor;
  return (subconductors * (diameter_m / 2) * bundleRadiusM(conductor) ** (subconductors - 1)) ** (1 / subconductors);
}

/** The RMS voltage to ground. */
export function voltagePhasorV({ voltage_kv, phase_deg }: Conductor): C.Complex {
  return C.polar((1000 * voltage_kv) / Math.sqrt(3), phase_deg * RADIANS_PER_DEGREE);
}

export function currentPhasorA(wire: Pick<Conductor, "current_a" | "phase_deg" | "current_phase_deg">): C.Complex {
  return C.polar(wire.current_a, (wire.current_phase_deg ?? wire.phase_deg) * RADIANS_PER_DEGREE);
}

function outerRadiusM(conductor: Conductor): number {
  return bundleRadiusM(conductor) + conductor.diameter_m / 2;
}
