import type { Finding } from "../../analysis/description/result.js";
import { ruleOf } from "../../analysis/description/signature.js";
import type { AnalysisSettings } from "../../analysis/settings.js";
import { isLevel, type Metric, METRICS } from "../../domain/metrics.js";
import { sqlString } from "../../domain/quote-sql.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import type { OpenReport } from "../../store/sql/open-report.js";

/** A handset that comes back after this long makes another pass. */
const PASS_GAP_S = 30;

/** Samples are joined to places through the cells of a grid, since a join on ranges takes ten times as long. */
const CELLS_PER_DEGREE = 100;
const CELLS_AROUND = 360 * CELLS_PER_DEGREE;

/** A ratio shows a finding's symptom where it is bad, or within this much of as low as it was in the finding. */
const AS_LOW_DB = 3;

type Thresholds = Pick<AnalysisSettings, "zone_m" | "diagnosis" | "classes">;

/** What one report's samples say of a place where another has a finding. */
export interface SymptomShare {
  passes: number;
  /**
   * The share of samples that show the symptom, among those that could: weak level for `coverage`, else bad quality.
   */
  share_pct: number;
}

function cellsAbout(degrees: number, reachDegrees: number): number[] {
  const [first, last] = [-1, 1].map((side) => Math.floor((degrees + side * reachDegrees) * CELLS_PER_DEGREE));
  return Array.from({ length: Math.min(last - first + 1, CELLS_AROUND) }, (_, step) => first + step);
}

/** A sample shows the symptom where `metric` is worse than `limit`, unless its level is below `minLevelDbm`. */
function symptomOf(finding: Finding, settings: Thresholds): { metric: Metric; limit: number; minLevelDbm: number } {
  const { level, weakDbm, qualities, ratio } = ruleOf(finding.tech, settings);
  const [anyLevelDbm] = level.range;
  if (finding.class === "coverage") return { metric: level, limit: weakDbm, minLevelDbm: anyLevelDbm };
  const { metric, bad } = qualities.find(({ metric }) => typeof finding[metric.name] === "number") ?? qualities[0];
  // Where no errors are counted beside it, the quality is itself a ratio.
  if (!ratio) {
    return { metric, limit: Math.max(bad, (finding[metric.name] ?? -Infinity) + AS_LOW_DB), minLevelDbm: anyLevelDbm };
  }
  return { metric, limit: bad, minLevelDbm: (finding[level.name] ?? weakDbm) < weakDbm ? anyLevelDbm : weakDbm };
}

/** A row of SQL for each cell within reach of a finding. */
function placeRows(finding: Finding, index: number, settings: Thresholds): string[] {
  const { lon, lat } = finding;
  const reachM = settings.zone_m;
  const { east, north } = metresPerDegree(lat);
  const { metric, limit, minLevelDbm } = symptomOf(finding, settings);
  const numbers = [limit, minLevelDbm, lon, lat, east, north].map((value) => `${Number(value)}::DOUBLE`);
  const place = [index, sqlString(finding.tech), sqlString(metric.name), metric.better === "higher", ...numbers];
  return cellsAbout(lon + 540, reachM / east).flatMap((x) =>
    cellsAbout(lat, reachM / north).map((y) => `(${[...place, x % CELLS_AROUND, y].join(", ")})`),
  );
}

/**
 * Measures each finding's symptom in the samples of `report` within one zone's width of it. A finding is left out if no
 * sample there could show it. `settings` are those that the findings were made with, so that a looser threshold does
 * not look like a repair.
 */
export async function symptomSharesAt(
  findings: readonly Finding[],
  settings: Thresholds,
  report: OpenReport,
): Promise<Map<Finding, SymptomShare>> {
  if (findings.length === 0) return new Map();
  const places = findings.flatMap((finding, index) => placeRows(finding, index, settings));
  // A report of an earlier release lacks the columns of later metrics.
  const judged = METRICS.filter((metric) => isLevel(metric) || metric.quality);
  const value = `CASE metric ${judged.map(({ name }) => `WHEN '${name}' THEN ${name}`).join(" ")} END`;
  const levels = METRICS.filter(isLevel).map(({ name }) => name);
  const rows = await report.query<SymptomShare & { place: number }>(
    `WITH places (place, place_tech, metric, higher_is_better, bound, min_level, east_deg, north_deg, east_m, north_m, x, y)
      AS (VALUES ${places.join(", ")}),
    near AS (
      SELECT place, log, device, time,
        if(higher_is_better, ${value} < bound, ${value} >= bound)
          AND coalesce(${levels.join(", ")}, min_level) >= min_level AS shows
      FROM samples JOIN places
        ON x = floor((lon + 180) * ${CELLS_PER_DEGREE}) % ${CELLS_AROUND} AND y = floor(lat * ${CELLS_PER_DEGREE})
      WHERE tech = place_tech AND ${value} IS NOT NULL
        AND (((lon - east_deg + 540) % 360 - 180) * east_m) ^ 2 + ((lat - north_deg) * north_m) ^ 2 <= $1 ^ 2
    ),
    gaps AS (SELECT *, epoch(time - lag(time) OVER (PARTITION BY place, log, device ORDER BY time)) AS gap_s FROM near)
    SELECT place, count_if(gap_s IS NULL OR gap_s > ${PASS_GAP_S}) AS passes, round(100 * count_if(shows) / count(*), 2) AS share_pct
    FROM gaps GROUP BY place`,
    [settings.zone_m],
  );
  return new Map(rows.map(({ place, ...symptomShare }) => [findings[place], symptomShare]));
}
