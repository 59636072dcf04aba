import { z } from "zod";
import type { BaseCurrent, ExponentialTerm } from "../../physics/lightning/current.js";
import type { Stroke } from "../../physics/lightning/stroke.js";
import { rangeOf } from "../range.js";
import { timeKeys } from "../time.js";

const MAX_TERMS = 8;
const MAX_DISTANCES = 20;

const termKeys = {
  amplitude_a: z.number().min(-1e7).max(1e7).describe("The term's amplitude, positive upwards"),
  front_s: z.number().min(1e-12).max(1).describe("The time constant of its rise"),
  decay_s: z.number().min(1e-12).max(10).describe("The time constant of its fall"),
};
const fallsSlower = ({ front_s, decay_s }: { front_s: number; decay_s: number }): boolean => decay_s > front_s;
const FALLS_SLOWER = { path: ["decay_s"], message: "must be above front_s" };

const terms = z
  .strictObject({
    heidler: z
      .array(
        z
          .strictObject({ ...termKeys, exponent: z.number().min(1).max(20).default(2).describe("Heidler's n") })
          .refine(fallsSlower, FALLS_SLOWER),
      )
      .max(MAX_TERMS)
      .default([])
      .describe("Heidler functions, each divided by its η"),
    double_exponential: z
      .array(z.strictObject(termKeys).refine(fallsSlower, FALLS_SLOWER))
      .max(MAX_TERMS)
      .default([])
      .describe("Terms of amplitude_a · (exp(-t/decay_s) - exp(-t/front_s))"),
  })
  .refine((given) => given.heidler.length + given.double_exponential.length > 0, "needs at least one term");

const NAMED_CURRENTS: Record<"nucci" | "subsequent", z.output<typeof terms>> = {
  nucci: {
    heidler: [{ amplitude_a: 9900, front_s: 0.072e-6, decay_s: 5e-6, exponent: 2 }],
    double_exponential: [{ amplitude_a: 7500, front_s: 6e-6, decay_s: 100e-6 }],
  },
  subsequent: {
    heidler: [
      { amplitude_a: 10_700, front_s: 0.25e-6, decay_s: 2.5e-6, exponent: 2 },
      { amplitude_a: 6500, front_s: 2.1e-6, decay_s: 230e-6, exponent: 2 },
    ],
    double_exponential: [],
  },
};

/** The keys of a stroke, which the coupling model shares. */
export const strokeKeys = {
  current: z
    .union([z.string().pipe(z.enum(["nucci", "subsequent"])), terms])
    .default("nucci")
    .describe("The current at the channel's foot: nucci, subsequent, or a sum of terms"),
  speed_m_per_s: z.number().min(1e6).max(2.9e8).default(1.3e8).describe("How fast the return stroke climbs"),
  decay_height_m: z.number().min(10).max(1e12).default(2000).describe("Over which the current falls to 1/e"),
  channel_height_m: z.number().min(10).max(1e5).default(7500).describe("The channel's length"),
  ground: z
    .strictObject({
      conductivity_s_per_m: z.number().min(1e-9).max(1e8).describe("The soil's conductivity"),
      eps_r: z.number().min(1).max(100).default(10).describe("Its relative permittivity"),
    })
    .optional()
    .describe("A lossy ground. Default: a perfect one"),
};

export const lightningSpec = z.strictObject({
  ...strokeKeys,
  distance_m: rangeOf(z.number().min(1).max(1e6), MAX_DISTANCES).describe("From the channel to each observer"),
  height_m: z.number().min(0).max(1e5).default(0).describe("The observers' height"),
  current_at_m: rangeOf(z.number().min(0).max(1e5), MAX_DISTANCES)
    .optional()
    .describe("Distances along the channel at which to give its current"),
  time: z.strictObject(timeKeys).prefault({ duration_s: 10e-6 }).describe("From the field's arrival at each observer"),
});

export function baseCurrentOf(given: z.output<typeof strokeKeys.current>): BaseCurrent {
  const { heidler, double_exponential } = typeof given === "string" ? NAMED_CURRENTS[given] : given;
  const termOf = (term: (typeof double_exponential)[number]): ExponentialTerm => ({
    amplitudeA: term.amplitude_a,
    frontS: term.front_s,
    decayS: term.decay_s,
  });
  return {
    heidler: heidler.map((term) => ({ ...termOf(term), exponent: term.exponent })),
    doubleExponential: double_exponential.map(termOf),
  };
}

export function strokeOf(spec: z.output<z.ZodObject<typeof strokeKeys>>): Stroke {
  return {
    current: baseCurrentOf(spec.current),
    channel: { speedMPerS: spec.speed_m_per_s, decayHeightM: spec.decay_height_m, heightM: spec.channel_height_m },
    ground: spec.ground && { conductivitySPerM: spec.ground.conductivity_s_per_m, epsR: spec.ground.eps_r },
  };
}
