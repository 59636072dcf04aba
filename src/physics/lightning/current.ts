import * as C from "../complex.js";
import { delayIntegral } from "../delay-integral.js";
import { gradedSteps } from "../steps.js";
import { BANDWIDTH_PER_SLOPE, doubleExponential, type Waveform } from "../waveform.js";

/** (amplitude/η) · x/(1 + x) · exp(-t/decay), with x = (t/front)^exponent. η brings the peak near the amplitude. */
export interface HeidlerTerm {
  amplitudeA: number;
  frontS: number;
  decayS: number;
  exponent: number;
}

/** amplitude · (exp(-t/decay) - exp(-t/front)). */
export type ExponentialTerm = Omit<HeidlerTerm, "exponent">;

/** The current at the foot of the channel, as a sum of terms. It is positive upwards. */
export interface BaseCurrent {
  heidler: readonly HeidlerTerm[];
  doubleExponential: readonly ExponentialTerm[];
}

function heidlerA({ amplitudeA, frontS, decayS, exponent }: HeidlerTerm, timeS: number): number {
  const eta = Math.exp((-frontS / decayS) * ((exponent * decayS) / frontS) ** (1 / exponent));
  return ((amplitudeA / eta) * Math.exp(-timeS / decayS)) / (1 + (frontS / timeS) ** exponent);
}

export function baseCurrentA(current: BaseCurrent, timeS: number): number {
  if (timeS <= 0) return 0;
  let sum = 0;
  for (const term of current.heidler) sum += heidlerA(term, timeS);
  for (const { amplitudeA, frontS, decayS } of current.doubleExponential) {
    sum += amplitudeA * (Math.exp(-timeS / decayS) - Math.exp(-timeS / frontS));
  }
  return sum;
}

/** The current's Laplace transform. Heidler's function has none in closed form, so it is integrated. */
export function currentWaveform(current: BaseCurrent): Waveform {
  const integrals = current.heidler.map((term) => {
    const { frontS, decayS, exponent } = term;
    const stepS = (timeS: number): number =>
      (timeS + frontS / 10) * (timeS < 3 * frontS ? 0.1 / Math.max(2, exponent) : 0.05);
    return delayIntegral(
      gradedSteps(0, 25 * decayS, stepS),
      (timeS) => timeS,
      (timeS) => [heidlerA(term, timeS)],
    );
  });
  return {
    transform: (s) =>
      C.sum([
        ...integrals.map((integral) => integral(s)[0]),
        ...current.doubleExponential.map((term) =>
          C.scale(doubleExponential(s, term.frontS, term.decayS), term.amplitudeA),
        ),
      ]),
    // From an exponent of 2 on, Heidler's function starts with no corner, and its spectrum falls fast.
    bandwidthHz: Math.max(
      ...current.heidler.map(({ frontS, exponent }) => (exponent < 2 ? BANDWIDTH_PER_SLOPE : 2 * exponent) / frontS),
      ...current.doubleExponential.map(({ frontS }) => BANDWIDTH_PER_SLOPE / frontS),
    ),
  };
}
