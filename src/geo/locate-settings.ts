import { z } from "zod";
import { DEFAULT_GAP_LIMITS } from "./locate.js";

const lag = z.number().min(-600).max(600);

/** The `locate:` section of a pipeline file. */
export const locateSettings = z.strictObject({
  gps_offset_s: z.number().min(-86_400).max(86_400).default(0).describe("Added to the times of separate GPS tracks"),
  lag_s: lag.default(0).describe("How long the positions in a log trail the true ones; they are corrected by it"),
  files: z
    .array(
      z.strictObject({
        match: z.string().min(1).describe("A log's name, in any letter case; * is any text and ? any one character"),
        lag_s: lag.describe("The lag of these logs"),
      }),
    )
    .default([])
    .describe("The lags of some logs only; where several entries match, the last wins"),
  max_gap_s: z
    .number()
    .min(0)
    .default(DEFAULT_GAP_LIMITS.max_gap_s)
    .describe("Positions are interpolated between fixes at most this far apart"),
  nearest_fix_s: z
    .number()
    .min(0)
    .default(DEFAULT_GAP_LIMITS.nearest_fix_s)
    .describe("Failing that, a fix this near in time gives the position"),
});

export type LocateSettings = z.output<typeof locateSettings>;
