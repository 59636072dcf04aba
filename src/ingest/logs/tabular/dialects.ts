import type { Tech } from "../../../domain/metrics.js";
import { parseHeading } from "../../table/headings.js";
import type { Field } from "./fields.js";

/** What one tool's export does that its headings do not say. */
export interface Dialect {
  name: string;
  /** A real file was at hand to check the reader against. */
  verified: boolean;
  /** `keys` are the headings as `Heading.key` spells them. */
  recognises(keys: Set<string>, headings: string[]): boolean;
  /** Maps a heading's key to a field other than the usual one, or to null to leave the column out. */
  fields?: Record<string, Field | null>;
  /** Values inside a field's valid range that mean "none". */
  markers?: { field: Field; tech: Tech; value: number }[];
}

const hasAll = (wanted: string) => (keys: Set<string>) => wanted.split(" ").every((key) => keys.has(key));

const DIALECTS: Dialect[] = [
  {
    name: "TEMS export",
    verified: true,
    recognises: (keys, headings) =>
      hasAll("ms framenumber")(keys) || headings.some((heading) => /^(all|ms\d+)-/i.test(heading)),
  },
  {
    name: "ROMES ASCII",
    verified: false,
    recognises: (_, headings) => headings.some((heading) => /\\[^\\]*: ?\[\d+\]$/.test(heading.slice(-100))),
  },
  {
    name: "G-NetTrack",
    verified: true,
    recognises: (keys) =>
      hasAll("timestamp operatorname")(keys) && (keys.has("networktech") || keys.has("networkmode")),
    // Android's lowest step, and channel 0, stand on the 2G rows that have no cell.
    markers: [
      { field: "level_dbm", tech: "GSM", value: -113 },
      { field: "channel", tech: "GSM", value: 0 },
    ],
  },
  { name: "G-MoN Pro", verified: false, recognises: hasAll("plmn system xci") },
  {
    name: "Network Survey",
    verified: false,
    recognises: (keys) => hasAll("devicetime missionid")(keys) && (keys.has("bsic") || !keys.has("signalstrength")),
    fields: { speed: "speed_m_per_s" },
  },
  {
    // Outside GSM its signalStrength is the whole carrier's power, not the cell's level.
    name: "Network Survey",
    verified: false,
    recognises: hasAll("devicetime missionid"),
    fields: { speed: "speed_m_per_s", signalstrength: null },
  },
  {
    name: "Tower Collector",
    verified: false,
    recognises: (keys) => hasAll("measuredat nettype")(keys) || hasAll("measuredat act rating")(keys),
    fields: { speed: "speed_m_per_s", rating: "accuracy_m", devn: "device", rnc: null },
  },
  { name: "Table", verified: true, recognises: () => true },
];

export function dialectOf(headings: string[]): Dialect {
  const keys = new Set(headings.map((heading) => parseHeading(heading).key));
  return DIALECTS.find((dialect) => dialect.recognises(keys, headings))!;
}
