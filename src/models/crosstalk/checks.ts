import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import { SPEED_OF_LIGHT_M_PER_S } from "../../physics/constants.js";
import type { Wire } from "../../physics/crosstalk/cross-section.js";
import type { Microstrip } from "../../physics/crosstalk/microstrip.js";

const MAX_WIDTH_OVER_HEIGHT = 100;
const MAX_WIDTH_OVER_GAP = 100;

/** Refuses, under the spec's `key`, strips so wide that the solver cannot resolve the charge at their edges. */
export function requireSolvable(strips: Microstrip, key: string): Microstrip {
  const { count, widthM, gapM, heightM } = strips;
  if (widthM <= MAX_WIDTH_OVER_HEIGHT * heightM && (count === 1 || widthM <= MAX_WIDTH_OVER_GAP * gapM)) return strips;
  const problem = `must be at most ${MAX_WIDTH_OVER_HEIGHT} times the height and ${MAX_WIDTH_OVER_GAP} times the gap`;
  throw new InputError(problem, {
    key: `${key}.width_m`,
    value: widthM,
    remedy: "Check that the sizes are in metres.",
  });
}

/** Refuses, under the spec's `key`, a wire that touches the ground. */
export function requireAboveGround(wire: Wire, key: string): Wire {
  if (wire.heightM > wire.radiusM) return wire;
  const problem = `must be above the radius of ${wire.radiusM} m, or the wire touches the ground`;
  throw new InputError(problem, { key: `${key}.height_m`, value: wire.heightM });
}

const MAX_HEIGHT_WAVELENGTHS = 0.1;

/** A warning where a frequency is too high for the cross-section to be small beside the wavelength. */
export function heightWarnings(heightM: number, epsR: number, frequenciesHz: readonly number[]): string[] {
  const limitHz = (MAX_HEIGHT_WAVELENGTHS * SPEED_OF_LIGHT_M_PER_S) / (heightM * Math.sqrt(epsR));
  if (frequenciesHz.every((hz) => hz <= limitHz)) return [];
  return [
    `Above ${roundSignificant(limitHz / 1e6, 3)} MHz the height is over ${MAX_HEIGHT_WAVELENGTHS} wavelengths, ` +
      "and transmission-line theory does not hold.",
  ];
}

/** The wires of a spec's key `wires`. Refuses one that touches the ground or another. */
export function checkedWires(given: readonly { x_m: number; height_m: number; radius_m: number }[]): Wire[] {
  const wires = given.map((wire) => ({ xM: wire.x_m, heightM: wire.height_m, radiusM: wire.radius_m }));
  for (const [index, wire] of wires.entries()) {
    requireAboveGround(wire, `wires[${index}]`);
    const touched = wires.findIndex(
      (other) => Math.hypot(other.xM - wire.xM, other.heightM - wire.heightM) <= other.radiusM + wire.radiusM,
    );
    if (touched < index) {
      throw new InputError(`touches wires[${touched}]`, { key: `wires[${index}]`, remedy: "Move them apart." });
    }
  }
  return wires;
}

/** A spec's one number for all lines, or its list of one for each. */
export function perLine(given: number | number[], count: number, key: string): number[] {
  if (typeof given === "number") return new Array(count).fill(given);
  if (given.length === count) return given;
  throw new InputError(`must have ${count} values, one for each line`, { key, value: given });
}
