import { z } from "zod";

const seconds = z.number().min(1e-15).max(1e3);
const rise = seconds.describe("How long the straight edge takes, from 0 to 1");

/** A source's shape in time, from t = 0, with a peak of 1. */
export const waveformSpec = z
  .discriminatedUnion("shape", [
    z.strictObject({ shape: z.literal("step").describe("A straight edge, then held"), rise_s: rise }),
    z
      .strictObject({
        shape: z.literal("pulse").describe("A trapezoid"),
        rise_s: rise,
        width_s: seconds.describe("At half its height"),
      })
      .refine(({ rise_s, width_s }) => width_s >= rise_s, { path: ["width_s"], message: "must be at least rise_s" }),
    z
      .strictObject({
        shape: z.literal("double_exponential").describe("exp(-t/decay_s) - exp(-t/front_s), scaled"),
        front_s: seconds.describe("The time constant of the rise"),
        decay_s: seconds.describe("The time constant of the fall"),
      })
      .refine(({ front_s, decay_s }) => decay_s > front_s, { path: ["decay_s"], message: "must be above front_s" }),
    z.strictObject({
      shape: z.literal("sine").describe("A sine that is switched on at t = 0"),
      frequency_hz: z.number().min(1e-3).max(1e15).describe("Its frequency"),
    }),
  ])
  .describe("The source's shape in time, with a peak of 1");
