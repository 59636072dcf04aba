import { type MetricName, METRICS, type Tech } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import type { SampleBatch } from "../../domain/sample.js";
import { textAt } from "../../domain/table.js";

/** A file's bounds in degrees; null where it has no position. */
export type Area = { west: number; south: number; east: number; north: number } | null;

export interface MetricCount {
  tech: Tech | null;
  metric: MetricName;
  count: number;
  mean: number;
  min: number;
  max: number;
}

export function areaOf(shapes: { lon: ArrayLike<number>; lat: ArrayLike<number> }[]): Area {
  const area = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const { lon, lat } of shapes) {
    for (let at = 0; at < lon.length; at++) {
      area.west = Math.min(area.west, round(lon[at], 5));
      area.east = Math.max(area.east, round(lon[at], 5));
      area.south = Math.min(area.south, round(lat[at], 5));
      area.north = Math.max(area.north, round(lat[at], 5));
    }
  }
  return area.west <= area.east ? area : null;
}

export function metricCounts(batches: SampleBatch[]): MetricCount[] {
  return METRICS.flatMap(({ name: metric }) => {
    const byTech = new Map<string | undefined, { count: number; sum: number; min: number; max: number }>();
    for (const { numbers, texts } of batches) {
      numbers[metric]?.forEach((value, row) => {
        if (Number.isNaN(value)) return;
        const tech = textAt(texts.tech, row);
        if (!byTech.has(tech)) byTech.set(tech, { count: 0, sum: 0, min: value, max: value });
        const tally = byTech.get(tech)!;
        tally.count++;
        tally.sum += value;
        tally.min = Math.min(tally.min, value);
        tally.max = Math.max(tally.max, value);
      });
    }
    return [...byTech].map(([tech, { count, sum, min, max }]) => ({
      tech: (tech as Tech) ?? null,
      metric,
      count,
      mean: round(sum / count, 4),
      min,
      max,
    }));
  });
}
