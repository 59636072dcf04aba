import { z } from "zod";
import { powerFrequencyHz } from "../fields/spec.js";
import { strokeKeys } from "../lightning/spec.js";
import { rangeOf } from "../range.js";
import { timeKeys } from "../time.js";

const MAX_POSITIONS = 21;

const sequence = z.strictObject({
  resistance_ohm_per_m: z.number().min(0).max(100).default(0).describe("R"),
  inductance_h_per_m: z.number().min(1e-8).max(1e-4).describe("L; an overhead line has about 1.3e-6"),
  capacitance_f_per_m: z.number().min(1e-13).max(1e-8).describe("C; an overhead line has about 9e-12"),
});

const position = z.number().min(0).max(1e7);
const front = z
  .number()
  .min(1e-7)
  .max(1e-2)
  .default(5e-5)
  .describe("The time constant in which the voltage across it dies");

export const surgeSpec = z
  .strictObject({
    voltage_kv: z.number().min(0).max(2000).describe("The source's, RMS and line to line"),
    frequency_hz: powerFrequencyHz,
    source: z
      .strictObject({
        resistance_ohm: z.number().min(0).max(1e9).default(0).describe("With any closing resistor"),
        inductance_h: z.number().min(0).max(100).default(0).describe("Its short-circuit inductance"),
      })
      .prefault({})
      .describe("The impedance in each phase of the earthed source"),
    length_m: z.number().min(1).max(1e7).describe("The line's length"),
    positive_sequence: sequence.describe("The line's constants between its phases"),
    zero_sequence: sequence.optional().describe("Those of all phases against the earth. Default: the same"),
    load_ohm: z
      .number()
      .positive()
      .max(1e12)
      .optional()
      .describe("From each phase to earth at the far end. Default: open"),
    angle_deg: z.number().min(-360).max(360).default(90).describe("Of phase A's sine at the event; 90 is its crest"),
    closing: z
      .strictObject({
        trapped_pu: z
          .array(z.number().min(-3).max(3))
          .length(3)
          .default([0, 0, 0])
          .describe("The charge left on phases A, B and C, over the crest voltage to earth"),
        front_s: front,
      })
      .optional()
      .describe("The breaker at the source closes its three poles"),
    fault: z
      .strictObject({
        at_m: position.describe("From the source"),
        phases: z.enum(["one", "three"]).default("one").describe("Phase A to earth, or all three"),
        resistance_ohm: z.number().min(0).max(1e6).default(0).describe("From each faulted phase to earth"),
        front_s: front,
      })
      .optional()
      .describe("A short circuit on the live line"),
    lightning: z
      .strictObject({ at_m: position.describe("From the source"), current: strokeKeys.current })
      .optional()
      .describe("A stroke to phase A of the live line"),
    at_m: rangeOf(position, MAX_POSITIONS)
      .optional()
      .describe("Where to give the waves. Default: both ends, and the event"),
    time: z
      .strictObject({
        ...timeKeys,
        points: timeKeys.points.unwrap().default(1001).describe("How many times, both ends included"),
      })
      .describe("From the event"),
  })
  .superRefine(({ length_m, fault, lightning, closing, load_ohm, at_m = [], source }, context) => {
    const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
    const offLine = `must lie on the line, whose length is ${length_m} m`;
    if (fault && fault.at_m > length_m) refuse(["fault", "at_m"], offLine);
    if (lightning && lightning.at_m > length_m) refuse(["lightning", "at_m"], offLine);
    if (Array.isArray(at_m) && at_m.some((positionM) => positionM > length_m)) refuse(["at_m"], offLine);
    if (load_ohm !== undefined && closing?.trapped_pu.some((share) => share !== 0)) {
      refuse(["closing", "trapped_pu"], "cannot be given with load_ohm, since a load drains the charge");
    }
    if (fault && fault.at_m + fault.resistance_ohm + source.resistance_ohm + source.inductance_h === 0) {
      refuse(["fault", "at_m"], "shorts a source that has no impedance; give source.inductance_h");
    }
  });

export type SurgeSpec = z.output<typeof surgeSpec>;
