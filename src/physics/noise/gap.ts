import { BIT_RATE_HZ, fadingBer } from "../gsm.js";
import { receivedPowerDbm } from "./receiver.js";
import type { Weather } from "./weather.js";

/** The distance at which a gap's strength is stated. */
export const GAP_REFERENCE_M = 30;

/**
 * A pulse as the detector meets it, after the channel's filter and the matched filter: its power is `PULSE_HEIGHT` of
 * the peak, and falls off as exp(−(t/`PULSE_WIDTH_BITS`)^`PULSE_STEEPNESS`). All three are fitted to
 * `simulateLink`.
 */
const PULSE_HEIGHT = 0.525;
const PULSE_WIDTH_BITS = 1.025;
const PULSE_STEEPNESS = 2.5;
const STEP_BITS = 0.25;
const PULSE_SHAPE = Array.from(
  { length: 28 },
  (_, step) => PULSE_HEIGHT * Math.exp(-((((step + 0.5) * STEP_BITS) / PULSE_WIDTH_BITS) ** PULSE_STEEPNESS)),
);

/** Micro-sparks on faulty hardware at one tower. */
export interface SparkGap {
  /** A pulse's peak field in 1 MHz, at `GAP_REFERENCE_M`. */
  strength_dbuv_per_m_mhz: number;
  pulses_per_s: number;
  sparks_when: "dry" | "wet" | "always";
}

export function sparksIn({ sparks_when }: SparkGap, weather: Weather): boolean {
  return sparks_when === "always" || (sparks_when === "dry") === (weather === "fair");
}

/** The power of a gap's pulses at an antenna of 0 dBi: at their peak, and as a mean over time. */
export function gapPowerDbm(
  gap: Pick<SparkGap, "strength_dbuv_per_m_mhz" | "pulses_per_s">,
  distanceM: number,
  frequencyMhz: number,
  bandwidthHz: number,
): { peak: number; mean: number } {
  const fieldDb = gap.strength_dbuv_per_m_mhz + 20 * Math.log10(((bandwidthHz / 1e6) * GAP_REFERENCE_M) / distanceM);
  const peak = receivedPowerDbm(fieldDb, frequencyMhz);
  return { peak, mean: peak + 10 * Math.log10(gap.pulses_per_s / bandwidthHz) };
}

/**
 * The BER that pulses add in fading. Each spoils the bits over which it stands above the signal, so a stronger one
 * spoils more, but far fewer than white noise of the same mean power. `effectiveEbN0` is as for `fadingBer`, between
 * the pulses.
 */
export function impulsiveBer(effectiveEbN0: number, peakOverFloor: number, pulsesPerS: number): number {
  const quietBer = fadingBer(effectiveEbN0);
  let errorsPerPulse = 0;
  for (const share of PULSE_SHAPE) {
    const overFloor = share * peakOverFloor;
    if (overFloor < 1e-6 * Math.min(1, peakOverFloor)) break;
    errorsPerPulse += 2 * STEP_BITS * (fadingBer(effectiveEbN0 / (1 + overFloor)) - quietBer);
  }
  if (errorsPerPulse === 0) return 0;
  // Pulses come at random, so some fall on bits that are already spoilt, and the BER never passes a half.
  const headroom = 0.5 - quietBer;
  return -headroom * Math.expm1((-errorsPerPulse * pulsesPerS) / BIT_RATE_HZ / headroom);
}

/** `impulsiveBer` for pulses that each fall on two bits, however strong. Reports made with `two_bits` rest on it. */
export function twoBitImpulsiveBer(effectiveEbN0: number, peakOverFloor: number, pulsesPerS: number): number {
  const shareOfBits = (2 * pulsesPerS) / BIT_RATE_HZ;
  return shareOfBits * (fadingBer(effectiveEbN0 / (1 + peakOverFloor)) - fadingBer(effectiveEbN0));
}
