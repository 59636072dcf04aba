import { HOUR_MS, MINUTE_MS } from "../../domain/durations.js";
import { quote } from "../../domain/errors.js";
import { isPosition, METRES_PER_HDOP } from "../fixes-builder.js";
import { KMH_PER_UNIT } from "../files/units.js";

/** What one sentence says. Whatever it does not say is left out, or NaN. */
export interface SentenceData {
  timeOfDayMs: number;
  /** The start of its day, UTC, as the receiver has it. */
  dayMs?: number;
  /** Null where the receiver says that it has no fix. */
  position?: { lon: number; lat: number } | null;
  speedKmh?: number;
  accuracyM?: number;
}

/** A sentence whose fields cannot be used. Its message is the reason to give for rejecting it. */
export class BadSentence extends Error {}

/** For each type of sentence: the fewest fields that it has when complete, its address included, and its reader. */
// prettier-ignore
export const SENTENCES = new Map<string, { fields: number; fills: string; read(fields: string[]): SentenceData }>([
  ["RMC", { fields: 10, fills: "time, lon, lat, speed_kmh", read: readRmc }],
  ["GGA", { fields: 10, fills: "time, lon, lat, accuracy_m", read: (fields) => readFix(fields, !/^0?$/.test(fields[6])) }],
  ["GNS", { fields: 10, fills: "time, lon, lat, accuracy_m", read: (fields) => readFix(fields, !/^N*$/.test(fields[6])) }],
  ["GLL", { fields: 7, fills: "time, lon, lat", read: readGll }],
  ["ZDA", { fields: 5, fills: "time", read: readZda }],
  ["VTG", { fields: 9, fills: "speed_kmh", read: (fields) => ({ timeOfDayMs: NaN, speedKmh: amountOf(fields[7]) }) }],
]);

/** Whether text is NMEA. A README may quote a sentence, so it takes several, or half of the lines. */
export function looksLikeNmea(head: string): boolean {
  const sentences = head.match(/\$[A-OQ-Z][A-Z](RMC|GGA|GNS|GLL|ZDA|VTG|GSV|GSA|TXT),/g)?.length ?? 0;
  return sentences >= 10 || (sentences > 0 && 2 * sentences >= head.trim().split(/[\r\n]+(?!#)/).length);
}

/** The exclusive or of what lies between `$` and `*`, as two hexadecimal digits. */
export function checksumOf(body: string): string {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return sum.toString(16).toUpperCase().padStart(2, "0");
}

function readRmc(fields: string[]): SentenceData {
  if (fields[2] !== "A" || fields[12] === "N") return noFixAt(fields[1]);
  const date = /^(\d\d)(\d\d)(\d\d)$/.exec(fields[9])?.slice(1).map(Number) ?? [];
  return {
    timeOfDayMs: timeOf(fields[1]),
    // GPS time began in 1980.
    dayMs: fields[9] === "" ? NaN : dayOf(date[2] + (date[2] < 80 ? 2000 : 1900), date[1], date[0], fields[9]),
    position: positionOf(fields, 3),
    speedKmh: amountOf(fields[7]) * KMH_PER_UNIT.knots,
  };
}

/** GGA and GNS differ only in how they say whether there is a fix. */
function readFix(fields: string[], hasFix: boolean): SentenceData {
  if (!hasFix) return noFixAt(fields[1]);
  const accuracyM = amountOf(fields[8]) * METRES_PER_HDOP || NaN;
  return { timeOfDayMs: timeOf(fields[1]), position: positionOf(fields, 2), accuracyM };
}

function readGll(fields: string[]): SentenceData {
  if (fields[6] !== "A" || fields[7] === "N") return noFixAt(fields[5]);
  return { timeOfDayMs: timeOf(fields[5]), position: positionOf(fields, 1) };
}

function readZda([, time, day, month, year]: string[]): SentenceData {
  if (time === "" || !(Number(year) > 0)) return { timeOfDayMs: NaN };
  return {
    timeOfDayMs: timeOf(time),
    dayMs: dayOf(Number(year), Number(month), Number(day), [day, month, year].join()),
  };
}

/** The report of a sentence with no fix. Its date is ignored, since it is arbitrary, and its time may be empty. */
function noFixAt(time: string): SentenceData {
  return { timeOfDayMs: parseTime(time), position: null };
}

function parseTime(text: string): number {
  const match = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/.exec(text);
  return match ? Number(match[1]) * HOUR_MS + Number(match[2]) * MINUTE_MS + Math.round(1000 * Number(match[3])) : NaN;
}

function timeOf(text: string): number {
  const timeOfDayMs = parseTime(text);
  if (Number.isNaN(timeOfDayMs)) throw badField("time", text, "hhmmss.ss");
  return timeOfDayMs;
}

function dayOf(year: number, month: number, day: number, text: string): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  if (year >= 1980 && year < 2100 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day) return +date;
  throw badField("date", text, "a day, a month and a year");
}

/** Reads a position from four fields: latitude, N or S, longitude, E or W. */
function positionOf(fields: string[], at: number): SentenceData["position"] {
  if (fields[at] === "" && fields[at + 2] === "") return null;
  const lat = degreesOf(fields[at], "SN", fields[at + 1]);
  const lon = degreesOf(fields[at + 2], "WE", fields[at + 3]);
  if (isPosition(lon, lat)) return { lon, lat };
  if (lon === 0 && lat === 0) return null;
  throw badField("position", fields.slice(at, at + 4).join(), "ddmm.mm,N,dddmm.mm,E");
}

function degreesOf(text: string, sides: "SN" | "WE", side: string): number {
  const match = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(text);
  const sign = side === sides[0] ? -1 : side === sides[1] ? 1 : NaN;
  return match ? sign * (Number(match[1]) + Number(match[2]) / 60) : NaN;
}

function amountOf(text: string): number {
  return /^\d{1,9}(\.\d*)?$/.test(text) ? Number(text) : NaN;
}

function badField(what: string, text: string, form: string): BadSentence {
  return new BadSentence(`The ${what} ${quote(text)} is not ${form}. Correct or remove the sentence.`);
}
