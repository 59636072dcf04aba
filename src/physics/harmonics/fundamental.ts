import { fitHarmonics } from "./waveform-fit.js";

/** The fundamental is looked for within this share of the nominal frequency. */
const FUNDAMENTAL_REACH = 0.1;

const MIN_WINDOW_CYCLES = 1.2;
const MIN_RECORD_CYCLES = 1.5;
const FIRST_SPAN_CYCLES = 3;
const MAX_ROUNDS = 20;
/** The search ends when a round moves the phase at the span's end by less than this many cycles. */
const SETTLED_CYCLES = 1e-7;

/**
 * The frequency of a waveform's fundamental, from how far its phase moves between the start and the end of a span.
 * The span starts at three cycles and grows to the whole record, so that no whole turn of the phase is missed. Gives
 * the nominal frequency where the record is too short or coarse, or its fundamental is out of reach.
 */
export function findFundamentalHz(
  timesS: readonly number[],
  values: readonly number[],
  nominalHz: number,
  maxOrder: number,
): number {
  const recordS = timesS[timesS.length - 1] - timesS[0];
  const longestStepS = timesS.reduce((most, timeS, at) => Math.max(most, timeS - timesS[Math.max(0, at - 1)]), 0);
  const isCoarse = 3 * longestStepS * nominalHz * (1 + FUNDAMENTAL_REACH) > 1;
  if (isCoarse || recordS * nominalHz < MIN_RECORD_CYCLES) return nominalHz;

  const samplesUpTo = (elapsedS: number): number => timesS.findLastIndex((timeS) => timeS - timesS[0] <= elapsedS) + 1;
  let frequencyHz = nominalHz;
  const phaseCycles = (from: number, to: number): number =>
    fitHarmonics(timesS.slice(from, to), values.slice(from, to), frequencyHz, maxOrder).spectrum[0].phase_deg / 360;

  for (let spanS = FIRST_SPAN_CYCLES / nominalHz; ; spanS *= 4) {
    const usedS = Math.min(spanS, recordS);
    const windowS = Math.max(usedS / 2, MIN_WINDOW_CYCLES / nominalHz);
    const lateStart = Math.max(1, samplesUpTo(usedS - windowS) - 1);
    const lagS = timesS[lateStart] - timesS[0];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const late = phaseCycles(lateStart, samplesUpTo(usedS) + 1);
      const drift = late - phaseCycles(0, samplesUpTo(windowS) + 1) - frequencyHz * lagS;
      const errorHz = (drift - Math.round(drift)) / lagS;
      frequencyHz += errorHz;
      if (!(Math.abs(frequencyHz / nominalHz - 1) <= FUNDAMENTAL_REACH)) return nominalHz;
      if (Math.abs(errorHz) * usedS < SETTLED_CYCLES) break;
    }
    if (spanS >= recordS) return frequencyHz;
  }
}
