import type { Kpi, KpiName, Measured, RadioMeans, Service, WeakSpot } from "../../analysis/service/result.js";
import { metricNamed } from "../../domain/metrics.js";
import { fixed, interval, NO_VALUE, withUnit } from "../format.js";
import type { ReportInput } from "../input.js";
import { type Content, type Markup, markup } from "../markup.js";
import { type Column, figure, label } from "./blocks.js";

export const SPOT_WORDS: Record<WeakSpot["kind"], string> = {
  weak_level: "weak level",
  bad_quality: "bad quality",
  both: "weak level and bad quality",
};

export const hasLines = ({ provenance }: Pick<ReportInput, "provenance">): boolean => provenance.lines.overhead > 0;

/** Lists the operators that the logs name along the route. */
export function operatorNames({ description }: ReportInput): string[] {
  return [...new Set(description.coverage.flatMap(({ operator }) => operator ?? []))];
}

/** Tells whether the report compares operators. A moment of roaming names a second one, but does not count. */
export const hasSeveralOperators = ({ description }: ReportInput): boolean => description.service.operators.length > 0;

export function overallKpi({ kpis }: Service, name: KpiName): Kpi {
  return kpis.find(({ scope, kpi }) => scope === "all" && kpi === name)!;
}

/** Formats an interval as `89.9 to 99.9`, and gives false where there is none. */
export function rangeText({ low, high }: Pick<Measured, "low" | "high">, decimals = 1): string | false {
  return low !== null && interval(low, high, (value) => fixed(value, decimals));
}

/** Formats a length as `240 m` or `3.6 km`, since a weak spot's length is known to tens of metres at best. */
export function lengthText(metres: number): string {
  if (metres < 995) return withUnit(fixed(10 * Math.round(metres / 10)), "m");
  return withUnit(fixed(metres / 1000, metres < 100_000 ? 1 : 0), "km");
}

/** Makes a link that brings some points into view on the map, and labels the first. */
export function placeLink(points: [lat: number, lon: number][], name: string, text: Content): Markup {
  return markup`<a href="#map" data-place="${JSON.stringify(points)}" data-name="${name}">${text}</a>`;
}

export function spotLink(spot: WeakSpot, text: Content): Markup {
  const points: [number, number][] = [
    [spot.lat, spot.lon],
    [spot.start_lat, spot.start_lon],
    [spot.end_lat, spot.end_lon],
  ];
  return placeLink(points, `Weak spot ${spot.rank}: ${lengthText(spot.length_m)} of ${SPOT_WORDS[spot.kind]}`, text);
}

/** Gives a column for the operator and one for the technology, each only where the rows differ in it. */
export function networkColumns<Row extends { operator: string | null; tech: string | null }>(
  rows: readonly Row[],
): (Column<Row> | false)[] {
  const varies = (key: "operator" | "tech"): boolean => rows.some((row) => row[key] !== rows[0][key]);
  return [
    varies("operator") && label("Operator", (row: Row) => row.operator ?? NO_VALUE),
    varies("tech") && label("Tech", (row: Row) => row.tech ?? NO_VALUE),
  ];
}

/** Gives columns for the mean level and quality. Where the rows' measures of quality differ, each row names its own. */
export function radioColumns<Row extends RadioMeans>(rows: readonly Row[]): (Column<Row> | false)[] {
  const metrics = [...new Set(rows.flatMap((row) => row.quality_metric ?? []))].map(metricNamed);
  const [first] = metrics;
  const heading =
    first && (metrics.length > 1 ? "Quality" : first.unit ? `${first.label} (${first.unit})` : first.label);
  const quality = ({ quality_metric: name, quality: value }: Row): string =>
    name && metrics.length > 1 ? `${metricNamed(name).label} ${fixed(value, 1)}` : fixed(value, 1);
  return [figure("Level (dBm)", (row: Row) => fixed(row.level_dbm, 1)), metrics.length > 0 && figure(heading, quality)];
}
