/** Finds the numbers with which a logger fills a technology's columns while that is not in use. */
import { quote } from "../../../domain/errors.js";
import type { Tech } from "../../../domain/metrics.js";
import { type NumberColumn, VALID_RANGES } from "../../../domain/sample.js";
import type { Row } from "../../table/grid.js";
import { parseDecimal } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import type { Column } from "./columns.js";
import { type Field, LEVEL_TECHS } from "./fields.js";

/** The lowest level that a handset reports, as a rule. */
const FLOOR_DBM: Record<Tech, number> = { GSM: -110, UMTS: -120, LTE: -140, NR: -140 };
const RATIOS: Record<Tech, Field[]> = {
  GSM: [],
  UMTS: ["ecno_db"],
  LTE: ["rsrq_db", "sinr_db"],
  NR: ["nr_rsrq_db", "nr_sinr_db"],
};
const LEAST_ROWS = 10;
const MAX_LEVELS = 100;

/** Counts the rows that share one value of a level, at its floor or out of range. */
interface Tally {
  rows: number;
  /** How many of them have a true level of another technology. */
  beside: number;
  ratios: number[];
  ratiosMove: boolean;
}

/**
 * Sets `filler` on each column of levels that has one, with a warning. It is a level with which the ratios never
 * change, and which is out of range, or at its floor while another technology serves.
 */
export async function settleFillers(table: Table, columns: Column[]): Promise<string[]> {
  const levels = columns.filter(({ field, isIndex }) => field && LEVEL_TECHS[field] && !isIndex);
  const newFinders = (): FillerFinder[] => levels.map((level) => new FillerFinder(level, levels, columns));
  // The whole file is gone through only if its first rows have a filler.
  if (newFinders().every((finder) => finder.note(table.sample).filler() === undefined)) return [];
  const finders = newFinders();
  for await (const rows of table.rows()) for (const finder of finders) finder.note(rows);
  return finders.flatMap((finder) => {
    const filler = (finder.level.filler = finder.filler());
    if (filler === undefined) return [];
    return `Where ${quote(finder.level.label)} is ${filler}, its technology's values never move, so they were taken as markers. To keep them, set ingest.constant_values to keep.`;
  });
}

class FillerFinder {
  private readonly tallies = new Map<number, Tally>();
  private readonly ratios: Column[];
  private readonly others: Column[];

  constructor(
    readonly level: Column,
    levels: Column[],
    columns: Column[],
  ) {
    const tech = LEVEL_TECHS[level.field!]!;
    this.ratios = columns.filter(({ field, device }) => device === level.device && RATIOS[tech].includes(field!));
    this.others = levels.filter(({ field, device }) => device === level.device && LEVEL_TECHS[field!] !== tech);
  }

  note(rows: Row[]): this {
    for (const { cells } of rows) {
      const valueIn = ({ index }: Column): number => parseDecimal(cells[index] ?? "");
      const value = valueIn(this.level);
      if (Number.isNaN(value) || isAboveFloor(this.level, value)) continue;
      const ratios = this.ratios.map(valueIn);
      const tally = this.tallies.get(value) ?? { rows: 0, beside: 0, ratios, ratiosMove: false };
      if (this.tallies.size < MAX_LEVELS) this.tallies.set(value, tally);
      tally.rows++;
      tally.ratiosMove ||= ratios.some((ratio, at) => !Object.is(ratio, tally.ratios[at]));
      if (this.others.some((other) => isAboveFloor(other, valueIn(other)))) tally.beside++;
    }
    return this;
  }

  filler(): number | undefined {
    for (const [value, { rows, beside, ratios, ratiosMove }] of this.tallies) {
      if (rows < LEAST_ROWS || ratiosMove) continue;
      // Beside a level that is out of range, -1 is known as a marker, and so is 0 beside 0.
      const wouldPass = (ratio: number, at: number): boolean =>
        isInRange(this.ratios[at], ratio) && ratio !== (value === 0 ? 0 : -1);
      if (!isInRange(this.level, value) ? ratios.some(wouldPass) : this.isApart(value, rows) && beside > rows / 2) {
        return value;
      }
    }
    return undefined;
  }

  /** Whether this value far outnumbers the others at the floor. A signal that truly fades passes through many. */
  private isApart(value: number, rows: number): boolean {
    const others = [...this.tallies].filter(([other]) => other !== value && isInRange(this.level, other));
    return others.reduce((sum, [, tally]) => sum + tally.rows, 0) < rows / 2;
  }
}

function isInRange({ field }: Column, value: number): boolean {
  const [low, high] = VALID_RANGES[field!.replace(/^nr_/, "") as NumberColumn]!;
  return value >= low && value <= high;
}

function isAboveFloor(level: Column, value: number): boolean {
  return value > FLOOR_DBM[LEVEL_TECHS[level.field!]!] && isInRange(level, value);
}
