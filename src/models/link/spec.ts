import { z } from "zod";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import type { GmskLink } from "../../physics/link/chain.js";
import { rangeOf } from "../range.js";

const level = z.number().min(-30).max(100);

export const linkSpec = z.strictObject({
  seed: z.int().min(0).max(1e9).default(1).describe("The same seed gives the same result"),
  eb_n0_db: rangeOf(level, 201).prefault([0, 2, 4, 6, 8, 10]).describe("Energy per bit over the white noise's density"),
  bits: z.int().min(1).default(100_000).describe("Data bits for each point, rounded up to whole bursts of 114"),
  precoding: z.boolean().default(true).describe("GSM's differential precoding"),
  fading: z.enum(["none", "rayleigh"]).default("none").describe("rayleigh gives each burst its own amplitude"),
  harmonic: z
    .strictObject({
      mains_hz: z.number().min(1).max(1000).default(50).describe("The power frequency"),
      coupling: z
        .enum(["envelope", "baseband"])
        .default("envelope")
        .describe("envelope is the thesis's hypothesis; baseband is pickup after the mixer"),
      tones: z
        .array(
          z.strictObject({
            order: z.int().min(1).max(100).describe("The multiple of mains_hz"),
            amplitude: z.number().min(0).max(1000).describe("The peak, over the carrier's amplitude"),
            phase_deg: z.number().default(0).describe("Of its sine"),
          }),
        )
        .min(1)
        .max(50)
        .describe("The harmonics"),
    })
    .optional()
    .describe("Tones from the mains"),
  impulsive: z
    .strictObject({
      rate_hz: z.number().positive().max(1e6).describe("Pulses a second, on average"),
      peak_db: z.number().min(-60).max(100).describe("Each pulse's peak over the carrier, in 200 kHz"),
    })
    .optional()
    .describe("Pulses at random times, as from a spark gap"),
  trace: z
    .strictObject({
      eb_n0_db: level.default(30).describe("The white noise in the traces"),
      frames: z.int().min(1).max(104).default(6).describe("How many frames to trace"),
      timeslot: z.int().min(0).max(7).default(0).describe("The slot that carries the bursts"),
    })
    .prefault({})
    .describe("The I and Q traces"),
});

export type LinkSpec = z.output<typeof linkSpec>;

export function linkOf({ seed, precoding, fading, harmonic, impulsive }: LinkSpec): GmskLink {
  return {
    seed,
    precoding,
    fading: fading === "rayleigh",
    harmonic: harmonic && {
      mainsHz: harmonic.mains_hz,
      coupling: harmonic.coupling,
      tones: harmonic.tones.map(({ order, amplitude, phase_deg }) => ({
        order,
        amplitude,
        phaseRad: phase_deg * RADIANS_PER_DEGREE,
      })),
    },
    impulsive: impulsive && { rateHz: impulsive.rate_hz, peak: 10 ** (impulsive.peak_db / 20) },
  };
}
