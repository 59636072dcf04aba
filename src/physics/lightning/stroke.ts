import * as C from "../complex.js";
import { solveTransient } from "../transient.js";
import {
  type StrokeChannel,
  channelResponse,
  type FieldPoint,
  type Ground,
  RESPONSE_COST_S,
  type StrokeField,
  surfaceFieldVPerM,
} from "./channel.js";
import { type BaseCurrent, baseCurrentA, currentWaveform } from "./current.js";

/** A return stroke. The ground is perfect unless it is given. */
export interface Stroke {
  current: BaseCurrent;
  channel: StrokeChannel;
  ground?: Ground;
}

/** The current at a height in the channel: that at its foot, delayed and weakened on the way up. */
export function channelCurrentA({ current, channel }: Stroke, heightM: number, timeS: number): number {
  if (heightM > channel.heightM) return 0;
  return Math.exp(-heightM / channel.decayHeightM) * baseCurrentA(current, timeS - heightM / channel.speedMPerS);
}

/**
 * The fields at each point (outer list) and time (inner list). At each point, time runs from the moment that light
 * from the start of the stroke has come along the ground to below it.
 */
export function lightningFields(
  { current, channel, ground }: Stroke,
  points: readonly FieldPoint[],
  timesS: readonly number[],
): StrokeField<number>[][] {
  const { transform, bandwidthHz } = currentWaveform(current);
  const responses = points.map((point) => ({
    aloft: channelResponse(channel, point),
    surface: ground && channelResponse(channel, { ...point, heightM: 0 }),
  }));
  const transforms = (s: C.Complex): C.Complex[] => {
    const amperes = transform(s);
    return responses.flatMap(({ aloft, surface }) => {
      const { radialVPerM, verticalVPerM, magneticT } = aloft(s);
      const correction = surface ? surfaceFieldVPerM(ground!, surface(s).magneticT, s) : C.ZERO;
      return [C.add(radialVPerM, correction), verticalVPerM, magneticT].map((response) => C.mul(response, amperes));
    });
  };
  const costS = RESPONSE_COST_S * (current.heidler.length + points.length * (ground ? 2 : 1));
  const values = solveTransient(transforms, timesS, { bandwidthHz, signals: 3 * points.length, costS });
  return points.map((_, at) =>
    values.map((row) => ({ radialVPerM: row[3 * at], verticalVPerM: row[3 * at + 1], magneticT: row[3 * at + 2] })),
  );
}
