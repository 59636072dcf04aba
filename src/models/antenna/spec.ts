import { z } from "zod";
import { rangeOf } from "../range.js";

const size = z.number().min(1e-6).max(100);
const MAX_ASPECT = 10_000;

export const antennaSpec = z
  .strictObject({
    length_m: size.describe("The patch's resonant length"),
    width_m: size.describe("The length of its radiating edges"),
    height_m: size.describe("The substrate's thickness"),
    eps_r: z.number().min(1).max(100).describe("The substrate's relative permittivity"),
    loss_tangent: z.number().min(0).max(0.5).default(0).describe("The substrate's loss tangent"),
    feed_ohm: z.number().positive().default(50).describe("The feed's impedance"),
    feed_inset_m: z
      .number()
      .min(0)
      .optional()
      .describe("The feed's distance from a radiating edge. Default: where the dominant mode's resistance is feed_ohm"),
    probe_diameter_m: size
      .optional()
      .describe(
        "Of the feed's inner wire. Default: 1.27 mm, or a twentieth of the patch's shorter side if that is less",
      ),
    frequency_hz: rangeOf(z.number().min(1).max(1e15))
      .optional()
      .describe("Where to give the admittance and S11. Default: 0.5 to 1.5 times the dominant resonance"),
    match_db: z.number().negative().default(-10).describe("The level of S11 that bounds a band"),
    slot: z
      .strictObject({
        start_m: size.describe("From the feed's radiating edge to the slot's near end"),
        length_m: size.describe("Along the patch's length"),
        width_m: size.describe("Across the patch"),
      })
      .optional()
      .describe("A slot centred across the width, which divides the patch into four sub-cavities"),
    array: z
      .strictObject({
        elements: z.int().min(1).max(64).default(4).describe("How many patches lie side by side"),
        gap_m: size.optional().describe("From edge to edge. Default: a tenth of length_m"),
        phase_step_deg: z.number().min(-180).max(180).default(0).describe("How far each lags the one before it"),
      })
      .prefault({})
      .describe("The linear array whose pattern is given"),
  })
  .superRefine(({ length_m, width_m, feed_inset_m = 0, probe_diameter_m = 0, slot }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    if (feed_inset_m > length_m) refuse(["feed_inset_m"], `must lie on the patch, whose length is ${length_m} m`);
    const shorterM = Math.min(length_m, width_m);
    if (probe_diameter_m > shorterM / 4)
      refuse(["probe_diameter_m"], `must be at most a quarter of the patch's ${shorterM} m`);
    if (Math.max(length_m, width_m) > MAX_ASPECT * shorterM) {
      refuse(["width_m"], `must be within a factor of ${MAX_ASPECT} of length_m; check that both are in metres`);
    }
    if (slot && slot.width_m >= width_m) refuse(["slot", "width_m"], `must be less than the patch's ${width_m} m`);
    if (slot && slot.start_m + slot.length_m >= length_m) {
      refuse(["slot", "length_m"], `must end the slot within the patch, whose length is ${length_m} m`);
    }
  });

export type AntennaSpec = z.output<typeof antennaSpec>;
