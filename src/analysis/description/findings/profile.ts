import { levelMetricOf, type Metric, qualityMetricsOf } from "../../../domain/metrics.js";
import { round } from "../../../domain/round.js";
import { bearingDeg, distanceM, wrapDegrees } from "../../../geo/ellipsoid.js";
import { RADIANS_PER_DEGREE } from "../../../physics/constants.js";
import { figure } from "../figure.js";
import type { Finding, RoadProfile } from "./finding.js";
import {
  decode,
  DISTANCE_ROW,
  LEVEL_ROW,
  POINTS,
  QUALITY_ROW,
  SIDE_POINTS,
  type Trace,
  traceStepM,
  ZONE_EDGE,
} from "./traces.js";

/** Lays the traces of a finding's passes on one axis. `rows` are those of `finding.passes`, in the same order. */
export function profileOf(
  finding: Pick<Finding, "tech" | "passes" | "tower_lon" | "tower_lat">,
  rows: readonly Trace[],
  zoneM: number,
): RoadProfile {
  const stepM = traceStepM(zoneM);
  const offsetsM = Array.from({ length: POINTS }, (_, point) => round((point - SIDE_POINTS) * stepM, 1));
  // The axis follows the latest affected pass, turned to run eastwards as on a map.
  const guide = rows[finding.passes.findLastIndex(({ affected }) => affected)] ?? rows.at(-1)!;
  const headingDeg = Math.round(guide.headingDeg) % 180;
  const pointsOf = (pass: Trace, row: number): number[] => {
    const points = Array.from(pass.points.subarray(row, row + POINTS));
    return Math.abs(wrapDegrees(pass.headingDeg - headingDeg)) > 90 ? points.reverse() : points;
  };
  const valuesOf = (pass: Trace, row: number, metric: Metric): (number | null)[] =>
    pointsOf(pass, row).map((code) => figure(decode(code, metric), 1));

  const level = levelMetricOf(finding.tech);
  const quality = qualityMetricsOf(finding.tech)[guide.quality];
  const { lon, lat } = guide;
  const towerDeg = bearingDeg(lon, lat, finding.tower_lon, finding.tower_lat) - headingDeg;
  const towerM = distanceM(lon, lat, finding.tower_lon, finding.tower_lat);
  return {
    heading_deg: headingDeg,
    offsets_m: offsetsM,
    zones_m: zonesOf(pointsOf(guide, DISTANCE_ROW), offsetsM),
    tower_offset_m: round(towerM * Math.cos(towerDeg * RADIANS_PER_DEGREE), 0),
    level_metric: level.name,
    quality_metric: quality.name,
    passes: rows.map((pass) => ({
      level: valuesOf(pass, LEVEL_ROW, level),
      quality: pass.quality === guide.quality ? valuesOf(pass, QUALITY_ROW, quality) : offsetsM.map(() => null),
    })),
  };
}

/** Where the distance to the line, taken as changing evenly from one point to the next, is within the zone. */
function zonesOf(distances: number[], offsetsM: number[]): RoadProfile["zones_m"] {
  const points = distances.flatMap((code, at) => (code === 0 ? [] : [{ code, offsetM: offsetsM[at] }]));
  const edgesM: number[] = [];
  points.forEach(({ code, offsetM }, at) => {
    const isInside = code < ZONE_EDGE;
    const before = points[at - 1];
    if (!before && isInside) edgesM.push(offsetM);
    if (before && before.code < ZONE_EDGE !== isInside) {
      edgesM.push(before.offsetM + ((offsetM - before.offsetM) * (ZONE_EDGE - before.code)) / (code - before.code));
    }
    if (at === points.length - 1 && isInside) edgesM.push(offsetM);
  });
  return Array.from({ length: edgesM.length / 2 }, (_, zone) => [
    round(edgesM[2 * zone], 0),
    round(edgesM[2 * zone + 1], 0),
  ]);
}
