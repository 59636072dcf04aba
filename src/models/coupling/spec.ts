import { z } from "zod";
import { strokeKeys } from "../lightning/spec.js";
import { rangeOf } from "../range.js";
import { stationsKey, timeKeys } from "../time.js";
import { waveformSpec } from "../waveform-spec.js";

const size = z.number().min(1e-9).max(1e3);
const MAX_LINES = 16;
const ohms = z.number().min(0).max(1e15);
const resistor = z.union([ohms, z.array(ohms)], "must be a number or a list of numbers").optional();
const loss = z.number().min(0).max(1e12).default(0);

/** The keys and their own limits. What holds between keys is checked in `layout.ts`. */
export const couplingSpec = z.strictObject({
  length_m: z.number().min(1e-9).max(1e5).describe("The line's length"),
  wire: z
    .strictObject({
      height_m: size.describe("Of its centre over the ground"),
      radius_m: size.describe("Its radius"),
    })
    .optional()
    .describe("A round wire in air"),
  wires: z
    .array(
      z.strictObject({
        x_m: z.number().min(-1e4).max(1e4).describe("Across the lines, positive to the left"),
        height_m: size.describe("Of its centre over the ground"),
        radius_m: size.describe("Its radius"),
      }),
    )
    .min(1)
    .max(MAX_LINES)
    .optional()
    .describe("Several round wires in air"),
  microstrip: z
    .strictObject({
      count: z.int().min(1).max(MAX_LINES).default(1).describe("How many equal strips; the later ones lie to the left"),
      gap_m: size.optional().describe("From edge to edge, where there are several"),
      width_m: size.describe("The strip's width"),
      height_m: size.describe("The substrate's thickness"),
      eps_r: z.number().min(1).max(100).describe("The substrate's relative permittivity"),
    })
    .optional()
    .describe("Strips on a grounded substrate"),
  resistance_ohm_per_m: loss.describe("The line's series resistance"),
  conductance_s_per_m: loss.describe("Its leakage to the ground"),
  near_ohm: resistor.describe(
    "From the near end to the ground: one number, or one for each line. Default: each line's √(L/C)",
  ),
  far_ohm: resistor.describe("The same at the far end"),
  plane_wave: z
    .strictObject({
      amplitude_v_per_m: z.number().min(1e-12).max(1e9).default(1).describe("Before the ground reflects it"),
      elevation_deg: z.number().min(0).max(90).default(0).describe("0 along the ground, 90 straight down"),
      azimuth_deg: z
        .number()
        .min(-360)
        .max(360)
        .default(0)
        .describe("0 heads from the near end to the far end, 90 left"),
      polarisation_deg: z
        .number()
        .min(-360)
        .max(360)
        .default(0)
        .describe("0 has E upright (up and ahead), 90 level (left)"),
      waveform: waveformSpec.optional(),
    })
    .optional()
    .describe("A plane wave over a perfect ground"),
  lightning: z
    .strictObject({
      offset_m: z
        .number()
        .min(0)
        .max(1e6)
        .describe("From the line or its continuation to the stroke, square to it and to the left"),
      along_m: z.number().min(-1e6).max(1e6).optional().describe("From the near end, along the line. Default: halfway"),
      ...strokeKeys,
    })
    .optional()
    .describe("A return stroke nearby"),
  frequency_hz: rangeOf(z.number().min(1e-3).max(1e15)).optional().describe("Where to give the end voltages"),
  time: z
    .strictObject({ ...timeKeys, stations: stationsKey })
    .optional()
    .describe("Gives voltages and currents in time, from when the field first reaches the line"),
});

export type CouplingSpec = z.output<typeof couplingSpec>;
