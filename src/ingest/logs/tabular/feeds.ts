import type { Tech } from "../../../domain/metrics.js";
import { type NumberColumn, VALID_RANGES } from "../../../domain/sample.js";
import type { NumberField, SamplesBuilder } from "../samples-builder.js";
import { type Column, columnsFor } from "./columns.js";
import type { Dialect } from "./dialects.js";
import type { Field } from "./fields.js";
import { isCarrierPower } from "./names.js";
import { HIGHEST_RXLEV_INDEX } from "./survey.js";

const RXLEV_INDEX_ZERO_DBM = -110;

/** A row with this marker has no measurement of the technology, whatever its columns hold. */
export const ANY_VALUE = Infinity;

export const LEVELS: Field[] = ["rxlev_dbm", "rxlev_full_dbm", "rscp_dbm", "rsrp_dbm", "nr_rsrp_dbm"];
export const QUALITIES: Field[] = ["rxqual", "rxqual_full", "ecno_db", "rsrq_db", "nr_rsrq_db"];
const FALLBACK_FIELDS: Partial<Record<Field, Field[]>> = { level_dbm: LEVELS, quality: QUALITIES };

/** For each technology: a column of `samples`, the fields that are its own, and the field that technologies share. */
// prettier-ignore
const TARGETS: Record<Tech, [NumberColumn, Field[], Field?][]> = {
  GSM: [
    ["rxlev_dbm", ["rxlev_dbm", "rxlev_full_dbm"], "level_dbm"], ["rxlev_full_dbm", ["rxlev_full_dbm"]],
    ["rxqual", ["rxqual", "rxqual_full"], "quality"], ["rxqual_full", ["rxqual_full"]],
    ["fer_pct", ["fer_pct", "fer_full_pct"]], ["fer_full_pct", ["fer_full_pct"]],
    ["ci_db", ["ci_db"]],
  ],
  UMTS: [["rscp_dbm", ["rscp_dbm"], "level_dbm"], ["ecno_db", ["ecno_db"], "quality"], ["umts_fer_pct", [], "fer_pct"]],
  LTE: [["rsrp_dbm", ["rsrp_dbm"], "level_dbm"], ["rsrq_db", ["rsrq_db"], "quality"], ["sinr_db", ["sinr_db"]]],
  NR: [["rsrp_dbm", ["nr_rsrp_dbm"], "level_dbm"], ["rsrq_db", ["nr_rsrq_db"], "quality"], ["sinr_db", ["nr_sinr_db"], "sinr_db"]],
};

/** Links a column of the table to a column of `samples`, and counts the values that were kept or made NULL. */
export interface Feed {
  column: Column;
  target: NumberColumn;
  kept: number;
  nulled: number;
}

export interface Source extends Feed {
  /** The column is of this technology alone. */
  own: boolean;
  /** What the dialect writes for "none", or NaN. */
  marker: number;
  /** Added to a value as written, which must lie between `rawLow` and `rawHigh`. */
  offset: number;
  rawLow: number;
  rawHigh: number;
}

/** A column of `samples`, its valid range, and its sources with the preferred first. */
export interface Target {
  field: NumberField;
  low: number;
  high: number;
  sources: Source[];
}

/** Which of a table's columns feed each of a technology's columns of `samples`. Its level comes first. */
export function targetsOf(tech: Tech, columns: Column[], samples: SamplesBuilder, dialect: Dialect): Target[] {
  const best = (field: Field): Column[] =>
    columnsFor(columns, field)
      .filter(({ techs }) => !techs || techs.includes(tech))
      .slice(0, 1);
  return TARGETS[tech].map(([target, ownFields, sharedField]): Target => {
    const own = ownFields.flatMap(best);
    const shared = sharedField ? best(sharedField) : [];
    const lacking = own.length === 0 && shared.every(isCarrierPower);
    const borrowed = lacking && sharedField ? borrow(tech, (FALLBACK_FIELDS[sharedField] ?? []).flatMap(best)) : [];
    const sources = [...own, ...borrowed, ...shared].map((column): Source => {
      const marker =
        column.filler ??
        dialect.markers?.find((entry) => entry.field === column.field && entry.tech === tech)?.value ??
        NaN;
      const offset = column.isIndex && tech === "GSM" ? RXLEV_INDEX_ZERO_DBM : 0;
      // Under RxQual, only a negative value can be another technology's ratio in dB.
      const rawHigh = offset ? HIGHEST_RXLEV_INDEX : column.field === "rxqual" && tech !== "GSM" ? -1 : Infinity;
      const rawLow = offset ? 0 : -Infinity;
      return { column, target, own: own.includes(column), marker, offset, rawLow, rawHigh, kept: 0, nulled: 0 };
    });
    const [low, high] = VALID_RANGES[target]!;
    return { field: samples.number(target), low, high, sources };
  });
}

export function isMeasurement(raw: number, source: Source, { low, high }: Target, rowMarker: number): boolean {
  const value = raw + source.offset;
  const isMarker = raw === source.marker || raw === rowMarker || rowMarker === ANY_VALUE;
  return !isMarker && raw >= source.rawLow && raw <= source.rawHigh && value >= low && value <= high;
}

/** Some tools put every technology's level under RSRP or RxLev. That shows in a table with no other such column. */
function borrow(tech: Tech, lenders: Column[]): Column[] {
  const ofLte = lenders.filter(({ field }) => field === "rsrp_dbm" || field === "rsrq_db");
  if (tech === "NR" && ofLte.length > 0) return ofLte;
  return lenders.length === 1 && !/sub|full/.test(lenders[0].key) ? lenders : [];
}
