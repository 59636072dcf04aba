import { InputError, quote } from "../../domain/errors.js";
import type { ParsedLog } from "../../domain/log.js";
import { round } from "../../domain/round.js";
import { isPosition, METRES_PER_HDOP } from "../fixes-builder.js";
import { LogBuilder } from "../logs/log-builder.js";
import type { ReadOptions } from "../settings.js";
import type { Source } from "../source.js";
import { parseDecimal } from "../table/numbers.js";
import type { TextSource } from "../text/decode.js";
import { Clock } from "../time/clock.js";
import { parseStamp, type Stamp } from "../time/stamp.js";
import { CutXmlError, readXml, type XmlElement } from "../xml/read-xml.js";
import { KMH_PER_UNIT } from "../files/units.js";

/** Maps the child elements of a track point, extensions included, to the columns that they fill. */
const USED = new Map([
  ["time", "time"],
  ["speed", "speed_kmh"],
  ["accuracy", "accuracy_m"],
  ["hdop", "accuracy_m"],
]);

/** Devices strip the times from a track when it is saved, and may leave them on a few points of the live one. */
const LEAST_TIMED_SHARE = 0.1;

/** The points of every track and segment. Routes and waypoints are plans, not drives, and are passed over. */
export async function readGpx(source: Source, text: TextSource, options: ReadOptions): Promise<ParsedLog> {
  const log = new LogBuilder(source.name);
  const columns = new Map<string, string>();
  let point: Map<string, string> | undefined;
  const clock = new Clock(source.name, { ...options, timezone: "UTC" });
  const zoneClock = new Clock(source.name, options);
  let timedPoints = 0;
  let complete = true;
  let { encoding } = text;

  const open = ({ name }: XmlElement): void => {
    if (name === "trkpt") point = new Map();
  };
  const close = (element: XmlElement): void => {
    const { name } = element;
    if (name === "wpt" || name === "rtept") log.records.passed_over++;
    else if (name !== "trkpt") point?.set(name, element.text.trim());
    else if (point) {
      if (point.get("time")) timedPoints++;
      for (const [child, column] of USED) if (point.get(child)) columns.set(child, column);
      addPoint(log, element, point, (stamp) => (stamp.zoneName ? zoneClock : clock));
      point = undefined;
    }
  };
  try {
    ({ encoding } = await readXml(source, { open, close }));
  } catch (error) {
    if (!(error instanceof CutXmlError) || timedPoints === 0) throw error;
    complete = false;
    if (point) log.reject(error.place.line!, "The last point is cut off. Complete or remove it.");
    log.warn("The file is cut short; the points before the cut are read.");
  }
  const points = log.records.rejected + log.records.position;
  if (timedPoints <= LEAST_TIMED_SHARE * points) {
    const untimed = `has no times on ${points - timedPoints} of its ${points} track points, so it cannot place a log`;
    throw new InputError(points > 0 ? untimed : "has no track points", {
      file: source.name,
      remedy: "Export the recorded track with its times, not a route or waypoints.",
    });
  }
  return log.finish({
    format: "GPX",
    encoding,
    verified: true,
    synthetic: /\bsynthetic\b/i.test(text.head),
    complete,
    zone_assumed: false,
    columns_used: { lon: "lon", lat: "lat", ...Object.fromEntries(columns) },
    columns_ignored: [],
  });
}

function addPoint(
  log: LogBuilder,
  { line, attributes }: XmlElement,
  point: Map<string, string>,
  clockFor: (stamp: Stamp) => Clock,
): void {
  const { lon: lonText = "", lat: latText = "" } = attributes;
  const [lon, lat] = [parseDecimal(lonText.trim()), parseDecimal(latText.trim())];
  const time = point.get("time") ?? "";
  const stamp = parseStamp(time);
  // GPX writes the year first, so a date whose order is ambiguous is rejected.
  const timeMs = stamp && typeof stamp.day !== "string" ? clockFor(stamp).read(line, time) : "";
  if (point.get("fix") === "none" || (lon === 0 && lat === 0)) {
    log.records.position++;
    log.lostFixes++;
  } else if (!isPosition(lon, lat)) {
    log.reject(line, `The position ${quote(`${latText}, ${lonText}`)} is not in degrees. Correct or remove the point.`);
  } else if (typeof timeMs === "string") {
    const problem = time === "" ? "The point has no time" : `The time ${quote(time)} cannot be read`;
    log.reject(line, `${problem}. Write it as 2024-03-15T13:45:00Z.`);
  } else {
    if (stamp!.offsetMs === undefined && !stamp!.zoneName)
      log.warn("Some times state no zone, and are taken as UTC, as is usual in GPX.");
    const amount = (name: string, factor: number): number => {
      const value = parseDecimal(point.get(name) ?? "");
      return value >= 0 ? round(value * factor, 3) : NaN;
    };
    const accuracyM = amount("accuracy", 1) || amount("hdop", METRES_PER_HDOP) || NaN;
    log.records.position++;
    log.fixes.add(line, timeMs, lon, lat, amount("speed", KMH_PER_UNIT["m/s"]), accuracyM);
  }
}
