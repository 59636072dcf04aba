import { MINUTE_MS } from "../../domain/durations.js";
import { InputError } from "../../domain/errors.js";
import { offsetsOfWallClock, type RepeatedHour } from "./zone.js";

/** Readings this close are taken as consecutive. A longer step back means that the clock was put back. */
const NEAR_MS = 30 * MINUTE_MS;
/** Rows may be out of order by this much. */
const JITTER_MS = MINUTE_MS;

/** A run of consecutive readings inside an hour that the end of daylight saving repeats. */
interface RepeatedHourRun {
  line: number;
  wallMs: number;
  occurrence: RepeatedHour;
  /** The occurrences that the readings just before and after the run point to. */
  clues: Set<RepeatedHour>;
  putBack: boolean;
}

/** Turns a file's clock readings, in their order, into UTC, and tells the two occurrences of a repeated hour apart. */
export class ZoneClock {
  private readonly runs: RepeatedHourRun[] = [];
  private run: RepeatedHourRun | undefined;
  private lastWallMs = NaN;
  /** The last reading's minute since 1970, and the zone's offsets in it. */
  private minute = NaN;
  private offsets: readonly number[] = [];

  /** `occurrences` is the `correction` of an earlier reading of the same file. */
  constructor(
    private readonly zone: string,
    private readonly setting?: RepeatedHour,
    private readonly occurrences?: readonly RepeatedHour[],
  ) {}

  /** Converts the next reading; NaN for one that daylight saving skips. */
  toUtc(wallMs: number, line: number): number {
    const minute = Math.floor(wallMs / MINUTE_MS);
    if (minute !== this.minute) [this.minute, this.offsets] = [minute, offsetsOfWallClock(wallMs, this.zone)];
    const { offsets } = this;
    const stepMs = wallMs - this.lastWallMs;
    this.lastWallMs = wallMs;
    if (this.run && (offsets.length < 2 || Math.abs(stepMs) > 4 * NEAR_MS)) {
      if (Math.abs(stepMs) <= NEAR_MS) this.run.clues.add(stepMs > 0 ? "second" : "first");
      this.run = undefined;
    }
    if (offsets.length < 2) return wallMs - (offsets[0] ?? NaN);

    if (!this.run) {
      this.run = {
        line,
        wallMs,
        occurrence: this.occurrences?.[this.runs.length] ?? "first",
        clues: new Set(),
        putBack: false,
      };
      if (Math.abs(stepMs) <= NEAR_MS) this.run.clues.add(stepMs > 0 ? "first" : "second");
      this.runs.push(this.run);
    } else if (stepMs < -NEAR_MS) {
      this.run.putBack = true;
      this.run.occurrence = "second";
    } else if (stepMs < -JITTER_MS) {
      this.run.clues.add("first").add("second");
    } else if (this.run.putBack && stepMs > offsets[0] - offsets[1] - JITTER_MS) {
      this.run.occurrence = "first";
    }
    return wallMs - offsets[this.run.occurrence === "first" ? 0 : 1];
  }

  /**
   * The occurrence of each run, if the file must be read again; undefined if it was read rightly. Throws if one is
   * ambiguous.
   */
  correction(file: string): RepeatedHour[] | undefined {
    if (this.occurrences) return undefined;
    const occurrences = this.runs.map(({ line, wallMs, clues, putBack }) => {
      const occurrence = putBack ? "first" : (this.setting ?? (clues.size === 1 ? [...clues][0] : undefined));
      if (occurrence) return occurrence;
      throw new InputError(`has ambiguous times: the end of daylight saving repeats this hour in ${this.zone}`, {
        file,
        line,
        value: new Date(wallMs).toISOString().slice(0, 19).replace("T", " "),
        remedy:
          "Set ingest.repeated_hour to first (summer time) or second, or give --timezone as an offset such as +01:00.",
      });
    });
    return occurrences.includes("second") ? occurrences : undefined;
  }
}
