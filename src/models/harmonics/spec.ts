import { z } from "zod";
import { lineKeys, powerFrequencyHz, probeHeightM } from "../fields/spec.js";

const MAX_ORDER = 100;
const rms = z.number().min(0).max(1e12);

const spectrum = z
  .array(
    z.strictObject({
      order: z.int().min(1).max(MAX_ORDER).describe("1 is the fundamental"),
      rms: rms.describe("In any one unit"),
    }),
  )
  .superRefine((terms, context) => {
    const repeat = terms.findIndex(({ order }, index) => terms.findIndex((term) => term.order === order) < index);
    if (repeat >= 0) context.addIssue({ code: "custom", path: [repeat, "order"], message: "is given twice" });
  })
  .refine((terms) => terms.some(({ order, rms }) => order === 1 && rms > 0), "needs order 1, with an rms above 0");

export const harmonicsSpec = z
  .strictObject({
    frequency_hz: powerFrequencyHz,
    spectrum: spectrum.optional().describe("The size of each order"),
    waveform: z
      .strictObject({
        sample_rate_hz: z.number().positive().describe("Samples a second"),
        values: z.array(z.number()).min(3).describe("At least one cycle"),
      })
      .optional()
      .describe("Evenly spaced samples"),
    waveform_csv: z.string().min(1).optional().describe("Samples in the columns time_s and value"),
    max_order: z.int().min(1).max(MAX_ORDER).default(50).describe("The highest order fitted to a waveform"),
    find_fundamental: z
      .boolean()
      .default(true)
      .describe("Whether a waveform's fundamental is looked for within 10 % of frequency_hz"),
    base_a: z.number().positive().default(1).describe("The current for which a value of 1 stands"),
    phases: z
      .array(z.strictObject({ rms: rms.describe("In any one unit"), phase_deg: z.number().describe("Its angle") }))
      .length(3)
      .refine((phases) => phases.some((phase) => phase.rms > 0), "needs a phase whose rms is above 0")
      .optional()
      .describe("The fundamentals of phases A, B and C, for their unbalance"),
    line: z
      .strictObject({ ...lineKeys, probe_height_m: probeHeightM })
      .optional()
      .describe("A line whose current_a is the fundamental, for the field of each order"),
  })
  .superRefine((spec, context) => {
    const given = (["spectrum", "waveform", "waveform_csv"] as const).filter((key) => spec[key]);
    if (given.length > 1) {
      context.addIssue({ code: "custom", path: [given[1]], message: `cannot be given together with ${given[0]}` });
    } else if (given.length === 0 && (spec.line || !spec.phases)) {
      context.addIssue({ code: "custom", path: ["spectrum"], message: "is needed, or else waveform or waveform_csv" });
    }
  });

export type HarmonicsSpec = z.output<typeof harmonicsSpec>;
