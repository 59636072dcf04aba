import type { Table } from "../../domain/table.js";
import type { Inference } from "./result.js";
import {
  CORRELATIONS,
  CROSSINGS,
  DOSE_RESPONSE,
  EFFECT_REACH,
  EFFECTS,
  MECHANISM_BANDS,
  MECHANISMS,
  PLACEBOS,
  QUALITY_EFFECTS,
  SPLITS,
  STRETCHES,
} from "./table-columns.js";

const msOf = (time: string | null): number | null => (time === null ? null : Date.parse(time));

/** The inference as views, CSV files and sheets: always the same tables with the same columns. */
export function inferenceTables(inference: Inference): Table[] {
  return [
    {
      name: "effects",
      description: "The zone against its reference, for each technology and metric",
      columns: EFFECTS,
      rows: inference.effects,
    },
    {
      name: "effect_reach",
      description: "The effect against references that start farther from the lines",
      columns: EFFECT_REACH,
      rows: inference.reach,
    },
    {
      name: "quality_effects",
      description: "The effect on each metric of quality at equal received level",
      columns: QUALITY_EFFECTS,
      rows: inference.quality_effects,
    },
    {
      name: "stretches",
      description: "What each stretch adds to each effect",
      columns: STRETCHES,
      rows: inference.stretches.map((row) => ({
        ...row,
        first_time: msOf(row.first_time),
        last_time: msOf(row.last_time),
      })),
    },
    {
      name: "crossings",
      description: "What each trip through the zone adds to each effect",
      columns: CROSSINGS,
      rows: inference.crossings.map((row) => ({ ...row, time: msOf(row.time) })),
    },
    {
      name: "effect_splits",
      description: "The effect within each mode, operator, voltage class, line and scenario",
      columns: SPLITS,
      // GROUP is a reserved word of SQL.
      rows: inference.splits.map((split) => ({ ...split, group_name: split.group })),
    },
    {
      name: "correlations",
      description: "Each metric's correlation with distance, the fields and each expected change",
      columns: CORRELATIONS,
      rows: inference.correlations,
    },
    {
      name: "dose_response",
      description: "Each metric by step of distance and of field",
      columns: DOSE_RESPONSE,
      rows: inference.dose_response,
    },
    {
      name: "mechanisms",
      description: "Whether each mechanism could explain what was observed",
      columns: MECHANISMS,
      rows: inference.mechanisms,
    },
    {
      name: "mechanism_bands",
      description: "Observed and expected change for each mechanism, band by band",
      columns: MECHANISM_BANDS,
      rows: inference.mechanisms.flatMap(({ tech, metric, mechanism, fitted, bands }) =>
        bands.map((band) => ({ tech, metric, mechanism, fitted, ...band })),
      ),
    },
    {
      name: "placebos",
      description: "The estimate of effects for the lines shifted sideways",
      columns: PLACEBOS,
      rows: inference.placebo_checks.flatMap(({ tech, metric, placebos }) =>
        placebos.map((placebo) => ({ tech, metric, ...placebo })),
      ),
    },
  ];
}
