import { levelMetricOf, type MetricName, type Tech } from "../../domain/metrics.js";
import type { Table, TableSpec } from "../../domain/table.js";
import type { Description } from "../description/result.js";
import type { Effect } from "../inference/result.js";
import type { KpiName } from "../service/result.js";
import { EFFECT_HISTORY, type Look } from "./looks.js";

/** The main figures of one day alone, as its own report has them. `DAILY` describes each. */
export interface DayFigures extends Record<KpiName, number | null> {
  day: string;
  logs: number;
  samples: number;
  samples_in_zone: number;
  km: number;
  zone_km: number;
  tech: Tech | null;
  level_metric: MetricName | null;
  level_dbm: number | null;
  weak_level_pct: number | null;
  effect_db: number | null;
  effect_low_db: number | null;
  effect_high_db: number | null;
  findings: number;
  targets_missed: number;
  /** The level of every technology, the one with the most values first. The `daily` view has only the first. */
  levels: DayLevel[];
}

export interface DayLevel {
  tech: Tech;
  metric: MetricName;
  mean_dbm: number;
  weak_pct: number;
}

/** How a report over many days came about. Both lists are in the order of days. */
export interface History {
  daily: DayFigures[];
  looks: Look[];
}

const DAILY: TableSpec = {
  name: "daily",
  description: "The main figures of each day alone, as that day's own report has them",
  // prettier-ignore
  columns: [
    { name: "day", type: "text", description: "YYYY-MM-DD in the pipeline's zone" },
    { name: "logs", type: "integer", description: "A log that runs past midnight counts on both days" },
    { name: "samples", type: "integer", description: "The samples of that day" },
    { name: "samples_in_zone", type: "integer", description: "Those within the zone" },
    { name: "km", type: "double", unit: "km", description: "Driven, summed over handsets" },
    { name: "zone_km", type: "double", unit: "km", description: "The part of that within the zone" },
    { name: "tech", type: "text", description: "The technology with the most values of received level" },
    { name: "level_metric", type: "text", description: "The column of samples that holds its level" },
    { name: "level_dbm", type: "double", unit: "dBm", description: "Its mean level, over bins; over samples if none has a position" },
    { name: "weak_level_pct", type: "double", unit: "%", description: "The share of those in the lowest class of level" },
    { name: "effect_db", type: "double", unit: "dB", description: "That level in the zone minus the reference" },
    { name: "effect_low_db", type: "double", unit: "dB", description: "Lower end of its 95 % interval, for that day alone" },
    { name: "effect_high_db", type: "double", unit: "dB", description: "Upper end of that interval" },
    { name: "call_setup_success_pct", type: "double", unit: "%", description: "Calls connected, of those attempted" },
    { name: "call_drop_pct", type: "double", unit: "%", description: "Calls dropped, of those connected" },
    { name: "call_setup_time_s", type: "double", unit: "s", description: "The mean time to connect" },
    { name: "handover_success_pct", type: "double", unit: "%", description: "Handovers completed, of those tried" },
    { name: "findings", type: "integer", description: "Findings from that day's drives alone" },
    { name: "targets_missed", type: "integer", description: "Targets that the day missed" },
  ],
};

export function dayFigures(day: string, description: Description, effects: readonly Effect[]): DayFigures {
  const { totals, metric_stats: stats, service } = description;
  const levels = stats
    .filter(({ tech, metric, samples }) => metric === levelMetricOf(tech).name && samples.count > 0)
    .sort((a, b) => b.samples.count - a.samples.count)
    .map(({ tech, metric, bins, samples }): DayLevel => {
      const { mean, classes } = bins.count > 0 ? bins : samples;
      return { tech, metric, mean_dbm: mean!, weak_pct: classes[0].share_pct! };
    });
  const main = levels.at(0);
  const effect = effects.find(({ tech, metric }) => tech === main?.tech && metric === main.metric);
  const kpi = (name: KpiName): number | null =>
    service.kpis.find((row) => row.scope === "all" && row.kpi === name)?.value ?? null;
  return {
    day,
    logs: totals.logs,
    samples: totals.samples,
    samples_in_zone: totals.in_zone,
    km: totals.km,
    zone_km: totals.zone_km,
    tech: main?.tech ?? null,
    level_metric: main?.metric ?? null,
    level_dbm: main?.mean_dbm ?? null,
    weak_level_pct: main?.weak_pct ?? null,
    effect_db: effect?.estimate ?? null,
    effect_low_db: effect?.low ?? null,
    effect_high_db: effect?.high ?? null,
    call_setup_success_pct: kpi("call_setup_success_pct"),
    call_drop_pct: kpi("call_drop_pct"),
    call_setup_time_s: kpi("call_setup_time_s"),
    handover_success_pct: kpi("handover_success_pct"),
    findings: totals.findings,
    targets_missed: service.targets.filter(({ verdict }) => verdict === "missed").length,
    levels,
  };
}

export function historyTables({ daily, looks }: History): Table[] {
  return [
    { ...DAILY, rows: daily },
    { ...EFFECT_HISTORY, rows: looks },
  ];
}
