import { round } from "../../domain/round.js";
import { FRAME_RATE_HZ } from "../gsm.js";

export interface Harmonic {
  /** 1 is the fundamental. */
  order: number;
  rms: number;
}

export interface Distortion {
  fundamental_rms: number;
  /** The RMS value of all orders but the first. */
  harmonic_rms: number;
  rms: number;
  /** `thd` is the harmonics over the fundamental, and `td` over the whole. Both are ratios, not percentages. */
  thd: number;
  td: number;
}

export function distortionOf(spectrum: readonly Harmonic[]): Distortion {
  const rmsOf = (terms: Harmonic[]): number => Math.hypot(...terms.map(({ rms }) => rms));
  const fundamental = rmsOf(spectrum.filter(({ order }) => order === 1));
  const harmonics = rmsOf(spectrum.filter(({ order }) => order !== 1));
  const rms = Math.hypot(fundamental, harmonics);
  return {
    fundamental_rms: fundamental,
    harmonic_rms: harmonics,
    rms,
    thd: harmonics / fundamental,
    td: harmonics / rms,
  };
}

/** How far a frequency lies above GSM's frame rate, and above the nearest multiple of that rate. */
export function frameRateOffsets(frequencyHz: number): { frame_offset_hz: number; frame_multiple_offset_hz: number } {
  const multiple = Math.max(1, Math.round(frequencyHz / FRAME_RATE_HZ));
  return {
    frame_offset_hz: frequencyHz - FRAME_RATE_HZ,
    // 650 Hz is the third multiple exactly, which the subtraction would leave as 1e-13.
    frame_multiple_offset_hz: round(frequencyHz - multiple * FRAME_RATE_HZ, 9),
  };
}
