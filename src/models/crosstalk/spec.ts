import { z } from "zod";
import { rangeOf } from "../range.js";
import { stationsKey, timeKeys } from "../time.js";
import { waveformSpec } from "../waveform-spec.js";

const MAX_LINES = 16;
const MAX_SWEPT_VALUES = 201;

const size = z.number().min(1e-9).max(1e4);
const epsR = z.number().min(1).max(100);
const frequency = z.number().min(1e-3).max(1e15);
const matrix = z.array(z.array(z.number()).min(1).max(MAX_LINES)).min(1).max(MAX_LINES);
const loss = z.union([z.number().min(0).max(1e12), matrix], "must be a number or a matrix").default(0);
const resistor = z.number().min(0).max(1e15);
const resistors = z.union([resistor, z.array(resistor)], "must be a number or a list of numbers").default(50);

/** The keys and their own limits. What holds between keys is checked in `layout.ts`. */
export const crosstalkSpec = z.strictObject({
  length_m: z.number().min(1e-9).max(1e7).describe("The lines' length"),
  wires: z
    .array(
      z.strictObject({
        x_m: z.number().min(-1e4).max(1e4).describe("Across the lines"),
        height_m: size.describe("Of the centre over the ground plane"),
        radius_m: size.describe("The wire's radius; a strip is about a wire of a quarter of its width"),
      }),
    )
    .min(1)
    .max(MAX_LINES)
    .optional()
    .describe("Round wires in a uniform medium"),
  microstrip: z
    .strictObject({
      count: z.int().min(1).max(MAX_LINES).default(2).describe("How many strips"),
      width_m: size.describe("Each strip's width"),
      gap_m: size.describe("From edge to edge"),
      height_m: size.describe("The substrate's thickness"),
    })
    .optional()
    .describe("Equal strips on a substrate, with air above"),
  matrices: z
    .strictObject({
      inductance_h_per_m: matrix.describe("L, as a list of rows"),
      capacitance_f_per_m: matrix.describe("C in Maxwell's form, which is negative off the diagonal"),
    })
    .optional()
    .describe("Any cross-section, by its matrices"),
  eps_r: epsR.optional().describe("The relative permittivity of the wires' medium (default 1) or of the substrate"),
  resistance_ohm_per_m: loss.describe("R: one number for every line, or a matrix"),
  skin_ohm_per_m_sqrt_hz: loss.describe("The skin effect's part of R, over the root of the frequency"),
  conductance_s_per_m: loss.describe("G: one number for every line, or a matrix"),
  loss_tangent: z.number().min(0).max(0.5).default(0).describe("The loss tangent of C"),
  near_ohm: resistors.describe("From each line's near end to the return: one number, or one for each line"),
  far_ohm: resistors.describe("The same at the far end"),
  driven_line: z.int().min(1).default(1).describe("The line, from 1, whose near resistor has the source in series"),
  source_v: z.number().min(1e-12).max(1e9).default(1).describe("The source's open-circuit voltage"),
  frequency_hz: rangeOf(frequency).optional().describe("Where to give NEXT and FEXT"),
  time: z
    .strictObject({ ...timeKeys, stations: stationsKey, waveform: waveformSpec })
    .optional()
    .describe("Gives voltages and currents in time"),
  sweep: z
    .strictObject({
      frequency_hz: rangeOf(frequency).prefault(900e6).describe("Where to give NEXT and FEXT for each swept value"),
      eps_r: rangeOf(epsR, MAX_SWEPT_VALUES).optional().describe("Values for eps_r"),
      height_m: rangeOf(size, MAX_SWEPT_VALUES)
        .optional()
        .describe("Values for the substrate's or every wire's height"),
      gap_m: rangeOf(size, MAX_SWEPT_VALUES).optional().describe("Values for the gap between neighbours' edges"),
    })
    .optional()
    .describe("Varies one quantity at a time, with the others as given"),
});

export type CrosstalkSpec = z.output<typeof crosstalkSpec>;
