import { METRICS, type Tech } from "../../../domain/metrics.js";

/** What a column of a tabular log can hold. These are the keys of `ingest.columns`. */
export const FIELDS = {
  time: "The time of day, or the date and time",
  date: "The date, where it has a column of its own",
  lon: "Longitude, WGS 84",
  lat: "Latitude, WGS 84",
  speed_kmh: "Speed in km/h",
  speed_m_per_s: "Speed in m/s",
  accuracy_m: "The position's accuracy in metres",
  hdop: "The horizontal dilution of precision, which serves where there is no accuracy",
  fix: "Whether the receiver had a fix, such as 3D, void or 0",
  satellites: "The number of satellites in use",
  device: "What tells one handset from another",
  tech: "The technology, such as GSM, 3G or LTE",
  mode: "Idle or dedicated",
  serving: "Whether the row is of the serving cell",
  neighbour: "Whether the row is of a neighbour cell",
  operator: "The operator's name or code",
  mcc: "The mobile country code",
  mnc: "The mobile network code",
  cell: "The serving cell's identity",
  node: "The eNodeB, gNodeB or RNC within which the cell is numbered",
  cell_code: "BSIC, scrambling code or PCI",
  area_code: "LAC or TAC",
  channel: "ARFCN, UARFCN, EARFCN or NR-ARFCN",
  timing_advance: "Timing advance",
  ms_power_level: "The handset's power control level",
  event: "The name of an event, such as Dropped Call",
  message: "The name of a signalling message; a Measurement Report means dedicated mode",
  level_dbm: "The received level of whatever technology the row has",
  quality: "RxQual, Ec/N0 or RSRQ, by the row's technology",
  rxlev_dbm: "RxLev, or RxLev Sub",
  rxlev_full_dbm: "RxLev Full",
  rxqual: "RxQual, or RxQual Sub",
  rxqual_full: "RxQual Full",
  ci_db: "C/I",
  fer_pct: "FER, or FER Sub",
  fer_full_pct: "FER Full",
  rscp_dbm: "RSCP",
  ecno_db: "Ec/N0",
  rsrp_dbm: "RSRP",
  rsrq_db: "RSRQ",
  sinr_db: "SINR",
  nr_rsrp_dbm: "SS-RSRP, where NR has columns of its own",
  nr_rsrq_db: "SS-RSRQ, where NR has columns of its own",
  nr_sinr_db: "SS-SINR, where NR has columns of its own",
} as const;

export type Field = keyof typeof FIELDS;

/** The technology of each level that has a name of its own. */
export const LEVEL_TECHS: Partial<Record<Field, Tech>> = {
  rxlev_dbm: "GSM",
  rxlev_full_dbm: "GSM",
  rscp_dbm: "UMTS",
  rsrp_dbm: "LTE",
  nr_rsrp_dbm: "NR",
};

/** The fields that hold a measurement. */
export function isRadio(field: Field): boolean {
  return /_dbm?$|_pct$|qual/.test(field) || METRICS.some(({ name }) => name === field);
}
