import { GroupedSums, type SumsState } from "../grouped-sums.js";
import { TextNumbering } from "../text-numbering.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";
import { testedColumn } from "../classify.js";
import * as rows from "./pass-rows.js";
import { isAffected } from "./passes.js";
import type { Place } from "./places.js";
import { TRACE_BYTES } from "./traces.js";

export const MAX_LISTED_PASSES = 12;

export interface KeptPass extends rows.PassRow {
  log: string;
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

export interface PlaceHistoryState extends rows.PassRows {
  places: SumsState;
  logs: string[];
  /** For each row, an index into `logs`. */
  logOfRow: Int32Array;
}

/** Keeps, for each place and technology, totals over all passes and the latest few in full, so its size is bounded. */
export class PlaceHistory {
  /** The key is the vertex, piece and technology. A row's number is also its index in `latest`. */
  private readonly places = new GroupedSums();
  private readonly latest: KeptPass[][] = [];

  add(log: string, passes: rows.PassRows): void {
    for (let row = 0; row < passes.figures.length / rows.ROW_SIZE; row++) {
      const { figures, traces } = rows.rowAt(passes, row);
      // The arrays are copied, since a view would keep a whole stored tally in memory.
      const pass = { log, figures: figures.slice(), traces: traces.slice() };
      const place = this.placeRowOf(pass);
      this.count(place, pass);
      const latest = (this.latest[place] ??= []);
      latest.splice(latest.findLastIndex((other) => rows.timeOf(other) <= rows.timeOf(pass)) + 1, 0, pass);
      if (latest.length > MAX_LISTED_PASSES) this.latest[place] = stillListed(latest);
    }
  }

  /** Call it only for a place where a pass was affected. */
  recordOf({ vertex, piece }: Place, tech: number, name: FaultClass): PlaceRecord {
    const place = this.places.rowOf(vertex, piece, tech);
    const total = (column: string): number => this.places.column(column)[place];
    return {
      testedBins: total(testedColumn(name)),
      affectedBins: total(name),
      firstMs: total(SIGHTINGS[name].first),
      lastMs: total(SIGHTINGS[name].last),
      latest: listedFor(this.latest[place], name),
    };
  }

  snapshot(): PlaceHistoryState {
    const passes = this.latest.flat();
    const { figures, traces } = rows.newRows(passes.length);
    passes.forEach((pass, row) => {
      figures.set(pass.figures, row * rows.ROW_SIZE);
      traces.set(pass.traces, row * TRACE_BYTES);
    });
    const logs = new TextNumbering();
    const logOfRow = logs.numbersOf(passes.map(({ log }) => log)).slice(1);
    return { places: this.places.snapshot(), logs: logs.values, logOfRow, figures, traces };
  }

  restore(state: PlaceHistoryState): void {
    this.places.restore(state.places);
    state.logOfRow.forEach((log, row) => {
      const pass = { log: state.logs[log], ...rows.rowAt(state, row) };
      (this.latest[this.placeRowOf(pass)] ??= []).push(pass);
    });
  }

  private placeRowOf({ figures }: rows.PassRow): number {
    return this.places.rowOf(
      figures[rows.FIELD_INDEX.vertex],
      figures[rows.FIELD_INDEX.piece],
      figures[rows.FIELD_INDEX.tech],
    );
  }

  private count(place: number, pass: rows.PassRow): void {
    const { places } = this;
    rows.COUNTS.forEach((name, index) => (places.column(name)[place] += pass.figures[rows.FIELD_INDEX.counts + index]));
    const timeMs = rows.timeOf(pass);
    for (const name of FAULT_CLASSES) {
      if (!isAffected(rows.affectedBins(pass, name) / rows.testedBins(pass, name))) continue;
      const isFirst = places.column(SIGHTINGS[name].count)[place]++ === 0;
      const [first, last] = [places.column(SIGHTINGS[name].first), places.column(SIGHTINGS[name].last)];
      if (isFirst || timeMs < first[place]) first[place] = timeMs;
      if (isFirst || timeMs > last[place]) last[place] = timeMs;
    }
  }
}

/** The names of the columns that hold each class's affected passes. */
const SIGHTINGS = Object.fromEntries(
  FAULT_CLASSES.map((name) => [name, { count: `seen/${name}`, first: `first/${name}`, last: `last/${name}` }]),
);

function listedFor(passes: KeptPass[], name: FaultClass): KeptPass[] {
  return passes.filter((pass) => rows.testedBins(pass, name) > 0).slice(-MAX_LISTED_PASSES);
}

/** An idle pass has no quality, so it must not push out the passes that have one. */
function stillListed(passes: KeptPass[]): KeptPass[] {
  const [withLevel, withQuality] = [listedFor(passes, "coverage"), listedFor(passes, "interference")];
  return passes.filter((pass) => withLevel.includes(pass) || withQuality.includes(pass));
}
