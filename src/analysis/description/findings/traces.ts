import { levelMetricOf, type Metric, qualityMetricsOf, TECHS } from "../../../domain/metrics.js";
import { bearingDeg } from "../../../geo/ellipsoid.js";
import { CELL_M } from "../../road/grid.js";
import type { RoadTable } from "../../road/table.js";
import type { Diagnoses } from "../classify.js";

/** A trace has this many points on each side of its centre. */
export const SIDE_POINTS = 12;
export const POINTS = 2 * SIDE_POINTS + 1;
/** A trace is three rows of points: the level, the quality, and the distance to the line. 0 is no value. */
const TRACE_BYTES = 3 * POINTS;
export const [LEVEL_ROW, QUALITY_ROW, DISTANCE_ROW] = [0, POINTS, 2 * POINTS];
/** Distances are kept in fiftieths of the zone's reach, so the edge of the zone has this code. */
export const ZONE_EDGE = 51;
/** Other handsets' bins lie between a trace's own, but the search for the next one ends after this many. */
const MAX_SKIPPED_BINS = 64;

/** The distance between a trace's points. With the default zone it is 20 m, so a trace reaches 240 m each way. */
export const traceStepM = (zoneM: number): number => 0.4 * zoneM;

const encode = (value: number, { range }: Metric): number =>
  1 + Math.round((254 * (value - range[0])) / (range[1] - range[0]));
export const decode = (code: number, { range }: Metric): number =>
  code === 0 ? NaN : range[0] + ((code - 1) * (range[1] - range[0])) / 254;

export interface Trace {
  points: Uint8Array;
  /** The position of the trace's centre. */
  lon: number;
  lat: number;
  headingDeg: number;
  /** The trace's quality metric, as an index into `qualityMetricsOf`. */
  quality: number;
}

const METRICS_BY_TECH = TECHS.map((tech) => ({ level: levelMetricOf(tech), qualities: qualityMetricsOf(tech) }));

/** Records what a handset measured on the road before and after a bin, in one byte for each value. */
export class Tracer {
  private readonly sums = new Float64Array(TRACE_BYTES);
  private readonly weights = new Float64Array(TRACE_BYTES);

  constructor(
    private readonly road: RoadTable,
    private readonly diagnoses: Diagnoses,
    private readonly zoneM: number,
  ) {}

  /** The trace about the bin `centre`. */
  trace(centre: number): Trace {
    const out = new Uint8Array(TRACE_BYTES);
    const { sums, weights } = this;
    const { numbers } = this.road;
    const { level, qualities } = METRICS_BY_TECH[this.road.tech[centre]];
    const quality = Math.max(
      0,
      qualities.findIndex(({ name }) => Number.isFinite(numbers[name]?.[centre])),
    );
    sums.fill(0);
    weights.fill(0);
    const [levels, values] = [numbers[level.name], numbers[qualities[quality].name]];
    const first = this.follow(centre, centre, -1, levels, values);
    const last = this.follow(centre, centre + 1, 1, levels, values);
    for (let at = 0; at < TRACE_BYTES; at++) {
      const mean = sums[at] / weights[at];
      if (weights[at] === 0) out[at] = 0;
      else if (at >= DISTANCE_ROW) out[at] = Math.min(255, 1 + Math.round(((ZONE_EDGE - 1) * mean) / this.zoneM));
      else out[at] = encode(mean, at < QUALITY_ROW ? level : qualities[quality]);
    }
    const [lon, lat] = [numbers.lon!, numbers.lat!];
    const headingDeg = bearingDeg(lon[first], lat[first], lon[last], lat[last]);
    return { points: out, lon: lon[centre], lat: lat[centre], headingDeg, quality };
  }

  /** Adds the bins on one side of the centre to the sums, and gives the farthest of them. */
  private follow(centre: number, start: number, step: number, levels?: Float64Array, qualities?: Float64Array): number {
    const { diagnoses, sums, weights } = this;
    const { handset, tech, drivenM, gridRow, gridColumn } = this.road;
    const distanceM = this.road.numbers.distance_m!;
    const stepM = traceStepM(this.zoneM);
    const reachCells = 2 + ((SIDE_POINTS + 1) * stepM) / CELL_M;
    let farthest = centre;
    for (let bin = start; bin >= 0 && bin < tech.length && Math.abs(bin - farthest) <= MAX_SKIPPED_BINS; bin += step) {
      if (handset[bin] !== handset[centre] || tech[bin] !== tech[centre] || diagnoses.classes[bin] < 0) continue;
      const point = SIDE_POINTS + (drivenM[bin] - drivenM[centre]) / stepM;
      // A silence in the log counts as little road, however far the car went.
      const cells = Math.max(Math.abs(gridRow[bin] - gridRow[centre]), Math.abs(gridColumn[bin] - gridColumn[centre]));
      if (point < 0 || point > POINTS - 1 || cells > reachCells) break;
      farthest = bin;
      if (levels) addValue(sums, weights, LEVEL_ROW + point, levels[bin]);
      if (qualities) addValue(sums, weights, QUALITY_ROW + point, qualities[bin]);
      addValue(sums, weights, DISTANCE_ROW + point, distanceM[bin] >= 0 ? distanceM[bin] : Infinity);
    }
    return farthest;
  }
}

/** Shares a value between the two points around it, so that no point leans to one side. */
function addValue(sums: Float64Array, weights: Float64Array, at: number, value: number): void {
  if (Number.isNaN(value)) return;
  const before = Math.floor(at);
  const share = at - before;
  sums[before] += (1 - share) * value;
  weights[before] += 1 - share;
  if (share === 0) return;
  sums[before + 1] += share * value;
  weights[before + 1] += share;
}
