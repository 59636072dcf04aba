import { fieldColumn, firstColumn, positionColumns } from "../files/table-role.js";
import { METRES_PER_HDOP } from "../fixes-builder.js";
import { columnsFor, columnsOf } from "../logs/tabular/columns.js";
import type { Field } from "../logs/tabular/fields.js";
import type { ReadOptions } from "../settings.js";
import { findColumn, parseHeading } from "../table/headings.js";
import { KMH_PER_UNIT, METRES_PER_UNIT } from "../files/units.js";

/** The column of each value of a fix, or -1; and the factors that turn speed and accuracy into km/h and metres. */
export interface TrackColumns {
  time: number;
  date: number;
  lon: number;
  lat: number;
  speed: number;
  accuracy: number;
  /** The column that says, in words, whether the receiver had a fix. */
  status: number;
  /** Like `status`, but under a heading which makes it certain that 0 means no fix. */
  fix: number;
  /** NaN where the heading states no unit. */
  kmhPerSpeed: number;
  metresPerAccuracy: number;
}

/**
 * Finds a track's columns; undefined unless there is a time and a position. `mapping` is shared with the logs, so a
 * heading in it is used only if the table has it, and a column number only if the table has no header.
 */
export function trackColumns(headings: string[], mapping: ReadOptions["columns"] = {}): TrackColumns | undefined {
  const mapped = (field: string, usual = -1): number => {
    const column = mapping[field];
    if (typeof column === "number") return headings.length === 0 ? column - 1 : usual;
    const found = column ? findColumn(headings, [parseHeading(column).key]) : -1;
    return found >= 0 ? found : usual;
  };
  const position = positionColumns(headings);
  const columns = columnsOf(headings, {});
  const byWords = (field: Field): number => columnsFor(columns, field)[0]?.index ?? -1;
  const [lon, lat] = [mapped("lon", position?.x ?? byWords("lon")), mapped("lat", position?.y ?? byWords("lat"))];
  const date = mapped("date", fieldColumn(headings, "date"));
  const wholeTime = mapped("time", fieldColumn(headings, "time"));
  const time = wholeTime < 0 && byWords("time") !== date ? byWords("time") : wholeTime;
  if (lon < 0 || lat < 0 || (time < 0 && date < 0)) return undefined;

  const unitOf = (column: number): string => parseHeading(headings[column] ?? "").unit ?? "";
  const [kmh, metresPerSecond] = [mapped("speed_kmh"), mapped("speed_m_per_s")];
  const speed = firstColumn(kmh, metresPerSecond, fieldColumn(headings, "speed_kmh"));
  const speedUnit = kmh >= 0 ? "km/h" : metresPerSecond >= 0 ? "m/s" : unitOf(speed);
  const accuracy = mapped("accuracy_m", fieldColumn(headings, "accuracy_m"));
  return {
    time: time < 0 ? date : time,
    date: time < 0 ? -1 : date,
    lon,
    lat,
    speed,
    accuracy: accuracy < 0 ? findColumn(headings, ["hdop"]) : accuracy,
    status: findColumn(headings, ["fix", "valid", "gpsfix", "fixquality", "fixtype", "status"]),
    fix: mapped("fix", byWords("fix")),
    kmhPerSpeed: KMH_PER_UNIT[speedUnit] ?? NaN,
    metresPerAccuracy: accuracy < 0 ? METRES_PER_HDOP : (METRES_PER_UNIT[unitOf(accuracy)] ?? 1),
  };
}
