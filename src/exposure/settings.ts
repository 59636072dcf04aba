import { z } from "zod";
import { withOldRule } from "../domain/old-rule.js";
import { isBuried } from "../physics/fields/conductor.js";
import { DEFAULT_NOISE_FIGURE_DB } from "../physics/gsm.js";
import { DEFAULT_METAL_FRACTION, DEFAULT_TOWER_WIDTH_M } from "../physics/noise/shadow.js";
import { WEATHERS } from "../physics/noise/weather.js";
import { conductorsSpec, sparkGapSpec } from "./line-specs.js";

/** An overhead wire must hang at least this far above the antenna. */
const MIN_CLEARANCE_M = 1;

const voltageKv = z.number().positive().max(2000);

/** YAML reads an unquoted id or name of digits as a number. */
const label = z.union([z.string().min(1), z.int()]);

/** The order of the phases on a double circuit's two sides: opposite, or the same. */
const PHASINGS = ["transposed", "untransposed"] as const;
export type Phasing = (typeof PHASINGS)[number];

const towerType = z.strictObject({
  conductors: conductorsSpec,
  sag_m: z.number().min(0).max(100).default(0).describe("How much higher the wires are at a tower than at mid-span"),
  width_m: z.number().positive().max(50).default(DEFAULT_TOWER_WIDTH_M).describe("The width of the tower's body"),
  metal_fraction: z.number().min(0).max(1).default(DEFAULT_METAL_FRACTION).describe("The share of it that is solid"),
});

const override = z.strictObject({
  match: z
    .strictObject({
      id: label.optional().describe("The line's line_id"),
      name: label.optional().describe("The line's name"),
      voltage_kv: voltageKv.optional().describe("The voltage that the line's file gives"),
    })
    .prefault({})
    .describe("The lines that agree with every key given here; all lines where none is"),
  tower_type: z.string().min(1).optional().describe("A type of the library or of tower_types"),
  voltage_kv: voltageKv.optional().describe("RMS, line to line"),
  current_a: z.number().min(-1e5).max(1e5).optional().describe("RMS, in each phase; below 0 for a reversed flow"),
  circuits: z.int().min(1).max(2).optional().describe("Chooses between the library's single and double circuit"),
  phasing: z.enum(PHASINGS).optional().describe("Of a double circuit of the library"),
});

const perField = (what: string): z.ZodDefault<z.ZodNumber> => z.number().min(0).max(1000).default(0).describe(what);

const fieldCoupling = z.strictObject({
  loss_db_per_ut: perField("The level lost for each µT"),
  loss_db_per_kv_per_m: perField("The level lost for each kV/m"),
  noise_db_per_ut: perField("The rise of the noise floor for each µT"),
  noise_db_per_kv_per_m: perField("The rise of the noise floor for each kV/m"),
  current_thd: z.number().min(0).max(10).default(0).describe("Harmonics over fundamental: B grows by √(1 + THD²)"),
});

/** The `exposure:` section of a pipeline file. */
export const exposureSettings = z
  .strictObject({
    antenna_height_m: z.number().min(0).max(5).default(1.5).describe("The height at which fields are computed"),
    default_voltage_kv: voltageKv.default(150).describe("For a line whose file gives no voltage"),
    tower_types: z
      .record(z.string().min(1), towerType)
      .default({})
      .describe("Your own tower types by name; one with a name of the library takes its place"),
    overrides: z.array(override).default([]).describe("What you know of some lines; a later entry wins"),
    phasing: withOldRule(
      z
        .enum(["typical", ...PHASINGS])
        .default("typical")
        .describe("Of the library's double circuits; typical is transposed from the 225 kV class up, and not below"),
      "untransposed",
    ),
    weather: z.enum(WEATHERS).default("fair").describe("During the drives; it sets corona and spark gaps"),
    altitude_m: z.number().min(-500).max(6000).default(0).describe("Above the sea; thin air gives more corona"),
    spark_gaps: z
      .array(sparkGapSpec.extend({ tower: label.describe("A tower_id, or the tower's own number in its file") }))
      .default([])
      .describe("Towers with sparking hardware"),
    gap_errors: withOldRule(
      z
        .enum(["by_strength", "two_bits"])
        .default("by_strength")
        .describe("How many bits a spark spoils: more as it grows stronger, or always two"),
      "two_bits",
    ),
    field_coupling: fieldCoupling
      .optional()
      .describe("The constants of the hypothesis that disturbance follows the fields; fitted where this is absent"),
    noise_figure_db: z.number().min(0).max(30).default(DEFAULT_NOISE_FIGURE_DB).describe("The receiver's"),
    carrier_mhz: z.number().min(100).max(10_000).default(900).describe("For a sample whose log gives no GSM band"),
    site_height_m: z.number().positive().max(1000).default(30).describe("For a site whose table gives no height"),
  })
  .superRefine(({ tower_types, antenna_height_m }, context) => {
    for (const [name, { conductors }] of Object.entries(tower_types)) {
      const low = conductors.findIndex((one) => !isBuried(one) && one.height_m < antenna_height_m + MIN_CLEARANCE_M);
      if (low < 0) continue;
      const message = `must be at least ${MIN_CLEARANCE_M} m above antenna_height_m`;
      context.addIssue({ code: "custom", path: ["tower_types", name, "conductors", low, "height_m"], message });
    }
  });

export type ExposureSettings = z.output<typeof exposureSettings>;
export type TowerType = z.output<typeof towerType>;
export type LineOverride = z.output<typeof override>;
export type FieldCoupling = z.output<typeof fieldCoupling>;
