import * as C from "../complex.js";
import type { Ground } from "../lightning/channel.js";

/** One conductor over a ground plane, along z from 0 to its length, with y up. A resistor grounds each end. */
export interface ExposedLine {
  lengthM: number;
  heightM: number;
  inductanceHPerM: number;
  capacitanceFPerM: number;
  nearOhm: number;
  farOhm: number;
  resistanceOhmPerM?: number;
  conductanceSPerM?: number;
  /** The permittivity of a substrate under the line, which weakens the vertical field there. Default: 1. */
  substrateEpsR?: number;
  /** A lossy ground adds its impedance to the line's. Default: a perfect one. */
  ground?: Ground;
}

/** The field at one place under the line, with the ground's reflection but without the line. */
export interface ExcitingField {
  /** The integral of B across the line (along x), from the ground to the line. */
  fluxWbPerM: C.Complex;
  /** The integral of the vertical E in air, from the ground to the line. */
  verticalV: C.Complex;
  /** E along the line, at the ground. */
  surfaceVPerM: C.Complex;
}

/** A field along a line. Its size and its delay are interpolated linearly between nodes. */
export interface Illumination {
  /** The positions of the nodes, from 0 to the line's length. */
  positionsM: readonly number[];
  /** The delay of the field at each node, after `startS`. None is negative. */
  delaysS: readonly number[];
  /** When the field first reaches the line, on its source's clock. */
  startS: number;
  /** The field at each node for a source of 1, with the delays left out. */
  fieldsAt(s: C.Complex): ExcitingField[];
  /** About how long `fieldsAt` takes. */
  costS: number;
}

export interface InducedState {
  voltage: C.Complex;
  /** Positive towards the far end. */
  current: C.Complex;
}

/**
 * The waves that Taylor's sources alone have built up at each node, going each way along a line whose waves travel
 * with `propagation`. `fields` are the illumination's at `s`, and time is counted from its `startS`.
 */
export function sourceWaves(
  illumination: Illumination,
  fields: readonly ExcitingField[],
  s: C.Complex,
  propagation: C.Complex,
  substrateEpsR = 1,
): { forward: C.Complex[]; backward: C.Complex[] } {
  const { positionsM, delaysS } = illumination;
  // Each metre's series source V_F and shunt source I_F launch (V_F ± Z·I_F)/2 forwards and backwards.
  const sources = fields.map(({ fluxWbPerM, verticalV, surfaceVPerM }) => {
    const series = C.sub(surfaceVPerM, C.mul(s, fluxWbPerM));
    const shunt = C.scale(C.mul(propagation, verticalV), -1 / substrateEpsR);
    return { forward: C.scale(C.add(shunt, series), 0.5), backward: C.scale(C.sub(shunt, series), 0.5) };
  });

  const gather = (way: "forward" | "backward", nodes: number[]): C.Complex[] => {
    const waves = positionsM.map(() => C.ZERO);
    for (const [step, to] of nodes.slice(1).entries()) {
      const from = nodes[step];
      const lengthM = Math.abs(positionsM[to] - positionsM[from]);
      const travel = C.scale(propagation, -lengthM);
      const [first, last] = [C.add(travel, C.scale(s, -delaysS[from])), C.scale(s, -delaysS[to])];
      const added = C.add(
        C.mul(sources[from][way], endWeight(first, last)),
        C.mul(sources[to][way], endWeight(last, first)),
      );
      waves[to] = C.add(C.mul(waves[from], C.exp(travel)), C.scale(added, lengthM));
    }
    return waves;
  };
  const nodes = positionsM.map((_, node) => node);
  return { forward: gather("forward", nodes), backward: gather("backward", nodes.toReversed()) };
}

/** The integral of (1 - t) · exp(own + (other - own)·t) for t from 0 to 1. */
function endWeight(own: C.Complex, other: C.Complex): C.Complex {
  const change = C.sub(other, own);
  if (C.absSquared(change) > 1e-4) {
    return C.div(C.sub(C.exp(other), C.mul(C.exp(own), C.add(C.ONE, change))), C.mul(change, change));
  }
  const series = [720, 120, 24, 6, 2].reduce(
    (sum, factorial) => C.add(C.mul(sum, change), C.complex(1 / factorial)),
    C.ZERO,
  );
  return C.mul(C.exp(own), series);
}
