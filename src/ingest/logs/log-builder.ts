import { InputError } from "../../domain/errors.js";
import type { LogEvent, LogFacts, ParsedLog, RecordCounts, Reject } from "../../domain/log.js";
import { greatestOf, leastOf } from "../../domain/table.js";
import { FixesBuilder } from "../fixes-builder.js";
import { SamplesBuilder } from "./samples-builder.js";

/** A file with more bad records than this is not the log that it seemed to be. */
export const MAX_REJECTS = 1_000_000;

/** The facts about a log that its format's reader must supply. */
export type ReaderFacts = Pick<
  LogFacts,
  "format" | "encoding" | "verified" | "synthetic" | "complete" | "zone_assumed" | "columns_used" | "columns_ignored"
>;

/** Gathers what a reader finds. The reader counts each record once in `records`; `reject` does that itself. */
export class LogBuilder {
  readonly samples = new SamplesBuilder();
  readonly fixes = new FixesBuilder();
  readonly events: LogEvent[] = [];
  readonly records: RecordCounts = { measurement: 0, position: 0, event: 0, context: 0, passed_over: 0, rejected: 0 };
  lostFixes = 0;
  private readonly rejects: Reject[] = [];
  private readonly warnings = new Set<string>();

  constructor(private readonly file: string) {}

  /**
   * Rejects a record. `reason` names the value and the remedy, but never the whole record, which may hold an identity.
   */
  reject(sourceLine: number, reason: string): void {
    this.records.rejected++;
    if (this.rejects.push({ source_line: sourceLine, reason }) <= MAX_REJECTS) return;
    throw new InputError(`more than ${MAX_REJECTS} records cannot be read, starting here: ${this.rejects[0].reason}`, {
      file: this.file,
      line: this.rejects[0].source_line,
      remedy: "Export the log again.",
    });
  }

  /** Adds a warning, unless it is there already. It must be a whole sentence, without the file's name. */
  warn(sentence: string): void {
    this.warnings.add(sentence);
  }

  finish(reader: ReaderFacts): ParsedLog {
    const batches = this.samples.finish();
    const fixes = this.fixes.finish();
    const { events, rejects } = this;
    const eventTimes = Float64Array.from(events, (event) => event.time);
    const allTimes = [...batches.map((batch) => batch.numbers.time!), fixes.timeMs, eventTimes];
    const first = Math.min(...allTimes.map(leastOf));
    const last = Math.max(...allTimes.map(greatestOf));
    const facts: LogFacts = {
      ...reader,
      records: this.records,
      samples: this.samples.count,
      fixes: this.fixes.length,
      lost_fixes: this.lostFixes,
      events: events.length,
      nulled: this.samples.nulled(),
      first_time_ms: first <= last ? first : null,
      last_time_ms: first <= last ? last : null,
      warnings: [...this.warnings],
    };
    return { facts, batches, fixes, events, rejects };
  }
}
