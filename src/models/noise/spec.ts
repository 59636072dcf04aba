import { z } from "zod";
import { sparkGapSpec } from "../../exposure/line-specs.js";
import { CHANNEL_BANDWIDTH_HZ, DEFAULT_NOISE_FIGURE_DB } from "../../physics/gsm.js";
import { RADIO_NOISE_RANGE_MHZ } from "../../physics/noise/corona.js";
import { DEFAULT_METAL_FRACTION, DEFAULT_TOWER_WIDTH_M } from "../../physics/noise/shadow.js";
import { WEATHERS } from "../../physics/noise/weather.js";
import { lineKeys } from "../fields/spec.js";
import { rangeOf } from "../range.js";

const weather = z.enum(WEATHERS);
const lengthM = z.number().positive().max(1e6);

export const noiseSpec = z.strictObject({
  ...lineKeys,
  antenna_height_m: z.number().min(0).max(10_000).default(1.5).describe("The receiver's height"),
  antenna_gain_dbi: z.number().min(-50).max(50).default(0).describe("Its gain towards the line"),
  carrier_mhz: z.number().min(30).max(100_000).default(900).describe("The frequency that it is tuned to"),
  bandwidth_hz: z.number().min(1).max(1e9).default(CHANNEL_BANDWIDTH_HZ).describe("Its bandwidth"),
  noise_figure_db: z.number().min(0).max(30).default(DEFAULT_NOISE_FIGURE_DB).describe("Its noise figure"),
  rxlev_dbm: z.number().min(-130).max(0).default(-95).describe("The wanted GSM signal, for the BER that gaps add"),
  weather: z
    .union(
      [weather.transform((one) => [one]), z.array(weather).min(1)],
      `must be one or more of ${WEATHERS.join(", ")}`,
    )
    .default([...WEATHERS])
    .describe("The weather for corona: one, or a list"),
  altitude_m: z.number().min(-500).max(6000).default(0).describe("Above the sea"),
  radio_noise_mhz: z
    .number()
    .min(RADIO_NOISE_RANGE_MHZ[0])
    .max(RADIO_NOISE_RANGE_MHZ[1])
    .optional()
    .describe("The frequency of the radio_noise table; 0.5 MHz unless given"),
  spark_gaps: z
    .array(sparkGapSpec.omit({ sparks_when: true }))
    .max(20)
    .default([])
    .describe("Gaps to compare, each on the live conductor nearest to the receiver"),
  shadow: z
    .strictObject({
      distance_m: rangeOf(lengthM).describe("From the receiver to the tower"),
      site_distance_m: lengthM.default(1000).describe("From the tower on to the base station"),
      offset_m: z.number().min(-1e4).max(1e4).default(0).describe("From the path to the tower's axis"),
      width_m: z.number().positive().max(1000).default(DEFAULT_TOWER_WIDTH_M).describe("The width of the tower's body"),
      metal_fraction: z
        .number()
        .min(0)
        .max(1)
        .default(DEFAULT_METAL_FRACTION)
        .describe("The share of it that is solid"),
      edge_height_m: z.number().default(0).describe("For comparison, how far a solid edge there stands above the path"),
    })
    .optional()
    .describe("A tower on or near the path"),
});

export type NoiseSpec = z.output<typeof noiseSpec>;
