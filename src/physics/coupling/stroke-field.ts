import * as C from "../complex.js";
import { SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { type StrokeChannel, channelResponse, RESPONSE_COST_S, surfaceFieldVPerM } from "../lightning/channel.js";
import { gradedSteps } from "../steps.js";
import type { ExposedLine, Illumination } from "./line.js";

/** Where a stroke meets the ground. */
export interface StrokePlace {
  /** The perpendicular distance from the line, on either side. */
  offsetM: number;
  /** Along the line from its near end. It may lie beyond either end. */
  alongM: number;
}

/** The step between nodes, as a share of their distance from the stroke. */
const STEP_SHARE = 0.04;

/** How far the delay between two nodes may stray from a straight line. */
const MAX_DELAY_ERROR_S = 5e-10;

export function closestApproachM(line: Pick<ExposedLine, "lengthM">, { offsetM, alongM }: StrokePlace): number {
  return Math.hypot(offsetM, Math.max(0, -alongM, alongM - line.lengthM));
}

/**
 * The field of one ampere at the foot of the channel, over the line's own ground; its clock reads 0 as the stroke
 * starts. The nodes are `stationsM`, which must run from 0 to the line's length, and as many between as it needs.
 */
export function strokeOn(
  line: ExposedLine | Pick<ExposedLine, "lengthM" | "heightM" | "ground">,
  channel: StrokeChannel,
  place: StrokePlace,
  stationsM: readonly number[] = [0, line.lengthM],
): Illumination {
  const distanceAt = (positionM: number): number => Math.hypot(place.offsetM, positionM - place.alongM);
  const stepAt = (positionM: number): number => {
    const distanceM = distanceAt(positionM);
    const curvature = place.offsetM ** 2 / distanceM ** 3;
    return Math.min(STEP_SHARE * distanceM, Math.sqrt((8 * SPEED_OF_LIGHT_M_PER_S * MAX_DELAY_ERROR_S) / curvature));
  };
  const positionsM = [
    0,
    ...stationsM.slice(1).flatMap((to, before) => gradedSteps(stationsM[before], to, stepAt).slice(1)),
  ];
  const closestM = closestApproachM(line, place);

  // Vertical E and B are even in height, so one Gauss point gives their mean under the line to the fourth order.
  const heightM = line.heightM / Math.sqrt(3);
  const nodes = positionsM.map((positionM) => ({
    response: channelResponse(channel, { distanceM: distanceAt(positionM), heightM }),
    outwardsAlong: (positionM - place.alongM) / distanceAt(positionM),
  }));
  return {
    positionsM,
    delaysS: positionsM.map((positionM) => (distanceAt(positionM) - closestM) / SPEED_OF_LIGHT_M_PER_S),
    startS: closestM / SPEED_OF_LIGHT_M_PER_S,
    costS: nodes.length * RESPONSE_COST_S,
    fieldsAt: (s) =>
      nodes.map(({ response, outwardsAlong }) => {
        const { verticalVPerM, magneticT } = response(s);
        const acrossT = C.scale(magneticT, outwardsAlong);
        return {
          fluxWbPerM: C.scale(acrossT, line.heightM),
          verticalV: C.scale(verticalVPerM, line.heightM),
          surfaceVPerM: line.ground ? surfaceFieldVPerM(line.ground, acrossT, s) : C.ZERO,
        };
      }),
  };
}
