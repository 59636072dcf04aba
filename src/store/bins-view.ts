/** The view `bins`, which SQL derives from `samples` as `analysis/road` makes them for the figures. */
import { count, real, text, time } from "../domain/columns.js";
import { METRICS } from "../domain/metrics.js";
import { sqlName } from "../domain/quote-sql.js";
import type { ColumnSpec, TableSpec } from "../domain/table.js";

const KEYS = ["log", "device", "step", "tech", "operator", "mode", "band"];
const OF_FIRST_SAMPLE = ["time", "lon", "lat", "cell", "line_id"];

/** Gives undefined for the samples of a release that did not store the steps of the road. */
export function binsSpec(samples: TableSpec): TableSpec | undefined {
  const stored = (name: string): ColumnSpec => samples.columns.find((column) => column.name === name)!;
  if (samples.name !== "samples" || !stored("step")) return undefined;
  return {
    name: "bins",
    description:
      "One row for each bin of road: the mean of one handset's samples there, on one network and in one mode",
    columns: [
      ...["log", "device"].map(stored),
      time("time", "UTC, of its first sample"),
      real("lon", "Longitude of its first sample, WGS 84", "°"),
      real("lat", "Latitude of its first sample, WGS 84", "°"),
      real("length_m", "The road that it stands for. One handset's bins add up to the distance that it drove", "m"),
      ...["tech", "operator", "mode"].map(stored),
      text("cell", "The serving cell of its first sample"),
      text("line_id", "The nearest line to its first sample, within the search radius"),
      real("distance_m", "Mean distance to the nearest line", "m"),
      text("band", "The half-open band of that distance", "m"),
      ...METRICS.filter(({ name }) => stored(name)).map(({ name, label, unit }) => real(name, `Mean ${label}`, unit)),
      count("samples", "How many samples it holds"),
      count("source_line", "The line of the log that holds the first"),
      stored("step"),
    ],
  };
}

/** A step ends where the handset's next begins, and its last step at its last sample. */
const STEPS_SQL = `SELECT log, device, step, count(*) AS samples,
    coalesce(lead(min(odometer_m)) OVER (PARTITION BY log, device ORDER BY step), arg_max(odometer_m, source_line))
      - min(odometer_m) AS length_m
  FROM samples WHERE step IS NOT NULL GROUP BY log, device, step`;

/** A step's length is shared among its bins by their samples. */
const LENGTH_SQL = "steps.length_m * own.samples / steps.samples AS length_m";

export function binsQuery({ columns }: TableSpec, zoneM: number): string {
  const names = columns.map(({ name }) => name);
  const averaged = names.filter((name) => name === "distance_m" || METRICS.some((metric) => metric.name === name));
  const keys = KEYS.map(sqlName).join(", ");
  const own = [
    `${keys}, count(*) AS samples, min(source_line) AS source_line`,
    ...OF_FIRST_SAMPLE.map(sqlName).map((name) => `arg_min_null(${name}, source_line) AS ${name}`),
    ...averaged.map(sqlName).map((name) => `sum(${name}) / count(${name}) AS ${name}`),
  ];
  return `SELECT
  ${names.map((name) => (name === "length_m" ? LENGTH_SQL : `own.${sqlName(name)}`)).join(",\n  ")}
FROM (
  SELECT ${own.join(",\n    ")}
  FROM samples WHERE step IS NOT NULL GROUP BY ${keys}, coalesce(distance_m < ${Number(zoneM)}, false)
) own JOIN (
  ${STEPS_SQL}
) steps ON steps.log = own.log AND steps.device IS NOT DISTINCT FROM own.device AND steps.step = own.step`;
}
