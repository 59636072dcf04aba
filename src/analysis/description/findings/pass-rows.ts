import { metricsOf, TECHS } from "../../../domain/metrics.js";
import { testedColumn } from "../classify.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";
import { TRACE_BYTES } from "./traces.js";

/** Passes through the zone as rows of a fixed width, which pack far smaller than objects do. */
export interface PassRows {
  /** Each pass takes `ROW_SIZE` numbers, laid out as `FIELD_INDEX` says. */
  figures: Float64Array;
  /** Each pass takes `TRACE_BYTES` bytes. */
  traces: Uint8Array;
}

/** The figures and the trace of a single pass. */
export type PassRow = PassRows;

/** The counts of bins in a row, under the names that `countClasses` gives them. */
export const COUNTS = [testedColumn("coverage"), testedColumn("interference"), ...FAULT_CLASSES];

/** Where each figure stands in a row. The means are in the order of `metricsOf`. */
export const FIELD_INDEX = {
  vertex: 0,
  piece: 1,
  tech: 2,
  timeMs: 3,
  sourceLine: 4,
  lon: 5,
  lat: 6,
  headingDeg: 7,
  quality: 8,
  counts: 9,
  means: 9 + COUNTS.length,
} as const;

export const ROW_SIZE = FIELD_INDEX.means + Math.max(...TECHS.map((tech) => metricsOf(tech).length));

export function newRows(count: number): PassRows {
  return { figures: new Float64Array(count * ROW_SIZE), traces: new Uint8Array(count * TRACE_BYTES) };
}

/** Gives a view of one pass, through which it can also be written. */
export function rowAt({ figures, traces }: PassRows, row: number): PassRow {
  return {
    figures: figures.subarray(row * ROW_SIZE, (row + 1) * ROW_SIZE),
    traces: traces.subarray(row * TRACE_BYTES, (row + 1) * TRACE_BYTES),
  };
}

export const timeOf = ({ figures }: PassRow): number => figures[FIELD_INDEX.timeMs];

export function testedBins({ figures }: PassRow, name: FaultClass): number {
  return figures[FIELD_INDEX.counts + COUNTS.indexOf(testedColumn(name))];
}

export function affectedBins({ figures }: PassRow, name: FaultClass): number {
  return figures[FIELD_INDEX.counts + COUNTS.indexOf(name)];
}
