import { z } from "zod";
import { withOldRule } from "../../domain/old-rule.js";

/** The reference band is measured from the zone's edge, so it moves with `zone_m`. */
export const inferenceSettings = {
  reference_gap_m: z.number().min(0).default(25).describe("The reference band starts this far beyond the zone"),
  reference_width_m: z.number().min(10).default(225).describe("The width of the reference band"),
  stretch_m: z
    .number()
    .min(100)
    .default(500)
    .describe(
      "The length of corridor that counts as one observation; at least the reference band's outer edge is used",
    ),
  target_loss_db: z.number().min(0.1).default(2).describe("The loss for which the places still needed are counted"),
  few_stretches: withOldRule(
    z
      .enum(["placebos", "no_verdict"])
      .default("placebos")
      .describe("With 1 to 4 stretches, take the interval from placebos along the road, or give no verdict"),
    "no_verdict",
  ),
  wide_loss: withOldRule(
    z
      .enum(["headline", "view_only"])
      .default("headline")
      .describe("Whether a loss that shows only against a farther reference decides the headline"),
    "view_only",
  ),
  slope_warning: withOldRule(
    z
      .enum(["always", "with_effect"])
      .default("always")
      .describe("Warn of a level that slopes towards the lines whatever the verdict, or only where an effect is found"),
    "with_effect",
  ),
  max_drives_per_spot: withOldRule(
    z
      .number()
      .int()
      .min(1)
      .nullable()
      .default(24)
      .describe("The drives kept for each 100 m of ground, technology, operator and mode; null keeps all"),
    null,
  ),
};
