import { z } from "zod";
import { conductorsSpec } from "../../exposure/line-specs.js";
import { rangeOf } from "../range.js";

const coordinateM = z.number().min(-1e6).max(1e6);
const heightM = z.number().min(0).max(10_000);

/** Keys that every model of a line's cross-section spells alike. */
export const lineKeys = {
  conductors: conductorsSpec,
  x_m: rangeOf(coordinateM).describe("Where to compute, across the line"),
};
export const powerFrequencyHz = z.number().min(1).max(10_000).default(50).describe("The power frequency");
export const probeHeightM = heightM.default(1).describe("The height at which to compute");
export const soilOhmM = z.number().positive().max(1e6).default(100).describe("The soil's resistivity");

const point = z.tuple([coordinateM, coordinateM, coordinateM]);

const route = z
  .strictObject({
    towers_m: z
      .array(z.tuple([coordinateM, coordinateM]))
      .min(2)
      .max(200)
      .describe("Each tower's [x, y]; going towards +y, a conductor's x_m is towards +x"),
    sag_m: z.number().min(0).max(100).default(0).describe("How much higher the wires are at a tower than at mid-span"),
  })
  .superRefine(({ towers_m }, context) => {
    const index = towers_m.findIndex(
      ([x, y], at) => at > 0 && Math.hypot(x - towers_m[at - 1][0], y - towers_m[at - 1][1]) < 0.01,
    );
    if (index > 0)
      context.addIssue({ code: "custom", path: ["towers_m", index], message: "repeats the tower before it" });
  });

export const fieldsSpec = z.strictObject({
  ...lineKeys,
  probe_height_m: probeHeightM,
  frequency_hz: powerFrequencyHz,
  soil_ohm_m: soilOhmM,
  map_height_m: rangeOf(heightM).optional().describe("The heights of a map of the cross-section"),
  plan: z
    .strictObject({
      y_m: rangeOf(coordinateM).describe("Where to compute, along the ground"),
      route: route.optional().describe("The towers that carry the conductors"),
      segments: z
        .array(
          z.strictObject({
            from_m: point.describe("[x, y, height] where the current enters"),
            to_m: point.describe("[x, y, height] where it leaves"),
            current_a: z.number().describe("RMS"),
            phase_deg: z.number().describe("The phase of the current"),
          }),
        )
        .max(1000)
        .default([])
        .describe("Further straight wires, such as busbars, which give B and no E"),
    })
    .refine(({ route, segments }) => route || segments.length > 0, "needs a route or segments")
    .optional()
    .describe("A map of the ground at the probe's height, in three dimensions"),
  readings_csv: z
    .string()
    .min(1)
    .optional()
    .describe(
      "Meter readings: x_m, then b_ut, e_v_per_m or components such as b_z_ut; optionally height_m, and y_m in the plan",
    ),
});

export type FieldsSpec = z.output<typeof fieldsSpec>;
