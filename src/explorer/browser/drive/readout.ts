import { element } from "../dom.js";
import { type Drive, type DriveEvent, isLoss } from "./drive.js";
import { EVENT_SIGNS } from "./marks.js";

const SHOWN_DIGITS = 4;
/** Events this near to the cursor's sample are listed with it. */
const EVENT_REACH_MS = 1500;

export function valueText(value: number | undefined, unit: string): string {
  return value === undefined || Number.isNaN(value) ? "–" : `${Number(value.toPrecision(SHOWN_DIGITS))} ${unit}`.trim();
}

export function timeText(timeMs: number): string {
  return new Date(timeMs).toISOString().replace("T", " ").replace("Z", " UTC");
}

export function eventName(kind: string): string {
  return kind.replace("_", " ");
}

function eventText({ kind, detail, source_line }: DriveEvent): string {
  return `${EVENT_SIGNS[kind] ?? ""} ${eventName(kind)}, line ${source_line}${detail ? `: ${detail}` : ""}`.trim();
}

/** Where a sample came from, and what the panels do not show of it. */
export function describeSample(
  { log, timesMs, numbers, techs, cells, texts, events }: Drive,
  row: number,
): HTMLElement[] {
  const [lon, lat] = [numbers.lon[row], numbers.lat[row]];
  const joined = (...parts: (string | null)[]): string => parts.filter(Boolean).join(", ");
  const tower = texts.tower_id.get(row);
  const facts = {
    File: log,
    "Line of file": String(numbers.source_line[row]),
    Time: timeText(timesMs[row]),
    Network: joined(techs[row], texts.mode.get(row), texts.operator.get(row)),
    Cell: cells[row],
    Position: Number.isNaN(lon) ? "none" : `${lat.toFixed(6)}, ${lon.toFixed(6)}`,
    Speed: valueText(numbers.speed_kmh[row], "km/h"),
    "Power line": joined(texts.line_id.get(row), tower && `tower ${tower}`),
  };
  const near = events.filter((event) => Math.abs(event.time_ms - timesMs[row]) <= EVENT_REACH_MS);
  return [
    ...Object.entries(facts).flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text || "–")]),
    ...near.flatMap((event) => [
      element("dt", {}, "Event"),
      element("dd", { className: isLoss(event) ? "loss" : "" }, eventText(event)),
    ]),
  ];
}
