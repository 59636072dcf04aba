import { z } from "zod";
import { withOldRule } from "../../domain/old-rule.js";
import { ingestSettings } from "../settings.js";
import { MAX_VOLTAGE_KV } from "./limits.js";

const attribute = (holds: string): z.ZodOptional<z.ZodString> =>
  z.string().min(1).optional().describe(`The attribute or column that holds ${holds}; found by its name if left out`);

const valuesByAttribute = z.record(z.string().min(1), z.array(z.union([z.string(), z.number(), z.boolean()])).min(1));

/** How the files of power lines are read. */
export const lineSettings = z.strictObject({
  crs: z
    .string()
    .regex(/^(EPSG:\d+|\+proj=.+|[A-Z]+ ?\[[^]+)$/i, "expected a code such as EPSG:32632, a PROJ string or WKT")
    .optional()
    .describe("The coordinate system of files that state none: an EPSG code, a PROJ string or WKT"),
  swap_axes: z
    .boolean()
    .default(false)
    .describe("Whether the files give latitude before longitude, or northing before easting; OSM files never do"),
  encoding: ingestSettings.shape.encoding.describe(
    "The encoding of GeoJSON, tables and .dbf files that state none; detected if left out",
  ),
  id_attribute: attribute("a line's id"),
  name_attribute: attribute("a line's name"),
  voltage_attribute: attribute("a line's voltage"),
  voltage_unit: z
    .enum(["V", "kV"])
    .optional()
    .describe("The unit of voltages that state none; if left out, 1000 or more is in volts and less is in kV"),
  default_voltage_kv: z
    .number()
    .positive()
    .max(MAX_VOLTAGE_KV)
    .optional()
    .describe("The voltage, line to line, of lines that state none"),
  layers: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe("The names of the only layers, KML folders or files (with no ending) to take lines from"),
  keep: valuesByAttribute.optional().describe("For each attribute, the only values with which a line is kept"),
  drop: valuesByAttribute.optional().describe("For each attribute, the values with which a line is left out"),
  out_of_service: withOldRule(
    z
      .enum(["leave_out", "keep"])
      .default("leave_out")
      .describe("What becomes of lines that are planned, being built or out of service"),
    "keep",
  ),
});

export type LineSettings = z.output<typeof lineSettings>;
