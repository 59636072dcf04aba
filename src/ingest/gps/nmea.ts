import { quote } from "../../domain/errors.js";
import type { ParsedLog } from "../../domain/log.js";
import { compareText } from "../../domain/order.js";
import { round } from "../../domain/round.js";
import { LogBuilder } from "../logs/log-builder.js";
import type { ReadOptions } from "../settings.js";
import type { TextSource } from "../text/decode.js";
import { linesOf } from "../text/lines.js";
import { resolveTimes } from "./nmea-dates.js";
import { BadSentence, checksumOf, type SentenceData, SENTENCES } from "./nmea-sentence.js";

/**
 * Finds sentences anywhere in a line, since loggers add their own text and a lost line end joins two. Proprietary
 * sentences, which start with `$P`, are not matched.
 */
const SENTENCE = /\$([A-OQ-Z][A-Z]([A-Z]{3}),[^$*]*)(?:\*([\dA-Fa-f]{2}))?/g;

const ZDA_DELAY_MS = 2000;

/** All that a receiver says of one instant. `line` is that of its first sentence with a position. */
interface Epoch extends Required<Omit<SentenceData, "position">> {
  position: SentenceData["position"];
  line: number;
}

/** NMEA 0183 from any talker. The sentences of one instant make one fix, unless any of them says that it is void. */
export async function readNmea(text: TextSource, options: ReadOptions): Promise<ParsedLog> {
  const log = new LogBuilder(text.name);
  const reader = new EpochReader(log);
  let line = 0;
  for await (const lines of linesOf(text)) for (const content of lines) reader.take(++line, content.trim());
  reader.endEpoch();

  const times = resolveTimes(text.name, reader.fixes, options, log);
  reader.fixes.forEach(({ line, position, speedKmh, accuracyM }, fix) => {
    log.fixes.add(line, times[fix], position!.lon, position!.lat, round(speedKmh, 3), round(accuracyM, 3));
  });
  const types = [...reader.types].sort(compareText);
  const used = [...SENTENCES].filter(([type]) => reader.types.has(type));
  return log.finish({
    format: "NMEA 0183",
    encoding: text.encoding,
    verified: true,
    synthetic: /\bsynthetic\b/i.test(text.head),
    complete: null,
    zone_assumed: false,
    columns_used: Object.fromEntries(used.map(([type, { fills }]) => [type, fills])),
    columns_ignored: types.filter((type) => !SENTENCES.has(type)),
  });
}

class EpochReader {
  /** The epochs that have a position. */
  readonly fixes: Epoch[] = [];
  readonly types = new Set<string>();
  /** The sentence types seen with a checksum. A later one of these types that lacks it has been cut off. */
  private readonly typesWithChecksum = new Set<string>();
  private epoch: Epoch | undefined;

  constructor(private readonly log: LogBuilder) {}

  /** Reads one line. Each sentence counts as a record, and so does a line that holds none. */
  take(line: number, content: string): void {
    const { log } = this;
    if (content === "") return;
    const sentences = content.startsWith("#") ? [] : [...content.matchAll(SENTENCE)];
    if (sentences.length === 0) log.records.passed_over++;
    for (const [, body, type, checksum] of sentences) {
      try {
        const report = this.reportOf(body, type, checksum?.toUpperCase());
        log.records[!report ? "passed_over" : report.position === undefined ? "context" : "position"]++;
        if (report) this.merge(line, report);
      } catch (error) {
        if (!(error instanceof BadSentence)) throw error;
        log.reject(line, error.message);
      }
    }
  }

  endEpoch(): void {
    const { epoch } = this;
    const last = this.fixes.at(-1);
    if (epoch?.position) this.fixes.push(epoch);
    else if (epoch?.position === null) this.log.lostFixes++;
    // Some receivers stamp ZDA with the time of sending, a little after that of the fix.
    else if (epoch && last && Math.abs(epoch.timeOfDayMs - last.timeOfDayMs) < ZDA_DELAY_MS) last.dayMs ||= epoch.dayMs;
    this.epoch = undefined;
  }

  private reportOf(body: string, type: string, checksum: string | undefined): SentenceData | undefined {
    if (checksum && checksum !== checksumOf(body)) {
      const sums = `${quote(checksum)}, but its text gives ${quote(checksumOf(body))}`;
      throw new BadSentence(`The ${type} sentence is damaged: its checksum is ${sums}. Check the receiver's cable.`);
    }
    if (checksum) this.typesWithChecksum.add(type);
    const fields = body.split(",");
    const sentence = SENTENCES.get(type);
    if (!checksum && (this.typesWithChecksum.has(type) || fields.length < (sentence?.fields ?? 0))) {
      throw new BadSentence(`The ${type} sentence is cut off before its checksum. Complete or remove it.`);
    }
    this.types.add(type);
    // Early versions of GLL and VTG are whole without the fields that are read here.
    return sentence && fields.length >= sentence.fields ? sentence.read(fields) : undefined;
  }

  private merge(line: number, report: SentenceData): void {
    const { timeOfDayMs, position } = report;
    const isUntimed = Number.isNaN(timeOfDayMs);
    const isNew = isUntimed
      ? position === null && this.epoch?.position !== null
      : timeOfDayMs !== this.epoch?.timeOfDayMs;
    if (isNew) {
      this.endEpoch();
      this.epoch = { line, timeOfDayMs, position: undefined, dayMs: NaN, speedKmh: NaN, accuracyM: NaN };
    }
    const { epoch } = this;
    if (!epoch) return;
    if (position === null) epoch.position = null;
    else if (position && epoch.position === undefined) Object.assign(epoch, { line, position });
    for (const field of ["dayMs", "speedKmh", "accuracyM"] as const) {
      if (Number.isNaN(epoch[field])) epoch[field] = report[field] ?? NaN;
    }
  }
}
