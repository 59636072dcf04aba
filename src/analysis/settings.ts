import { z } from "zod";
import { DEFAULT_BAND_EDGES_M } from "../domain/bands.js";
import { METRICS, TECHS } from "../domain/metrics.js";
import { withOldRule } from "../domain/old-rule.js";
import { inferenceSettings } from "./inference/settings.js";

const isRising = (edges: number[]): boolean => edges.every((edge, index) => index === 0 || edge > edges[index - 1]);

const MAX_EDGES = 100;

const isDistinct = (names: string[]): boolean => new Set(names).size === names.length;

const classes = z
  .strictObject({
    edges: z
      .array(z.number())
      .min(1)
      .max(MAX_EDGES)
      .refine(isRising, "the edges must rise")
      .describe("Each starts a class"),
    names: z
      .array(z.string().min(1))
      .refine(isDistinct, "the names must differ")
      .describe("From the lowest values to the highest"),
  })
  .refine(({ edges, names }) => names.length === edges.length + 1, "give one name more than there are edges");

const diagnosis = z.strictObject({
  technologies: withOldRule(
    z
      .array(z.enum(TECHS))
      .default([...TECHS])
      .describe("Those whose bins are classed and can make findings"),
    ["GSM"],
  ),
  method: withOldRule(
    z
      .enum(["equal_level", "thesis"])
      .default("equal_level")
      .describe("Whether quality is also held against what its level gives elsewhere, or against thresholds alone"),
    "thesis",
  ),
  weak_level_dbm: z.number().min(-120).max(-10).default(-85).describe("An RxLev below this is a fault of coverage"),
  bad_rxqual: z.number().positive().max(7).default(4).describe("An RxQual of this or more is bad quality"),
  interference_ci_db: z.number().default(12).describe("Bad quality with a C/I of at most this is interference"),
});

export const analysisSettings = z.strictObject({
  bands_m: z
    .array(z.number().min(0))
    .max(MAX_EDGES)
    .refine(isRising, "the edges must rise")
    .refine((edges) => edges.some((edge) => edge > 0), "give at least one edge above 0")
    .overwrite((edges) => edges.filter((edge) => edge > 0))
    .default(DEFAULT_BAND_EDGES_M)
    .describe("The edges between the distance bands"),
  zone_m: z.number().positive().default(50).describe("The zone under test reaches this far from a line"),
  bin_m: z.number().min(1).max(1000).default(10).describe("The length of road that counts as one bin"),
  ...inferenceSettings,
  estimate_lag: withOldRule(
    z.boolean().default(true).describe("Whether roads driven both ways are searched for a lag in the positions"),
    false,
  ),
  classes: z
    .strictObject(
      Object.fromEntries(
        METRICS.map(({ name, classes: { edges, names } }) => [
          name,
          classes.default({ edges: [...edges], names: [...names] }),
        ]),
      ),
    )
    .prefault({})
    .describe("Each metric's half-open classes"),
  diagnosis: diagnosis.prefault({}).describe("How each bin is classed; the thresholds here are those of GSM"),
});

export type AnalysisSettings = z.output<typeof analysisSettings>;
