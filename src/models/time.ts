import { z } from "zod";
import { linearSteps } from "../physics/steps.js";
import type { DataRow, MapPanel } from "./model.js";

/** The keys that every result in time shares. */
export const timeKeys = {
  duration_s: z.number().min(1e-15).max(1e3).describe("How long to follow the signals"),
  points: z.int().min(2).max(10_001).default(301).describe("How many times, both ends included"),
};

export const stationsKey = z
  .int()
  .min(2)
  .max(201)
  .default(2)
  .describe("How many equally spaced places along the line, both ends included");

export function timesOf({ duration_s, points }: { duration_s: number; points: number }): number[] {
  return linearSteps(0, duration_s, points);
}

const MAX_MAP_CELLS = 4000;

/**
 * A map of a column against time and position, thinned in time to keep the drawing small. There is none where the only
 * stations are the two ends.
 */
export function stationMap(title: string, rows: readonly DataRow[], column: string, label: string): MapPanel[] {
  const stations = rows.filter((row) => row.time_s === rows[0].time_s).length;
  if (stations <= 2) return [];
  const stride = Math.ceil(rows.length / MAX_MAP_CELLS);
  const cells = rows
    .filter((_, index) => Math.floor(index / stations) % stride === 0)
    .map((row) => ({ x: row.time_s, y: row.position_m, value: row[column] }));
  return [
    {
      kind: "map",
      title,
      x: { label: "Time (s)" },
      y: { label: "Distance from the near end (m)" },
      colour: { label },
      cells,
    },
  ];
}
