import * as C from "../complex.js";
import { EPSILON_0_F_PER_M, MU_0_H_PER_M, SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { delayIntegral, PANEL_COST_S } from "../delay-integral.js";
import { gradedSteps } from "../steps.js";

/** A straight vertical channel, in which the current climbs at one speed and falls off with height (MTLE). */
export interface StrokeChannel {
  speedMPerS: number;
  /** The height over which the current falls to 1/e. Infinity gives the plain transmission-line model. */
  decayHeightM: number;
  heightM: number;
  /** Set it only to compare with work that rounds the speed of light. Default: the true speed. */
  lightSpeedMPerS?: number;
}

export interface FieldPoint {
  /** The distance from the channel, along the ground. */
  distanceM: number;
  heightM: number;
}

export interface StrokeField<Value> {
  /** Away from the channel. */
  radialVPerM: Value;
  /** Upwards. */
  verticalVPerM: Value;
  /** Round the channel, anticlockwise as seen from above. */
  magneticT: Value;
}

export interface Ground {
  conductivitySPerM: number;
  epsR: number;
}

/** A panel's length over the distance in which its weights change. */
const PANEL_SHARE = 0.08;

/** Above this many decay heights, the current is too small to matter. */
const USEFUL_DECAY_HEIGHTS = 15;

/** About how long one `channelResponse` takes at one `s`, with the panels of a stroke close by. */
export const RESPONSE_COST_S = 200 * PANEL_COST_S;

/**
 * The fields over a perfect ground for each ampere at the channel's foot, as functions of `s`: the sum of the dipoles
 * of the channel and its image. The time that light takes along the ground to the point is left out.
 */
export function channelResponse(channel: StrokeChannel, point: FieldPoint): (s: C.Complex) => StrokeField<C.Complex> {
  const { speedMPerS, decayHeightM, lightSpeedMPerS: c = SPEED_OF_LIGHT_M_PER_S } = channel;
  const { distanceM: r, heightM } = point;
  const rangeM = (z: number): number => Math.hypot(r, heightM - z);
  const topM = Math.min(channel.heightM, heightM + USEFUL_DECAY_HEIGHTS * decayHeightM);
  const half = (sign: number): number[] =>
    gradedSteps(0, topM, (z) => PANEL_SHARE * Math.min(rangeM(sign * z), decayHeightM + z / 5)).map((z) => sign * z);
  const edges = [...half(-1).slice(1).reverse(), ...half(1)];

  const integral = delayIntegral(
    edges,
    (z) => Math.abs(z) / speedMPerS + (heightM - z) ** 2 / (rangeM(z) + r) / c,
    (z) => {
      const [above, range] = [heightM - z, rangeM(z)];
      const strength = Math.exp(-Math.abs(z) / decayHeightM);
      const electric = strength / (4 * Math.PI * EPSILON_0_F_PER_M);
      const magnetic = (strength * MU_0_H_PER_M * r) / (4 * Math.PI);
      const [radial, vertical] = [electric * r * above, electric * (2 * above ** 2 - r ** 2)];
      // The weights of the charge, the current and its slope, for each component in turn; B has none for the charge.
      return [
        ...[(3 * radial) / range ** 5, (3 * radial) / (c * range ** 4), radial / (c ** 2 * range ** 3)],
        ...[vertical / range ** 5, vertical / (c * range ** 4), (-electric * r ** 2) / (c ** 2 * range ** 3)],
        ...[magnetic / range ** 3, magnetic / (c * range ** 2)],
      ];
    },
  );
  return (s) => {
    const terms = integral(s);
    const combine = (charge: C.Complex, current: C.Complex, slope: C.Complex): C.Complex =>
      C.sum([C.div(charge, s), current, C.mul(slope, s)]);
    return {
      radialVPerM: heightM === 0 ? C.ZERO : combine(terms[0], terms[1], terms[2]),
      verticalVPerM: combine(terms[3], terms[4], terms[5]),
      magneticT: combine(C.ZERO, terms[6], terms[7]),
    };
  };
}

/** The ground's complex refractive index. */
export function groundIndex({ conductivitySPerM, epsR }: Ground, s: C.Complex): C.Complex {
  return C.sqrt(C.add(C.complex(epsR), C.div(C.complex(conductivitySPerM / EPSILON_0_F_PER_M), s)));
}

/** Cooray and Rubinstein's term: what a lossy ground adds to the radial field, from B at the surface. */
export function surfaceFieldVPerM(ground: Ground, magneticT: C.Complex, s: C.Complex): C.Complex {
  return C.div(C.scale(magneticT, -SPEED_OF_LIGHT_M_PER_S), groundIndex(ground, s));
}
