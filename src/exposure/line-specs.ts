/** Keys that a pipeline file's `exposure` section and the models' specs spell alike. */
import { z } from "zod";
import { DEFAULT_BUNDLE_SPACING_M, findFault } from "../physics/fields/conductor.js";
import { GAP_REFERENCE_M } from "../physics/noise/gap.js";

const MAX_CONDUCTORS = 200;

const conductorSpec = z.strictObject({
  x_m: z.number().min(-1e5).max(1e5).describe("Offset from the centre line"),
  height_m: z.number().min(-1000).max(1000).describe("Height above ground at mid-span; below 0 for a buried cable"),
  voltage_kv: z.number().min(0).max(2000).describe("RMS, line to line; 0 for an earth wire"),
  current_a: z.number().min(-1e6).max(1e6).describe("RMS; below 0 for a reversed flow"),
  phase_deg: z.number().describe("The phase of the voltage"),
  diameter_m: z.number().positive().max(1).describe("The diameter of one wire"),
  subconductors: z.int().min(1).max(24).optional().describe("Wires in the bundle; 1 unless given"),
  bundle_diameter_m: z
    .number()
    .min(0)
    .optional()
    .describe(`Of the circle through the wires' centres; they are ${DEFAULT_BUNDLE_SPACING_M} m apart unless given`),
  current_phase_deg: z.number().optional().describe("The phase of the current; that of the voltage unless given"),
});

/** A list of conductors, checked to be physically possible. */
export const conductorsSpec = z
  .array(conductorSpec)
  .min(1)
  .max(MAX_CONDUCTORS)
  .superRefine((conductors, context) => {
    const fault = findFault(conductors);
    if (fault) context.addIssue({ code: "custom", path: [fault.index, fault.key], message: fault.problem });
  })
  .describe("The wires, seen along the line");

export const sparkGapSpec = z.strictObject({
  strength_dbuv_per_m_mhz: z
    .number()
    .min(-50)
    .max(150)
    .describe(`A pulse's peak field in 1 MHz, ${GAP_REFERENCE_M} m away: 40 is weak and 75 severe, by estimate`),
  pulses_per_s: z.number().positive().max(100_000).default(500).describe("How often it sparks"),
  sparks_when: z
    .enum(["dry", "wet", "always"])
    .default("dry")
    .describe("Rain bridges loose hardware (dry), but makes polluted insulators spark (wet)"),
});
