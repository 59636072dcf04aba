import * as C from "./complex.js";

/** A source's shape in time, from t = 0, with a peak of 1. */
export type WaveformShape =
  | { shape: "step"; rise_s: number }
  | { shape: "pulse"; rise_s: number; width_s: number }
  | { shape: "double_exponential"; front_s: number; decay_s: number }
  | { shape: "sine"; frequency_hz: number };

export interface Waveform {
  transform(s: C.Complex): C.Complex;
  /** Cutting the spectrum off here rounds a corner by about 0.1 % of the peak, and more where echoes bring several together. */
  bandwidthHz: number;
}

/** A corner's error is its change of slope over 2π² times the bandwidth, before the tail's acceleration. */
export const BANDWIDTH_PER_SLOPE = 40;

export function waveformOf(spec: WaveformShape): Waveform {
  if (spec.shape === "sine") {
    const omega = 2 * Math.PI * spec.frequency_hz;
    return {
      transform: (s) => C.div(C.complex(omega), C.add(C.mul(s, s), C.complex(omega * omega))),
      bandwidthHz: BANDWIDTH_PER_SLOPE * omega,
    };
  }
  if (spec.shape === "double_exponential") {
    const { front_s: frontS, decay_s: decayS } = spec;
    const peakS = (Math.log(decayS / frontS) * frontS * decayS) / (decayS - frontS);
    const peak = Math.exp(-peakS / decayS) - Math.exp(-peakS / frontS);
    return {
      transform: (s) => C.scale(doubleExponential(s, frontS, decayS), 1 / peak),
      bandwidthHz: (BANDWIDTH_PER_SLOPE * (1 / frontS - 1 / decayS)) / peak,
    };
  }
  const lessDelayed = (s: C.Complex, delayS: number): C.Complex => C.sub(C.ONE, C.exp(C.scale(s, -delayS)));
  const step = (s: C.Complex): C.Complex => C.div(lessDelayed(s, spec.rise_s), C.scale(C.mul(s, s), spec.rise_s));
  return {
    transform: spec.shape === "step" ? step : (s) => C.mul(step(s), lessDelayed(s, spec.width_s)),
    bandwidthHz: BANDWIDTH_PER_SLOPE / spec.rise_s,
  };
}

/** The transform of exp(-t/decayS) - exp(-t/frontS). */
export function doubleExponential(s: C.Complex, frontS: number, decayS: number): C.Complex {
  const poles = C.mul(C.add(s, C.complex(1 / decayS)), C.add(s, C.complex(1 / frontS)));
  return C.div(C.complex(1 / frontS - 1 / decayS), poles);
}
