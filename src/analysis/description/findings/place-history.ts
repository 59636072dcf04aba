import { grouped } from "../../../domain/grouped.js";
import { hasNumber } from "../../../domain/table.js";
import { type TestedColumn, testedColumn } from "../classify.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";
import { isAffected, type ZoneSums } from "./passes.js";
import type { Place } from "./places.js";
import type { Trace } from "./traces.js";

export const MAX_LISTED_PASSES = 12;

/** The counts of bins that a pass keeps, under the names that `countClasses` gives them. */
export const COUNTS = [testedColumn("coverage"), testedColumn("interference"), ...FAULT_CLASSES];

/** One pass through a place of the zone. */
export interface KeptPass extends Place, Trace, Record<TestedColumn | FaultClass, number> {
  log: string;
  tech: number;
  timeMs: number;
  sourceLine: number;
  /** In the order of `metricsOf`. */
  means: Float64Array;
}

/** What all passes through a place showed of one class. */
export interface PlaceRecord {
  testedBins: number;
  affectedBins: number;
  /** The times of the first and the last affected pass. */
  firstMs: number;
  lastMs: number;
  /** The latest passes that could show the class, in order of time. */
  latest: KeptPass[];
}

/** Gives the record of a place where a pass was affected. */
export type RecordOf = (place: Place, tech: number, name: FaultClass) => PlaceRecord;

const keyOf = ({ vertex, piece }: Place, tech: number): string => `${vertex} ${piece} ${tech}`;

/** Adds one log's passes to the totals of their places, which are in `rows`. */
export function countPasses(zone: ZoneSums, rows: Int32Array, passes: readonly KeptPass[]): void {
  const columnOf = (valueOf: (pass: KeptPass) => number): Float64Array => new Float64Array(passes.map(valueOf));
  for (const name of COUNTS)
    zone.add(
      name,
      rows,
      columnOf((pass) => pass[name]),
    );
  for (const name of FAULT_CLASSES) {
    const timesMs = columnOf((pass) => (isAffected(pass[name] / pass[testedColumn(name)]) ? pass.timeMs : NaN));
    if (!hasNumber(timesMs)) continue;
    zone.keepPeaks(
      `-first/${name}`,
      rows,
      timesMs.map((timeMs) => -timeMs),
    );
    zone.keepPeaks(`last/${name}`, rows, timesMs);
  }
}

/** Keeps the latest few passes at each place. An idle pass has no quality, so it pushes out none that has. */
export function latestPasses(passes: KeptPass[]): KeptPass[] {
  return [...grouped(passes, (pass) => keyOf(pass, pass.tech)).values()].flatMap((own) => {
    own.sort((a, b) => a.timeMs - b.timeMs);
    if (own.length <= MAX_LISTED_PASSES) return own;
    const listed = new Set([...listedFor(own, "coverage"), ...listedFor(own, "interference")]);
    return own.filter((pass) => listed.has(pass));
  });
}

export function placeRecords(zone: ZoneSums, passes: readonly KeptPass[]): RecordOf {
  const latest = grouped(passes, (pass) => keyOf(pass, pass.tech));
  return ({ vertex, piece }, tech, name) => {
    const row = zone.find({ vertex, piece, tech });
    return {
      testedBins: zone.column(testedColumn(name))[row],
      affectedBins: zone.column(name)[row],
      firstMs: -zone.peak(`-first/${name}`, row).value,
      lastMs: zone.peak(`last/${name}`, row).value,
      latest: listedFor(latest.get(keyOf({ vertex, piece }, tech))!, name),
    };
  };
}

function listedFor(passes: KeptPass[], name: FaultClass): KeptPass[] {
  return passes.filter((pass) => pass[testedColumn(name)] > 0).slice(-MAX_LISTED_PASSES);
}
