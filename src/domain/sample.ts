import { type ExpectedColumn, expectedColumn, MECHANISMS, PERTURBATIONS } from "./mechanisms.js";
import { type MetricName, metricNamed, METRICS } from "./metrics.js";
import type { Batch, ColumnSpec, TableSpec } from "./table.js";

// prettier-ignore
const ORIGIN_COLUMNS = [
  { name: "log", type: "text", description: "The log's file name" },
  { name: "source_line", type: "integer", description: "The line of the log, from 1" },
  { name: "time", type: "time", description: "UTC" },
  { name: "lon", type: "double", unit: "°", description: "Longitude, WGS 84" },
  { name: "lat", type: "double", unit: "°", description: "Latitude, WGS 84" },
  { name: "speed_kmh", type: "double", unit: "km/h", description: "Speed over ground" },
  { name: "position_error_m", type: "double", unit: "m", description: "Estimated error; grows with gaps and held positions" },
  { name: "device", type: "text", description: "The handset's label, where one log holds several" },
  { name: "tech", type: "text", description: "GSM, UMTS, LTE or NR" },
  { name: "mode", type: "text", description: "idle or dedicated" },
  { name: "operator", type: "text", description: "The operator's name, or MCC-MNC" },
  { name: "cell", type: "text", description: "The serving cell's identity, or channel/code where the log has none" },
] as const;

// prettier-ignore
const RADIO_DETAIL_COLUMNS = [
  { name: "rxlev_full_dbm", type: "double", unit: "dBm", description: "RxLev Full" },
  { name: "rxqual_full", type: "double", description: "RxQual Full" },
  { name: "fer_full_pct", type: "double", unit: "%", description: "FER Full" },
  { name: "umts_fer_pct", type: "double", unit: "%", description: "Frame erasure rate of a UMTS call" },
  { name: "area_code", type: "integer", description: "LAC or TAC" },
  { name: "channel", type: "integer", description: "ARFCN, UARFCN, EARFCN or NR-ARFCN" },
  { name: "carrier_mhz", type: "integer", unit: "MHz", description: "The GSM band: 850, 900, 1800 or 1900" },
  { name: "ms_power_level", type: "integer", description: "The handset's power control level" },
  { name: "timing_advance", type: "integer", description: "Timing advance, in the technology's own steps" },
] as const;

// prettier-ignore
const JOINED_COLUMNS = [
  { name: "line_id", type: "text", description: "The nearest overhead line within the search radius" },
  { name: "distance_m", type: "double", unit: "m", decimals: 3, description: "Distance on the ellipsoid to that line's centre line" },
  { name: "span", type: "integer", description: "The nearest span of that line, from 1" },
  { name: "offset_m", type: "double", unit: "m", decimals: 3, description: "Offset from that span's axis, positive to its left" },
  { name: "along_m", type: "double", unit: "m", decimals: 3, description: "Position along that line, from its first vertex" },
  { name: "tower_id", type: "text", description: "The nearest tower of any line within the search radius" },
  { name: "tower_distance_m", type: "double", unit: "m", decimals: 3, description: "Distance to that tower" },
  { name: "sector_id", type: "text", description: "The serving sector in the table of sites" },
  { name: "site_distance_m", type: "double", unit: "m", decimals: 1, description: "Distance to that sector's site" },
  { name: "e_v_per_m", type: "double", unit: "V/m", description: "Computed RMS electric field at antenna height" },
  { name: "b_ut", type: "double", unit: "µT", description: "Computed RMS magnetic flux density at antenna height" },
] as const;

// prettier-ignore
const ROAD_COLUMNS = [
  { name: "step", type: "integer", description: "The handset's step of about bin_m along its road, from 1 in each log" },
  { name: "odometer_m", type: "double", unit: "m", decimals: 3, description: "How far the handset had come in this log" },
] as const;

type Listed = (
  typeof ORIGIN_COLUMNS | typeof RADIO_DETAIL_COLUMNS | typeof JOINED_COLUMNS | typeof ROAD_COLUMNS
)[number];
export type TextColumn = Extract<Listed, { type: "text" }>["name"];
export type NumberColumn = Exclude<Listed["name"], TextColumn> | MetricName | ExpectedColumn;

/** Samples in the order of their log. Each stage adds its columns; a `float` column holds `Math.fround` values. */
export type SampleBatch = Batch<NumberColumn, TextColumn>;

const METRIC_COLUMNS = METRICS.map(({ name, label, unit, techs, note }): ColumnSpec => {
  const description = `${label} (${techs.join(", ")})${note ? `; ${note}` : ""}`;
  return { name, type: "double", ...(unit && { unit }), description };
});

const EXPECTED_COLUMNS = MECHANISMS.flatMap((mechanism) =>
  PERTURBATIONS.map(({ name, label, unit }): ColumnSpec => {
    const description = `Expected change in ${label} from ${mechanism.label}`;
    return { name: expectedColumn(mechanism.name, name), type: "float", ...(unit && { unit }), description };
  }),
);

/** The columns that a log's reader can fill. */
export const READ_COLUMNS: readonly ColumnSpec[] = [...ORIGIN_COLUMNS, ...METRIC_COLUMNS, ...RADIO_DETAIL_COLUMNS];

/** The table of samples as stored. The view adds `band`, so that new bands leave the stored samples as they are. */
export const SAMPLES: TableSpec = {
  name: "samples",
  description: "One row for each measurement report",
  columns: [...READ_COLUMNS, ...JOINED_COLUMNS, ...EXPECTED_COLUMNS, ...ROAD_COLUMNS],
};

/** The valid values of each column, ends included. A value outside them becomes NULL and is counted. */
export const VALID_RANGES: Partial<Record<NumberColumn, readonly [number, number]>> = {
  ...Object.fromEntries(METRICS.map((metric) => [metric.name, metric.range])),
  rxlev_full_dbm: metricNamed("rxlev_dbm").range,
  rxqual_full: metricNamed("rxqual").range,
  fer_full_pct: metricNamed("fer_pct").range,
  umts_fer_pct: metricNamed("fer_pct").range,
  area_code: [0, 2 ** 24 - 1],
  channel: [0, 3_279_165],
  ms_power_level: [0, 32],
  timing_advance: [0, 3846],
  speed_kmh: [0, 1200],
  position_error_m: [0, 100_000],
};
