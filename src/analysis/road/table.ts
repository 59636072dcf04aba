import type { PlacedEvent } from "../../domain/log.js";
import type { SampleBatch } from "../../domain/sample.js";
import type { AnalysisContext } from "../context.js";
import { Keys } from "../sums/keys.js";

/**
 * One log's located samples, averaged over short lengths of road so that a waiting car does not outweigh the route.
 * A bin holds one connection, mode and band, on one side of the zone's edge. The metrics, the fields, the expected
 * changes, `distance_m` and `position_error_m` are means over the samples that have them. Radio detail and speed are
 * dropped, and every other column is that of the bin's first sample. Bins come in the order in which they were entered,
 * and each array here has an entry for each bin.
 */
export interface RoadTable extends SampleBatch {
  log: string;
  /** How many samples each bin holds. */
  samples: Int32Array;
  /** The length of road that each bin stands for. One handset's bins add up to the distance that it drove. */
  lengthM: Float64Array;
  /** An index into the band names. */
  band: Int32Array;
  /** 1 within the zone, else 0, and the length that this comes to. */
  inZone: Int8Array;
  zoneM: Float64Array;
  /** An index into `TECHS`, or -1. */
  tech: Int32Array;
  /** The bin's cell of the grid, and the square around that. */
  gridRow: Int32Array;
  gridColumn: Int32Array;
  square: Int32Array;
  /** The log's handsets are numbered from 0. */
  handset: Int32Array;
  /** The handset's bin before this one, or -1. `linkOf` says whether the road between them is known. */
  previous: Int32Array;
  /** How far the handset had come when the bin began. */
  drivenM: Float64Array;
  /** An index into `connections`. */
  connection: Int32Array;
  connections: Connection[];
  byBand: BandRows[];
  logged: LoggedSamples;
  events: readonly PlacedEvent[];
}

/** One handset on one operator and technology. */
export interface Connection {
  device: string | null;
  operator: string | null;
  /** An index into `TECHS`, or -1. */
  tech: number;
  /** Its bins, in the order driven. */
  bins: Int32Array;
  /** Its stays, in order of time. They take in the samples that have no position. */
  stays: Stay[];
}

/** An unbroken time for which one cell served. */
export interface Stay {
  cell: string | null;
  firstMs: number;
  lastMs: number;
  /** The samples that name the cell. */
  samples: number;
  /** The handset came from the stay before with no break. */
  follows: boolean;
}

/** What the figures over samples need of every sample, with a position or not. `numbers` has the metrics and fields. */
export interface LoggedSamples extends Omit<SampleBatch, "texts"> {
  byBand: BandRows[];
  /** 1 within the zone, else 0. */
  inZone: Int8Array;
  firstMs: number;
  lastMs: number;
}

/** The rows of one technology in one band, as ranges: [start, end, start, end, …]. Band -1 is of no position. */
export interface BandRows {
  tech: number;
  band: number;
  ranges: number[];
}

export function rowsByBand(tech: Int32Array, band: Int32Array): BandRows[] {
  const groups = new Keys(["tech", "band"]);
  const all: BandRows[] = [];
  for (let start = 0, end = 1; start < tech.length; start = end++) {
    while (end < tech.length && tech[end] === tech[start] && band[end] === band[start]) end++;
    const key = { tech: tech[start], band: band[start] };
    (all[groups.rowOf(key)] ??= { ...key, ranges: [] }).ranges.push(start, end);
  }
  return all;
}

/** The bins of a list that pass a test. */
export function binsWhere(bins: Int32Array, test: (bin: number) => boolean): Int32Array {
  const passed = new Int32Array(bins.length);
  let count = 0;
  for (let at = 0; at < bins.length; at++) if (test(bins[at])) passed[count++] = bins[at];
  return passed.subarray(0, count);
}

/** The bins of a list that have a value. */
export function binsWith(bins: Int32Array, values: Float64Array): Int32Array {
  const known = new Int32Array(bins.length);
  let count = 0;
  for (let at = 0; at < bins.length; at++) if (!Number.isNaN(values[bins[at]])) known[count++] = bins[at];
  return known.subarray(0, count);
}

/** Wraps what several tallies derive from a table, so that it is worked out once for each. */
export function oncePerRoad<Derived>(
  derive: (road: RoadTable, context: AnalysisContext) => Derived,
): (road: RoadTable, context: AnalysisContext) => Derived {
  const known = new WeakMap<RoadTable, Derived>();
  return (road, context) => known.get(road) ?? known.set(road, derive(road, context)).get(road)!;
}
