import { quote } from "../../../domain/errors.js";
import type { ReadOptions } from "../../settings.js";
import { fold, parseHeading } from "../../table/headings.js";
import { maskIdentities } from "../../text/identities.js";
import type { Dialect } from "./dialects.js";
import { type Field, isRadio } from "./fields.js";
import { meaningByWords } from "./heading-words.js";
import { type Meaning, meaningOf } from "./names.js";

export type Mapping = NonNullable<ReadOptions["columns"]>;

export interface Column extends Meaning {
  /** The column's position, from 0. */
  index: number;
  /** The heading, or `column 3`; safe to store. */
  label: string;
  /** The user's mapping chose the field. */
  mapped?: true;
  /** RxLev is written as the 0-63 index. */
  isIndex?: true;
  /** The user, or the dialect, said that it is not to be read. */
  isIgnored?: true;
  /** An operator that tells one handset from another. */
  tellsHandset?: true;
  /** A level that means that its technology is not in use, so that none of its values is a measurement. */
  filler?: number;
}

const MAX_REMEMBERED = 2000;
const remembered = new Map<string, Meaning>();

/** Every column starts from this, since the loops over rows are several times slower on objects of many shapes. */
// prettier-ignore
const NO_COLUMN: Record<keyof Column, undefined> = {
  index: undefined, label: undefined, key: undefined, field: undefined, candidates: undefined, rank: undefined,
  unit: undefined, techs: undefined, device: undefined, byWords: undefined, mentions: undefined, isOfOthers: undefined,
  mapped: undefined, isIndex: undefined, isIgnored: undefined, tellsHandset: undefined, filler: undefined,
};

/** A column's meaning by the mapping, else by the dialect, else by its usual name. */
export function columnsOf(
  headings: string[],
  mapping: Mapping,
  options: ReadOptions = {},
  dialect?: Dialect,
): Column[] {
  const special = new Map(Object.entries(dialect?.fields ?? {}));
  const columns = headings.map((heading, index): Column => {
    const meaning = options.headings === "whole" ? wholeMeaningOf(heading) : rememberedMeaning(heading);
    const column: Column = { ...NO_COLUMN, ...meaning, index, label: maskIdentities(heading) || `column ${index + 1}` };
    if (special.has(meaning.key)) column.field = special.get(meaning.key) ?? undefined;
    if (special.get(meaning.key) === null) column.isIgnored = true;
    return column;
  });
  for (const heading of options.ignore_columns ?? []) {
    const column = columns[columnIndexOf(heading, headings)];
    if (column) Object.assign(column, { key: "", field: undefined, candidates: undefined, isIgnored: true });
  }
  for (const [field, place] of Object.entries(mapping) as [Field, string | number][]) {
    const column = columns[columnIndexOf(place, headings)];
    if (!column) continue;
    // A mapping that only confirms a heading such as `LTE SINR` leaves it to its technology.
    const techs = column.field === field && field !== "level_dbm" ? column.techs : undefined;
    for (const other of columns) {
      if (other !== column && other.field === field && !other.mapped)
        Object.assign(other, { field: undefined, isIgnored: true });
      other.candidates &&= other.candidates.filter((candidate) => candidate !== field);
    }
    Object.assign(column, { field, mapped: true, rank: -1, candidates: undefined, byWords: undefined, techs });
  }
  takeDatesAsTimes(columns);
  return columns;
}

/** The logs of a campaign have the same headings, and each is looked at several times. */
function rememberedMeaning(heading: string): Meaning {
  if (remembered.size === MAX_REMEMBERED) remembered.clear();
  if (!remembered.has(heading)) remembered.set(heading, meaningByWords(heading));
  return remembered.get(heading)!;
}

/** The words of a heading still say whether it is a neighbour's, which needs no warning. */
function wholeMeaningOf(heading: string): Meaning {
  const byWords = rememberedMeaning(heading);
  if (byWords.field && !byWords.byWords) return byWords;
  return { ...meaningOf(heading), isOfOthers: byWords.isOfOthers };
}

/** In a table with no column of times, a column of dates may hold them. */
export function takeDatesAsTimes(columns: Column[]): void {
  if (columns.some(({ field }) => field === "time")) return;
  for (const column of columns) if (column.field === "date") column.field = "time";
}

/** Whether these columns are enough for a log: a time and a radio value. */
export function makeALog(columns: Column[]): boolean {
  return columns.some(({ field }) => field === "time") && columns.some(({ field }) => field && isRadio(field));
}

/** A sentence for each entry of a mapping that fits none of these headings. */
export function unmatched(mapping: Mapping, headings: string[]): string[] {
  return Object.entries(mapping)
    .filter(([, place]) => place && headings[columnIndexOf(place, headings)] === undefined)
    .map(([field, place]) => `No column fits ingest.columns.${field}: ${quote(place)}.`);
}

/** A field's columns, the preferred first. */
export function columnsFor(columns: Column[], field: Field): Column[] {
  return columns.filter((column) => column.field === field).sort((a, b) => a.rank - b.rank);
}

/**
 * Finds the index of a column named by heading or position. The closest spelling wins, since `CI` and `C/I` have the
 * same key.
 */
function columnIndexOf(place: string | number, headings: string[]): number {
  if (typeof place === "number") return place - 1;
  const spellings = [
    (text: string) => text,
    (text: string) => fold(text).trim(),
    (text: string) => parseHeading(text).key,
  ];
  for (const spell of spellings) {
    const wanted = spell(place);
    const index = wanted ? headings.findIndex((heading) => spell(heading) === wanted) : -1;
    if (index >= 0) return index;
  }
  return -1;
}
