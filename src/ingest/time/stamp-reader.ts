import { MINUTE_MS } from "../../domain/durations.js";
import { parseStamp, type Stamp } from "./stamp.js";

/** Matches from the last digit of the minutes to the end of the seconds: `0:00.250` of `09:30:00.250`. */
const CLOCK_TAIL = /(?<=(?:^|[ T_])\d\d?[:.]\d)\d[:.][0-5]\d(?:[.,:](\d{1,6}))?(?![\d.,:])/;
const UNIX_TAIL = /(?<=^1\d{5})\d{4}(\d{3})?$/;
const ZERO = "0".charCodeAt(0);

/** The last digits of a time's text, which are all that changes for minutes on end. They are read as one whole number. */
interface TimeTail {
  start: number;
  end: number;
  /** How much that number grows in a minute. Its seconds stay below six tenths of this. */
  minute: number;
  msOf(digits: number): number;
  /** The value of the tail in the time last read. */
  ms: number;
}

/** Reads a column of times as `parseStamp` does, but skips the parsing where only the last digits have changed. */
export class StampReader {
  /** Absent where the time last read is of a form whose tail cannot be told. */
  private tail: TimeTail | undefined;
  private text: string | undefined;
  private stamp: Stamp | undefined;

  /** `tidy` may rewrite a text before it is parsed. */
  constructor(private readonly tidy: (text: string) => string) {}

  /** Reads a time. The returned stamp is valid only until the next call. */
  read(text: string): Stamp | undefined {
    const { tail } = this;
    const digits = tail ? digitsIn(text, this.text!, tail) : NaN;
    if (tail && digits % tail.minute < (6 * tail.minute) / 10) {
      const ms = tail.msOf(digits);
      this.stamp!.timeOfDayMs! += ms - tail.ms;
      tail.ms = ms;
    } else if (text !== this.text) {
      const tidied = this.tidy(text);
      this.text = text;
      this.stamp = parseStamp(tidied);
      this.tail = tidied === text ? tailOf(text, this.stamp?.timeOfDayMs) : undefined;
    }
    return this.stamp;
  }
}

function tailOf(text: string, timeOfDayMs: number | undefined): TimeTail | undefined {
  const unix = UNIX_TAIL.exec(text);
  const match = unix ?? CLOCK_TAIL.exec(text);
  if (!match || timeOfDayMs === undefined) return undefined;
  const [start, end] = [match.index, match.index + match[0].length];
  const second = 10 ** (match[1]?.length ?? 0);
  // A Unix time has no minutes, so its digits never reach one.
  const minute = unix ? 1e9 : 100 * second;
  const msOf = (digits: number): number => {
    const minutes = Math.floor(digits / minute);
    const seconds = Math.floor((digits - minutes * minute) / second);
    const fraction = (digits - minutes * minute - seconds * second) / second;
    return MINUTE_MS * minutes + 1000 * seconds + Math.round(1000 * fraction);
  };
  const tail = { start, end, minute, msOf, ms: msOf(Number(match[0].replace(/\D/g, ""))) };
  // A date such as 14.03.24 looks like a time too.
  return unix || ((timeOfDayMs - tail.ms) % 600_000 === 0 && !/\d[:.h-]\d\d[:.]\d|^[ T_,]+\d/.test(text.slice(end)))
    ? tail
    : undefined;
}

/** The digits of a text's tail as one number; NaN if the text differs from `known` anywhere else. */
function digitsIn(text: string, known: string, { start, end }: TimeTail): number {
  if (text.length !== known.length) return NaN;
  let digits = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const knownCode = known.charCodeAt(at);
    if (at >= start && at < end && isDigit(knownCode) && isDigit(code)) digits = 10 * digits + code - ZERO;
    else if (code !== knownCode) return NaN;
  }
  return digits;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}
