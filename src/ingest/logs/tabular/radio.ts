import { type Tech, TECHS } from "../../../domain/metrics.js";
import type { SamplesBuilder } from "../samples-builder.js";
import type { Column } from "./columns.js";
import type { Dialect } from "./dialects.js";
import { ANY_VALUE, isMeasurement, LEVELS, QUALITIES, type Source, type Target, targetsOf } from "./feeds.js";
import type { Field } from "./fields.js";

/** What many apps write in every column of a technology that is not in use. */
const NOT_IN_USE = -1;

/** These stand beside any technology's values, so alone they show a technology only if nothing else does. */
const WEAK: Field[] = ["fer_pct", "fer_full_pct", "sinr_db"];

/** Fills one technology's radio values from one handset's columns. A row comes as numbers by column, NaN for blank. */
export class RadioWriter {
  /** A value in any of these columns shows that a row holds this technology. */
  readonly signs: number[];
  /** The technology's own columns that hold its level. */
  readonly levels: number[];
  readonly feeds: Source[];
  private readonly targets: Target[];
  private readonly level: Target;

  constructor(
    readonly tech: Tech,
    columns: Column[],
    samples: SamplesBuilder,
    dialect: Dialect,
  ) {
    const targets = targetsOf(tech, columns, samples, dialect);
    this.level = targets[0];
    this.targets = targets.filter(({ sources }) => sources.length > 0);
    this.feeds = this.targets.flatMap(({ sources }) => sources);

    const own = this.feeds.filter((feed) => feed.own).map((feed) => feed.column);
    const isStrong = ({ field }: Column): boolean => !WEAK.includes(field!);
    const othersShow = columns.some((column) => [...LEVELS, ...QUALITIES, "level_dbm"].includes(column.field ?? ""));
    this.signs = own.some(isStrong) || !othersShow ? own.map((column) => column.index) : [];
    this.levels = own.filter(({ field }) => LEVELS.includes(field!)).map((column) => column.index);
  }

  isShownBy(values: Float64Array): boolean {
    for (const index of this.signs) if (!Number.isNaN(values[index])) return true;
    return false;
  }

  hasValueIn(values: Float64Array): boolean {
    for (const { column } of this.feeds) if (!Number.isNaN(values[column.index])) return true;
    return false;
  }

  /** Whether some column of this technology's own holds a measurement, and not only markers. */
  isMeasuredIn(values: Float64Array): boolean {
    const marker = this.markerIn(values, true);
    return this.targets.some((target) =>
      target.sources.some((source) => source.own && isMeasurement(values[source.column.index], source, target, marker)),
    );
  }

  hasLevelIn(values: Float64Array): boolean {
    return this.level.sources.some((source) => isMeasurement(values[source.column.index], source, this.level, NaN));
  }

  /** Each column of the open sample takes its first source that holds a measurement. */
  write(values: Float64Array, ownOnly: boolean): void {
    const marker = this.markerIn(values, ownOnly);
    for (const target of this.targets) {
      const { field, sources } = target;
      let failed: Source | undefined;
      for (const source of sources) {
        const raw = values[source.column.index];
        if (Number.isNaN(raw) || (!source.own && (ownOnly || failed))) continue;
        if (isMeasurement(raw, source, target, marker)) {
          field.set(raw + source.offset);
          source.kept++;
          failed = undefined;
          break;
        }
        failed ??= source;
      }
      if (failed) {
        failed.nulled++;
        field.nulled++;
      }
    }
  }

  /**
   * What this row writes for "none" in this technology's columns, or NaN. A SINR of -1 or 0 is a measurement beside a
   * true level. Beside a level that is a marker, -1 is one too, and so is 0 where the level is 0.
   */
  private markerIn(values: Float64Array, ownOnly: boolean): number {
    let marker = NaN;
    for (const source of this.level.sources) {
      const raw = values[source.column.index];
      if (Number.isNaN(raw) || (ownOnly && !source.own)) continue;
      if (isMeasurement(raw, source, this.level, NaN)) return NaN;
      if (raw === source.column.filler) marker = ANY_VALUE;
      else if (Number.isNaN(marker)) marker = raw;
    }
    if (marker === ANY_VALUE) return marker;
    if (!Number.isNaN(marker)) return marker === 0 ? 0 : NOT_IN_USE;
    let count = 0;
    for (const { column, own } of this.feeds) {
      if (ownOnly && !own) continue;
      if (values[column.index] === NOT_IN_USE) count++;
      else if (!Number.isNaN(values[column.index])) return NaN;
    }
    return count > 1 ? NOT_IN_USE : NaN;
  }
}

export function radioWriters(columns: Column[], samples: SamplesBuilder, dialect: Dialect): Record<Tech, RadioWriter> {
  const entries = TECHS.map((tech) => [tech, new RadioWriter(tech, columns, samples, dialect)]);
  return Object.fromEntries(entries);
}
