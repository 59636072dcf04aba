import type { ParsedLog, RecordCounts } from "../../../domain/log.js";
import type { ReadOptions } from "../../settings.js";
import type { TextSource } from "../../text/decode.js";
import { withClock } from "../../time/clock.js";
import { LogBuilder } from "../log-builder.js";
import { BadRecord } from "./bad-record.js";
import { Calendar } from "./calendar.js";
import { CALL_READERS } from "./calls.js";
import { CELL_READERS } from "./cells.js";
import { Headers } from "./headers.js";
import { IdCache } from "./id-cache.js";
import { readGps } from "./position.js";
import { QUALITY_READERS } from "./quality.js";
import { Reading, type RecordReader } from "./reading.js";
import type { NemoRecord } from "./record.js";
import { scanRecords, type Visitor } from "./scan.js";
import { recordsUsed, warnOfNoSamples } from "./summary.js";

const READERS = new Map(Object.entries({ ...CELL_READERS, ...QUALITY_READERS, ...CALL_READERS, GPS: readGps }));
const RECORD_ID = /^#?[A-Z][A-Z\d_]{0,23}$/;
const MAX_LISTED_IDS = 200;

/** How the records of one id are read. */
interface Kind {
  id: string;
  read: RecordReader | undefined;
  /** Whether any record with this id has been used. */
  used: boolean;
}

/** Reads a Nemo 2.x measurement file. */
export function readNmf(text: TextSource, options: ReadOptions): Promise<ParsedLog> {
  return withClock(text.name, options, async (clock) => {
    const log = new LogBuilder(text.name);
    const records = new Records(log, new Calendar(text.name, clock, options.date));
    await scanRecords(text, records);

    const { synthetic, complete } = records.headers;
    warnOfNoSamples(log);
    if (!complete) log.warn("It has no #STOP record, so it may have been cut short.");
    const parsed = log.finish({
      format: "nemo",
      encoding: text.encoding,
      verified: true,
      synthetic,
      complete,
      zone_assumed: clock.zoneAssumed,
      columns_used: recordsUsed([...records.usedIds]),
      columns_ignored: [...records.unknownIds].sort(),
    });
    // No real log with a GSM or NR serving cell could be found to check those records against.
    const techs = parsed.batches.flatMap((batch) => batch.texts.tech?.values ?? []);
    parsed.facts.verified = !techs.includes("GSM") && !techs.includes("NR");
    return parsed;
  });
}

/** Hands each record to its reader, and counts it. */
class Records implements Visitor {
  readonly headers: Headers;
  readonly usedIds = new Set<string>();
  readonly unknownIds = new Set<string>();
  private readonly reading: Reading;
  private readonly kinds = new IdCache(kindOf);
  private lastOfDayMs = -1;
  private timeMs = NaN;

  constructor(
    private readonly log: LogBuilder,
    private readonly calendar: Calendar,
  ) {
    this.reading = new Reading(log);
    this.headers = new Headers(log, calendar);
  }

  visit(record: NemoRecord): void {
    const { records } = this.log;
    const kind = this.kinds.get(record);
    try {
      const outcome = kind.read ? this.readKnown(record, kind, kind.read) : this.readOther(record, kind.id);
      // The common outcomes are counted by name, which is quicker than by a key that varies.
      if (outcome === "measurement") records.measurement++;
      else if (outcome === "context") records.context++;
      else if (outcome) records[outcome]++;
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      this.log.reject(record.line, `${RECORD_ID.test(kind.id) ? kind.id : "The line"} ${error.reason}`);
    }
  }

  private readKnown(record: NemoRecord, kind: Kind, read: RecordReader): keyof RecordCounts {
    const ofDayMs = timeOfDayMs(record);
    if (ofDayMs !== this.lastOfDayMs) this.timeMs = this.calendar.toUtc(ofDayMs, record.line);
    this.lastOfDayMs = ofDayMs;
    const outcome = read(this.reading, record, record.firstParameter(), this.timeMs);
    if (!kind.used && outcome !== "passed_over") {
      kind.used = true;
      this.usedIds.add(kind.id);
    }
    return outcome;
  }

  /** Gives nothing for a blank line. */
  private readOther(record: NemoRecord, id: string): keyof RecordCounts | undefined {
    if (id === "" && /^[\s,]*$/.test(record.wholeLine())) return undefined;
    if (id.startsWith("#") || id === "DATE") {
      this.lastOfDayMs = -1;
      this.headers.read(id, record);
      return "context";
    }
    if (!this.unknownIds.has(id) && !RECORD_ID.test(id))
      throw new BadRecord("does not start with a record's id", id.slice(0, 20));
    timeOfDayMs(record);
    if (this.unknownIds.size < MAX_LISTED_IDS) this.unknownIds.add(id);
    return "passed_over";
  }
}

function kindOf(record: NemoRecord): Kind {
  const id = record.text(0).toUpperCase();
  return { id, read: READERS.get(id), used: false };
}

function timeOfDayMs(record: NemoRecord): number {
  const ms = record.timeOfDayMs();
  if (Number.isNaN(ms)) throw new BadRecord("has no time of the form HH:MM:SS.mmm", record.text(1));
  return ms;
}
