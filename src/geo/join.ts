import { round } from "../domain/round.js";
import type { SampleBatch } from "../domain/sample.js";
import { nullNumbers, numbersOf, textFromIndices } from "../domain/table.js";
import { NearestFinder } from "./nearest.js";
import type { Network } from "./network.js";

export const DEFAULT_SEARCH_RADIUS_M = 1000;

/** Each row's nearest span and tower, as indices of the network, or -1 where none is within the search radius. */
export interface NearestSpans {
  span: Int32Array;
  tower: Int32Array;
  /** Each row's earth-centred x, y and z in metres. They are set only for rows that have a span. */
  xyz: Float64Array;
}

/** Adds each located sample's nearest line, span and tower to the batch. Lengths are rounded to the millimetre. */
export function joinLines(batch: SampleBatch, network: Network, searchRadiusM: number): NearestSpans {
  const { length, numbers } = batch;
  const nearestSpans: NearestSpans = {
    span: new Int32Array(length).fill(-1),
    tower: new Int32Array(length).fill(-1),
    xyz: new Float64Array(3 * length),
  };
  const columns: Columns = {
    line: new Int32Array(length).fill(-1),
    distanceM: (numbers.distance_m = nullNumbers(length)),
    spanNumber: (numbers.span = nullNumbers(length)),
    offsetM: (numbers.offset_m = nullNumbers(length)),
    alongM: (numbers.along_m = nullNumbers(length)),
    towerDistanceM: (numbers.tower_distance_m = nullNumbers(length)),
  };
  joinRows(
    numbersOf(batch, "lon"),
    numbersOf(batch, "lat"),
    new NearestFinder(network, searchRadiusM),
    network,
    nearestSpans,
    columns,
  );
  batch.texts.line_id = textFromIndices(columns.line, (index) => network.lines[index].id);
  batch.texts.tower_id = textFromIndices(nearestSpans.tower, (vertex) => network.towerId(vertex));
  return nearestSpans;
}

interface Columns extends Record<"distanceM" | "spanNumber" | "offsetM" | "alongM" | "towerDistanceM", Float64Array> {
  line: Int32Array;
}

function joinRows(
  lon: Float64Array,
  lat: Float64Array,
  nearest: NearestFinder,
  network: Network,
  nearestSpans: NearestSpans,
  columns: Columns,
): void {
  for (let row = 0; row < lon.length; row++) {
    if (Number.isNaN(lon[row])) continue;
    nearest.find(lon[row], lat[row]);
    const { span, point } = nearest;
    if (span < 0) continue;
    nearestSpans.span[row] = span;
    nearestSpans.tower[row] = nearest.tower;
    for (let axis = 0; axis < 3; axis++) nearestSpans.xyz[3 * row + axis] = point[axis];
    const line = (columns.line[row] = network.lineOf[span]);
    columns.spanNumber[row] = span - network.vertices.firstVertex[line] + 1;
    columns.distanceM[row] = round(nearest.distanceM, 3);
    columns.offsetM[row] = round(network.leftOfSpanM(span, point, 0), 3);
    const withinSpanM = Math.min(Math.max(network.alongSpanM(span, point, 0), 0), network.spanLengthM[span]);
    columns.alongM[row] = round(network.alongM[span] + withinSpanM, 3);
    columns.towerDistanceM[row] = round(nearest.towerDistanceM, 3);
  }
}
