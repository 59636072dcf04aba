import { z } from "zod";
import { linearSteps, logSteps } from "../physics/steps.js";

const MAX_POINTS = 20_001;
const USUAL_POINTS = 101;

/**
 * The schema of a swept quantity: one number, a list, or `{ from, to, points, log }`. It gives the list of values.
 * `value` says which numbers are allowed.
 */
export function rangeOf(value: z.ZodNumber = z.number(), maxPoints = MAX_POINTS): z.ZodType<number[]> {
  const span = z
    .strictObject({
      from: value.describe("The first value"),
      to: value.describe("The last value"),
      points: z
        .int()
        .min(2)
        .max(maxPoints)
        .default(Math.min(USUAL_POINTS, maxPoints))
        .describe("How many values, both ends included"),
      log: z.boolean().default(false).describe("Whether the steps are equal ratios"),
    })
    .refine(({ from, to }) => to > from, { path: ["to"], message: "must be greater than from" })
    .refine(({ from, log }) => !log || from > 0, { path: ["from"], message: "must be above 0 when log is true" });
  return z
    .union([value, z.array(value).min(1).max(maxPoints), span], "must be a number, a list or { from, to, points }")
    .transform((given) => {
      if (typeof given === "number") return [given];
      if (Array.isArray(given)) return given;
      return (given.log ? logSteps : linearSteps)(given.from, given.to, given.points);
    });
}

/** Whether values above zero are spread so that they read better on a logarithmic axis. */
export function spansDecades(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.at(-1)! >= 5 * sorted[Math.floor(sorted.length / 2)];
}
