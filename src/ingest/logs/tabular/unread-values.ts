/** Warns of the unread columns whose values show that they matter, in whatever language they are headed. */
import { quote } from "../../../domain/errors.js";
import type { Row } from "../../table/grid.js";
import { offsetsOfZoneName } from "../../time/zone-names.js";
import type { Column } from "./columns.js";
import { filled, mostly } from "./first-values.js";
import { techOf } from "./words.js";

const ROWS_TO_TELL = 20;
const DEGREES = /^-?\d{1,3}[.,]\d{4,}$/;
const HALF_OF_DAY = /^[ap]\.? ?m\.?$/i;
const ZONE = /^(utc|gmt)? ?[+-]\d\d:?\d\d$|^(Africa|America|Asia|Australia|Europe|Pacific)\//;
/** Android's names of constants and classes, as in `NETWORK_TYPE_LTE` and `CellInfoLte`. */
const BEFORE_TECH = /^(network_?type|cell_?(info|identity)|rat)_?/i;

export function unreadValueWarnings(sample: Row[], columns: Column[], used: Map<Column, string>): string[] {
  const unread = columns.filter((column) => !used.has(column) && !column.isIgnored && !column.isOfOthers);
  const lacks = (field: string): boolean => !columns.some((column) => column.field === field);
  const top = sample.slice(0, ROWS_TO_TELL);
  const holding = (test: (value: string) => boolean, rows = top): Column[] =>
    unread.filter(({ index }) => mostly(filled(rows, index), test));
  const warnings: string[] = [];
  const warn = (column: Column | undefined, what: string, remedy: string): void => {
    if (column) warnings.push(`The column ${quote(column.label)} was not read, and seems to hold ${what}. ${remedy}`);
  };

  const degrees = lacks("lon") && lacks("lat") ? holding((value) => DEGREES.test(value), sample) : [];
  const first = degrees.find(({ index }, at) => degrees[at + 1]?.index === index + 1);
  warn(first, "a position, with the next", "If so, name both under ingest.columns.lat and lon.");

  // Where each technology has a level of its own, nothing hangs on the label.
  const hasOneLevel = new Set(columns.map(({ field }) => field).filter((field) => field?.endsWith("_dbm"))).size === 1;
  const techIn = (value: string): string | undefined =>
    /[a-z]/i.test(value) ? techOf(value.replace(BEFORE_TECH, "")) : undefined;
  const labels = lacks("tech") && hasOneLevel ? holding((value) => techIn(value) !== undefined) : [];
  warn(
    labels.find(({ index }) => new Set(filled(sample, index).map(techIn).filter(Boolean)).size > 1),
    "several technologies",
    "If the level is theirs, write them as GSM, UMTS, LTE or NR, and name the column under ingest.columns.tech.",
  );

  const [time] = columns.filter((column) => used.get(column) === "time");
  const times = filled(top, time.index);
  const join = "Join it to the column of times.";
  if (mostly(times, (value) => /(^|[ T])\d\d?:[\d:.,]+$/.test(value))) {
    warn(holding((value) => HALF_OF_DAY.test(value))[0], "AM or PM", join);
    const zones = holding((value) => ZONE.test(value) || offsetsOfZoneName(value).length > 0);
    warn(
      zones[0],
      "the zone of the times",
      "Give that with --timezone, and list the column under ingest.ignore_columns.",
    );
  }
  if (mostly(times, (value) => /(^|[ T])\d\d?:\d\d$/.test(value))) {
    warn(
      unread.find(({ key }) => /^(s|secs?|seconds?)$/.test(key)),
      "the seconds",
      join,
    );
  }
  return warnings;
}
