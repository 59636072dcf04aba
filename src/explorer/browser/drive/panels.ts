/** Which traces a drive has, and which of them share a panel. */
import { type Metric, metricNamed, METRICS, type Tech } from "../../../domain/metrics.js";
import type { Drive, NumberName } from "./drive.js";
import { gapLimitMs, type TimeRange } from "./time-ranges.js";

interface TraceSpec {
  column: NumberName;
  label: string;
  unit: string;
  colour: string;
  /** Limits the trace to this technology's samples, where the column serves several. */
  tech?: Tech;
  /** The trace has an axis of its own, because its unit differs from that of the panel's first trace. */
  onRight?: boolean;
}

export interface Trace extends TraceSpec {
  /** One value for each row of the drive. The line skips a row that has none. */
  values: (number | undefined)[];
  /** Where the line is broken, because nothing was measured. */
  gaps: TimeRange[];
  /** Rows with a gap on both sides, which a line cannot show. */
  loneRows: number[];
}

export interface Panel {
  title: string;
  /** Its axis starts at zero, and its top follows the values in view. */
  fromZero?: boolean;
  traces: Trace[];
}

/** A technology has one colour in every panel. */
const TECH_COLOURS: Record<Tech, string> = { GSM: "#0072b2", UMTS: "#009e73", LTE: "#5b3fa3", NR: "#d55e00" };

function tracesOf({ name: column, label, unit, techs }: Metric): TraceSpec[] {
  if (techs.length === 1) return [{ column, label, unit, colour: TECH_COLOURS[techs[0]] }];
  return techs.map((tech) => ({ column, label: `${tech} ${label}`, unit, colour: TECH_COLOURS[tech], tech }));
}

/** These panels lead, and any other that a metric names follows. */
const FIRST_PANELS = ["Level", "GSM quality", "Quality", "Signal to interference"];
const UMTS_FER: TraceSpec = { column: "umts_fer_pct", label: "UMTS FER", unit: "%", colour: TECH_COLOURS.UMTS };

const PANELS: (Omit<Panel, "traces"> & { traces: TraceSpec[] })[] = [
  ...[...new Set([...FIRST_PANELS, ...METRICS.map(({ panel }) => panel)])].map((title) => {
    const traces = METRICS.filter(({ panel }) => panel === title).flatMap(tracesOf);
    return { title, traces: title === metricNamed("fer_pct").panel ? [...traces, UMTS_FER] : traces };
  }),
  {
    title: "Nearest line",
    fromZero: true,
    traces: [{ column: "distance_m", label: "Distance", unit: "m", colour: "#1c2430" }],
  },
  {
    title: "Computed fields",
    fromZero: true,
    traces: [
      { column: "e_v_per_m", label: "E", unit: "V/m", colour: "#1c2430" },
      { column: "b_ut", label: "B", unit: "µT", colour: "#b8548c", onRight: true },
    ],
  },
];

/** The panels for which the drive has any value. */
export function panelsOf(drive: Drive): Panel[] {
  return PANELS.map((panel) => ({
    ...panel,
    traces: panel.traces.flatMap((spec): Trace[] => {
      const rows = rowsWithValue(drive, spec);
      // With no line near, the fields are zero throughout.
      const isWorthShowing = rows.some((row) => !panel.fromZero || drive.numbers[spec.column][row] > 0);
      return isWorthShowing ? [{ ...spec, ...lineThrough(drive, spec.column, rows) }] : [];
    }),
  })).filter(({ traces }) => traces.length > 0);
}

function rowsWithValue({ numbers, techs }: Drive, { column, tech }: TraceSpec): number[] {
  const rows: number[] = [];
  numbers[column].forEach((value, row) => !Number.isNaN(value) && (!tech || techs[row] === tech) && rows.push(row));
  return rows;
}

function lineThrough(drive: Drive, column: NumberName, rows: number[]): Pick<Trace, "values" | "gaps" | "loneRows"> {
  const timesMs = rows.map((row) => drive.timesMs[row]);
  const limitMs = gapLimitMs(timesMs);
  const isJoinedToNext = (at: number): boolean => timesMs[at + 1] - timesMs[at] <= limitMs;
  const values = new Array<number | undefined>(drive.timesMs.length);
  const gaps: TimeRange[] = [];
  rows.forEach((row, at) => {
    values[row] = drive.numbers[column][row];
    if (at + 1 < rows.length && !isJoinedToNext(at)) gaps.push({ fromMs: timesMs[at], toMs: timesMs[at + 1] });
  });
  return { values, gaps, loneRows: rows.filter((_, at) => !isJoinedToNext(at - 1) && !isJoinedToNext(at)) };
}
