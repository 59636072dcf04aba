import { InputError, quote, StrayFileError } from "../../../domain/errors.js";
import { MAX_TITLE_ROWS } from "../../limits.js";
import type { Row } from "../../table/grid.js";
import { parseDecimal } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import { parseStamp } from "../../time/stamp.js";
import { unknownFile } from "../strays.js";
import { type Column, columnsOf, makeALog, type Mapping, unmatched } from "./columns.js";
import { isRadio } from "./fields.js";
import { mostly } from "./first-values.js";
import { guessMapping } from "./guess-mapping.js";

const SITE = /^(azimuth?|site(id|name)?|nomdusite|sector(id)?|secteur|bts(id|name)?|averagesignal)$/;
const LINE = /^(wkt|geom(etry)?|thegeom|voltage|tension|(tower|pylone?)(id|no|number)?|lineid|ligne)$/;
const TRACK =
  /^(|alt(itude)?|ele(vation)?|height|bearing|heading|course|cap|track|[hvp]?dop|(num)?sat(ellite)?s?|fix(type)?|valid|index|id|no?|name|distance)$/;
const OF_A_FIX = /^(time|date|lon|lat|speed|accuracy|operator|device|hdop|fix|satellites)/;
const CDMA = /\b((?<!w[- ]|td-s)cdma(2000)?|ev-?do|1xrtt|pn( offset)?)\b/i;

const EXPORT_TIMES = "A log needs a time on each row: export it again with them.";
const PASTE = "`driveline inspect FILE` prints a mapping to start from.";

interface Header {
  line: number;
  cells: string[];
  columns: Column[];
  below: Row[];
}

/** Gives the error for a table that is plainly of sites, lines or a GPS track. `tops` has the top rows of each grid. */
export function otherKindOf(file: string, tops: Row[][]): StrayFileError | undefined {
  const stray = (kind: string, flag: string): StrayFileError =>
    new StrayFileError(`seems to be ${kind}, not a log`, { file, remedy: `Give it with ${flag}.` });
  for (const { columns } of headersOf(tops)) {
    const has = (field: string): boolean => columns.some((column) => column.field === field);
    const named = (pattern: RegExp): boolean => columns.some(({ key }) => pattern.test(key));
    if (columns.some(isMetric)) return undefined;
    const hasPosition = (has("lon") && has("lat")) || named(/^(x|easting)$/);
    if (has("time") && !named(/^azimuth?$/)) {
      const isTrack = columns.every(({ field, key }) => OF_A_FIX.test(field ?? "") || TRACK.test(key));
      if (hasPosition && isTrack) return stray("a GPS track", "--gps");
    } else if (named(LINE) && (hasPosition || named(/wkt|geom/))) return stray("a file of power lines", "--lines");
    else if (hasPosition && (named(SITE) || has("cell"))) return stray("a table of sites", "--sites");
  }
  return undefined;
}

/** Makes the error for a file with no log in it. If the file is anything like a log, the error says what is missing. */
export function whyNoLog(file: string, tops: Row[][], mapping: Mapping): InputError {
  const headers = headersOf(tops, mapping);
  const untimed = headers.find(({ columns }) => columns.some(isMetric));
  if (untimed) return noTimeColumn(file, untimed.line, untimed.cells, untimed.below, mapping);
  const timed = headers.find(({ columns }) => columns.some(({ field }) => field === "time"));
  if (timed) return noRadioColumn(file, timed.line, timed.cells, mapping);
  const isRecord = ({ cells }: Row): boolean =>
    cells.some(isNumber) &&
    cells.some((cell) => parseStamp(cell)?.timeOfDayMs !== undefined && !(parseDecimal(cell) < 1e8));
  const records = tops
    .map((top) => top.filter(isRecord))
    .find((rows, at) => rows.length >= tops[at].length / 2 && rows.length > 0);
  const rows = records ?? tops.find((top) => top.length > 1 && mostly(top, ({ cells }) => hasPositionAndLevel(cells)));
  if (!rows) return unknownFile(file);
  const place = { file, line: rows[0].line };
  if (!records) return new InputError("has positions and levels, but no times", { ...place, remedy: EXPORT_TIMES });
  return new InputError("has rows like a log's but no header with known headings", {
    ...place,
    remedy: `Name the columns under ingest.columns, by heading or by position from 1. ${PASTE}`,
  });
}

/** Throws where a table's values show that it is less than its headings said, or is of a network that has no metrics here. */
export function checkIsLog(table: Table, headings: string[], columns: Column[]): void {
  const { headerLine: line, sample } = table;
  const { file } = table.grid;
  // CDMA has an Ec/Io and a received power too, which must not pass for those of UMTS.
  const isNotOfCdma = ({ field, mapped }: Column): boolean =>
    field === "tech" ||
    (field !== undefined && isRadio(field) && (mapped || !/^(ecno|level|quality|sinr|fer)/.test(field)));
  if (!columns.some(isNotOfCdma) && isCdma(headings, sample)) throw cdmaLog(file, line);
  if (!columns.some(({ field }) => field === "time")) throw noTimeColumn(file, line, headings, sample);
  if (!makeALog(columns)) throw noRadioColumn(file, line, headings);
}

/** Whether the headings, or the messages in these rows, speak of CDMA. */
export function isCdma(headings: string[], rows: Row[]): boolean {
  const message = columnsOf(headings, {}).findIndex(({ field }) => field === "message");
  const texts = [...headings, ...rows.map(({ cells }) => cells[message] ?? "")];
  return texts.some((text) => CDMA.test(text.replaceAll("_", " ")));
}

function cdmaLog(file: string, line: number): InputError {
  const remedy = "Only GSM, UMTS, LTE and NR can be analysed: leave this file out.";
  return new InputError("is a log of CDMA or EV-DO", { file, line, remedy });
}

function noTimeColumn(file: string, line: number, headings: string[], rows: Row[], mapping: Mapping = {}): InputError {
  const { time } = guessMapping(headings, rows);
  const remedy = time
    ? `If they are in ${quote(time)}, name that under ingest.columns.time.`
    : `No column seems to hold any. ${EXPORT_TIMES} If one does, name it under ingest.columns.time.`;
  return new InputError("has radio values but no column of times", {
    file,
    line,
    value: headings.join(", "),
    remedy: remedy + misfitNote(mapping, headings),
  });
}

function noRadioColumn(file: string, line: number, headings: string[], mapping: Mapping = {}): InputError {
  if (isCdma(headings, [])) return cdmaLog(file, line);
  return new InputError("has times but no radio column with a known heading", {
    file,
    line,
    value: headings.join(", "),
    remedy: `Name the columns under ingest.columns, such as rxlev_dbm or rsrp_dbm. ${PASTE}${misfitNote(mapping, headings)}`,
  });
}

/** Whether a row has two numbers like degrees, and one like a level in dBm. */
function hasPositionAndLevel(cells: string[]): boolean {
  const degrees = cells.filter((cell) => /^-?\d{1,3}[.,]\d+$/.test(cell));
  return degrees.length >= 2 && cells.some((cell) => /^-\d{2,3}$/.test(cell));
}

function misfitNote(mapping: Mapping, headings: string[]): string {
  return unmatched(mapping, headings)
    .map((sentence) => ` ${sentence}`)
    .join("");
}

/** Finds the rows of words that have a row of numbers, about as wide, soon below. Prose that names RxLev has none. */
function headersOf(tops: Row[][], mapping: Mapping = {}): Header[] {
  const byHeading = Object.fromEntries(Object.entries(mapping).filter(([, place]) => typeof place === "string"));
  return tops.flatMap((top) =>
    top
      .slice(0, MAX_TITLE_ROWS)
      .flatMap(({ line, cells }, at) =>
        cells.length > 1 && !cells.some(isNumber) && hasDataBelow(top, at)
          ? [{ line, cells, columns: columnsOf(cells, byHeading), below: top.slice(at + 1) }]
          : [],
      ),
  );
}

/** Whether a row of numbers, about as wide, lies soon below this one. */
export function hasDataBelow(top: Row[], at: number): boolean {
  const width = top[at].cells.length;
  const isData = ({ cells }: Row): boolean =>
    Math.abs(cells.length - width) <= width / 2 && cells.some((cell) => /^[-+]?\d|\(-?\d/.test(cell));
  return top.slice(at + 1, at + 4).some(isData);
}

/** Whether a column names a specific metric. Words such as "level" and "quality" head columns of any table. */
function isMetric({ field }: Column): boolean {
  return field !== undefined && isRadio(field) && field !== "level_dbm" && field !== "quality";
}

function isNumber(cell: string): boolean {
  return !Number.isNaN(parseDecimal(cell));
}
