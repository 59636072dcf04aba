import * as C from "../complex.js";
import { MU_0_H_PER_M } from "../constants.js";
import type { CavityMode, PatchCavity } from "./cavity.js";
import { edgeExtensionM } from "./patch.js";

/** A coaxial feed's inner wire, which crosses the substrate on the patch's centre line. */
export interface ProbeFeed {
  /** The distance from the radiating edge. */
  insetM: number;
  diameterM: number;
}

/** Peaceman's result: a node of a grid acts as a wire whose radius is this share of a cell's diagonal. */
const NODE_RADIUS_SHARE = 0.14;

/** The nodes of the centre line on each side of a point, with the weights that interpolate between them. */
function nodesAround({ patch, grid }: PatchCavity, insetM: number): { node: number; weight: number }[] {
  const x = insetM + edgeExtensionM(patch);
  const centreLine = grid.nodes.flatMap((point, node) => (point.y === 0 ? [{ node, x: point.x }] : []));
  const next = centreLine.findIndex((point, at) => at > 0 && (point.x >= x || at === centreLine.length - 1));
  const [before, after] = [centreLine[next - 1], centreLine[next]];
  const share = (x - before.x) / (after.x - before.x);
  return [
    { node: before.node, weight: 1 - share },
    { node: after.node, weight: share },
  ];
}

function voltsAt(cavity: PatchCavity, { volts }: CavityMode, insetM: number): number {
  return nodesAround(cavity, insetM).reduce((sum, { node, weight }) => sum + weight * volts[node], 0);
}

/** What a mode adds to the input resistance at its resonance. */
export function modeResistanceOhm(cavity: PatchCavity, mode: CavityMode, insetM: number): number {
  return voltsAt(cavity, mode, insetM) ** 2 / mode.conductanceS;
}

/**
 * The inset at which the dominant mode's resistance has fallen to the feed's: 0 where it is lower even at the edge, and
 * `furthestM` where it is still higher there.
 */
export function matchedInsetM(cavity: PatchCavity, feedOhm: number, furthestM: number): number {
  const { dominant } = cavity;
  const wantedVolts = Math.sqrt(feedOhm * dominant.conductanceS);
  const sign = Math.sign(voltsAt(cavity, dominant, 0));
  let [low, high] = [0, furthestM];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (sign * voltsAt(cavity, dominant, middle) > wantedVolts) low = middle;
    else high = middle;
  }
  return low;
}

/** The input impedance by frequency: the cavity's capacitance, a resonator for each mode, and the probe's inductance. */
export function probeImpedance(cavity: PatchCavity, feed: ProbeFeed): (frequencyHz: number) => C.Complex {
  const { grid, capacitanceF, modes, restInductanceH } = cavity;
  const around = nodesAround(cavity, feed.insetM);
  const cellM = Math.hypot(grid.nodes[around[1].node].x - grid.nodes[around[0].node].x, grid.centreCellWidth);
  const gridH = around.reduce((sum, { node, weight }) => sum + weight * restInductanceH[node], 0);
  // The grid cannot see the flux between the wire and the radius of its own node.
  const wireH =
    ((MU_0_H_PER_M * cavity.patch.heightM) / (2 * Math.PI)) *
    Math.log((NODE_RADIUS_SHARE * cellM) / (feed.diameterM / 2));
  const couplings = modes.map((mode) => voltsAt(cavity, mode, feed.insetM) ** 2);
  return (frequencyHz) => {
    const omega = 2 * Math.PI * frequencyHz;
    const resonators = modes.map((mode, at) => {
      const susceptanceS = omega * capacitanceF * (1 - (mode.frequencyHz / frequencyHz) ** 2);
      return C.div(C.complex(couplings[at]), C.complex(mode.conductanceS, susceptanceS));
    });
    return C.add(C.sum(resonators), C.complex(0, omega * (gridH + wireH) - 1 / (omega * capacitanceF)));
  };
}

/** S11 of a load on a feed. */
export function reflection(loadOhm: C.Complex, feedOhm: number): C.Complex {
  return C.div(C.sub(loadOhm, C.complex(feedOhm)), C.add(loadOhm, C.complex(feedOhm)));
}
