import { BadRecord } from "./bad-record.js";
import { parseTimeOfDay } from "./calendar.js";
import { EDGES, parseFields, TEXT, VALUES } from "../../text/fields.js";

/** An enum, because the bundler writes its values into the loops, where constants would be loaded each time round. */
export const enum Byte {
  lf = 0x0a,
  cr = 0x0d,
  point = 0x2e,
  zero = 0x30,
  colon = 0x3a,
}

/**
 * This many fields are parsed at once, which covers a GSM CELLMEAS up to its first cell's LAC. The rest are seldom
 * needed.
 */
const FIELDS_AHEAD = 19;
const MAX_SIZE = 0xfffff;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;
const WORDS = new DataView(TEXT.buffer);

/** One line of a Nemo 2.x log, read in place: `ID, time, number of context ids, those ids, parameters…`. */
export class NemoRecord {
  /** The line's number, from 1. */
  line = 0;
  /** How many fields the line has. */
  count = 0;
  /** The file ends with this line and no line end, so its last field may be cut short. */
  unterminated = false;
  /** Field i lies between `EDGES[firstEdge + i]` and the next edge, both left out. */
  private firstEdge = 0;
  /** The fields before this one are in `VALUES`, but for the id and the time. */
  private parsed = 0;
  /** The last time of the usual form, and its bytes: the records of one report share it. */
  private lastTimeMs = -1;
  private readonly lastTime = new Int32Array(3);

  /** Makes this the line between two line ends, given as indices of `EDGES`. */
  moveTo(firstEdge: number, lastEdge: number): void {
    this.firstEdge = firstEdge;
    this.count = lastEdge - firstEdge;
    this.parsed = 2;
  }

  /** Whether the id has 1 to 8 bytes, and so fits in two words. */
  hasShortId(): boolean {
    const length = this.end(0) - this.start(0);
    return length > 0 && length <= 8;
  }

  /** Four bytes of the id, with commas, which no id holds, past its end. */
  idWord(index: number): number {
    const at = this.start(0) + 4 * index;
    const length = this.end(0) - at;
    const kept = length >= 4 ? -1 : length > 0 ? (1 << (8 * length)) - 1 : 0;
    return (WORDS.getInt32(at, true) & kept) | (0x2c2c2c2c & ~kept);
  }

  wholeLine(): string {
    return this.between(0, this.count - 1);
  }

  /** Gives a field without its quotes and padding, or empty text if the line has no such field. */
  text(field: number): string {
    return field < this.count
      ? this.between(field, field)
          .trim()
          .replace(/^"(.*)"$/, "$1")
      : "";
  }

  /** Gives a field's number, or NaN if it is empty. Throws `BadRecord` if it is missing, cut short or not a number. */
  number(field: number, label: string): number {
    if (field >= this.parsed) this.parseThrough(field, label);
    return VALUES[field] === Infinity ? this.unusualNumber(field, label) : VALUES[field];
  }

  /** Reads a number that older versions lack, and gives NaN if it is missing or may be cut short. */
  optional(field: number, label: string): number {
    return field < this.count - (this.unterminated ? 1 : 0) ? this.number(field, label) : NaN;
  }

  /** The declared size of a list. An empty one is 0. */
  size(field: number, label: string): number {
    const size = this.number(field, label) || 0;
    if (size !== (size & MAX_SIZE)) throw new BadRecord(`has a ${label} that is no count`, size);
    return size | 0;
  }

  /** Throws `BadRecord` unless the record has at least `count` fields. */
  require(count: number): void {
    if (this.count >= count) return;
    throw new BadRecord(`is cut short: its list sizes call for ${count} fields, and it has ${this.count}`);
  }

  /** The field of the first parameter. */
  firstParameter(): number {
    return 3 + this.size(2, "number of context ids");
  }

  /** The first context id, which ties together the records of one call or handover. */
  contextId(): string {
    return this.firstParameter() > 3 ? this.text(3) : "";
  }

  /** Milliseconds since midnight; NaN where the second field is no time. */
  timeOfDayMs(): number {
    const at = this.start(1);
    if (this.count < 3 || this.end(1) - at !== "HH:MM:SS.mmm".length) return parseTimeOfDay(this.text(1));
    const { lastTime } = this;
    const first = WORDS.getInt32(at, true);
    const second = WORDS.getInt32(at + 4, true);
    const third = WORDS.getInt32(at + 8, true);
    if (third === lastTime[2] && second === lastTime[1] && first === lastTime[0] && this.lastTimeMs >= 0)
      return this.lastTimeMs;
    lastTime[0] = first;
    lastTime[1] = second;
    lastTime[2] = third;
    this.lastTimeMs = usualTimeMs(at);
    return this.lastTimeMs >= 0 ? this.lastTimeMs : parseTimeOfDay(this.text(1));
  }

  private parseThrough(field: number, label: string): void {
    const whole = this.count - (this.unterminated ? 1 : 0);
    if (field >= whole)
      throw new BadRecord(`is cut short: it ends before its ${label} is whole`, this.text(this.count - 1));
    const end = Math.min(field + FIELDS_AHEAD, whole);
    parseFields(this.firstEdge, this.parsed, end);
    this.parsed = end;
  }

  private start(field: number): number {
    return EDGES[this.firstEdge + field] + 1;
  }

  private end(field: number): number {
    return EDGES[this.firstEdge + field + 1];
  }

  private between(firstField: number, lastField: number): string {
    return Buffer.from(TEXT.buffer, this.start(firstField), this.end(lastField) - this.start(firstField)).toString();
  }

  private unusualNumber(field: number, label: string): number {
    const text = this.text(field);
    if (text === "") return NaN;
    if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
    throw new BadRecord(`has no number for its ${label}, in field ${field + 1}`, text);
  }
}

/** Parses `HH:MM:SS.mmm` at this offset of the text into milliseconds, or gives -1 for anything else. */
function usualTimeMs(at: number): number {
  if (TEXT[at + 2] !== Byte.colon || TEXT[at + 5] !== Byte.colon || TEXT[at + 8] !== Byte.point) return -1;
  const hours = digits(at, 2);
  const minutes = digits(at + 3, 2);
  const seconds = digits(at + 6, 2);
  const ms = digits(at + 9, 3);
  return hours < 24 && minutes < 60 && seconds < 60 && ms < 1000
    ? ((hours * 60 + minutes) * 60 + seconds) * 1000 + ms
    : -1;
}

/** Parses decimal digits. A byte that is no digit makes the result at least 1000, which the caller refuses. */
function digits(from: number, count: number): number {
  let value = 0;
  for (let at = from; at < from + count; at++) {
    const digit = TEXT[at] - Byte.zero;
    value = 10 * value + (digit >= 0 && digit <= 9 ? digit : 1000);
  }
  return value;
}
