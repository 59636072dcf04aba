import { z } from "zod";
import { metricNamed, type MetricName, METRICS, TECHS } from "../../domain/metrics.js";
import { KPI_NAMES } from "./result.js";

const MAX_TARGETS = 200;

const corner = z
  .array(z.number())
  .min(2, "give a corner as [longitude, latitude]")
  .max(3, "give a corner as [longitude, latitude]")
  .refine(
    ([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90,
    "give a corner as [longitude, latitude], in WGS 84 degrees",
  );
const ring = z.array(corner).min(3, "give at least three corners");
const rings = z.array(ring).min(1);

const polygon = z.union(
  [
    ring,
    z.object({ type: z.literal("Polygon"), coordinates: rings }),
    z.object({ type: z.literal("MultiPolygon"), coordinates: z.array(rings).min(1) }),
  ],
  "expected a list of [longitude, latitude] corners in WGS 84 degrees, or a GeoJSON Polygon or MultiPolygon",
);

const targetKeys = z.strictObject({
  name: z.string().min(1).describe("What the report calls this target"),
  kpi: z.enum(KPI_NAMES).optional().describe("The indicator that must meet the limit"),
  metric: z
    .enum(METRICS.map(({ name }) => name) as [MetricName, ...MetricName[]])
    .optional()
    .describe("The metric that must meet the limit on share_pct of the road"),
  at_least: z.number().optional().describe("The lowest value that meets the target"),
  at_most: z.number().optional().describe("The highest value that meets the target"),
  share_pct: z.number().positive().max(100).optional().describe("The share of the road on which a metric must meet it"),
  operator: z.string().min(1).optional().describe("Count only this operator, named as in the logs"),
  tech: z.enum(TECHS).optional().describe("Count only this technology"),
  polygon: polygon.optional().describe("Count only what lies within this area"),
});

/** One obligation: a limit on an indicator, or on a metric over a share of the road. */
export type Target = z.output<typeof targetKeys>;

/** What is wrong with a target whose keys are each valid, and the key to blame. */
function faultOf({ kpi, metric, at_least, at_most, share_pct, tech }: Target): [keyof Target, string] | undefined {
  if ((kpi === undefined) === (metric === undefined)) return ["kpi", "give either kpi or metric"];
  if ((at_least === undefined) === (at_most === undefined)) return ["at_least", "give either at_least or at_most"];
  const [limitKey, limit] =
    at_least === undefined ? (["at_most", at_most!] as const) : (["at_least", at_least] as const);
  if (metric === undefined) {
    if (share_pct !== undefined) return ["share_pct", "this goes with a metric: give a kpi's limit alone"];
    if (limit < 0) return [limitKey, `${kpi} is never negative`];
    return kpi!.endsWith("_pct") && limit > 100 ? [limitKey, `${kpi} lies between 0 and 100`] : undefined;
  }
  const { range, techs } = metricNamed(metric);
  if (share_pct === undefined) return ["share_pct", "say on what share of the road the metric must meet its limit"];
  if (limit < range[0] || limit > range[1]) return [limitKey, `${metric} lies between ${range[0]} and ${range[1]}`];
  return tech && !techs.includes(tech) ? ["tech", `${metric} is a metric of ${techs.join(" and ")}`] : undefined;
}

export const targetSettings = z
  .array(targetKeys)
  .max(MAX_TARGETS)
  .superRefine((targets, context) => {
    targets.forEach((target, index) => {
      const isRepeat = targets.findIndex(({ name }) => name === target.name) < index;
      const fault = isRepeat ? ["name", "an earlier target has this name: give each its own"] : faultOf(target);
      if (fault) context.addIssue({ code: "custom", path: [index, fault[0]], message: fault[1] });
    });
  })
  .default([])
  .describe("Licence obligations, each judged met, missed or undecided");
