import { METRICS, metricsOf, TECHS } from "../../../domain/metrics.js";
import { numbersOf } from "../../../domain/table.js";
import type { Network } from "../../../geo/network.js";
import type { AnalysisContext } from "../../context.js";
import { shifted } from "../../road/grid.js";
import type { RoadTable } from "../../road/table.js";
import type { Kept } from "../../sums/kept.js";
import { diagnosesOf } from "../classify.js";
import { countFaults, type FaultSums } from "./fault-sums.js";
import { type ControlSums, Passes, type ZoneSums } from "./passes.js";
import { countPasses, COUNTS, type KeptPass } from "./place-history.js";
import { AT_TOWER, Places } from "./places.js";
import { Tracer } from "./traces.js";

/**
 * Control places start this many times the zone's reach from a line, so that a fault's fringe is not its own control.
 */
export const CONTROL_ZONES = 2;
/** Control places are cells of the grid 2³ times the finest: about 110 m, like those in the zone. */
const CONTROL_SHIFT = 3;

const METRICS_BY_TECH = TECHS.map(metricsOf);

export type PlaceSums = { zone: ZoneSums; control: ControlSums; faults: FaultSums; latest: Kept<KeptPass> };

/** Counts what one log saw at each place, within the zone and away from the lines. */
export function countPlaces(state: PlaceSums, road: RoadTable, context: AnalysisContext): void {
  const { network, settings } = context;
  if (network.spanCount === 0) return;
  const diagnoses = diagnosesOf(road, context);
  const { classes } = diagnoses;
  const { log } = road;
  const distanceM = numbersOf(road, "distance_m");

  const [row, column] = [road.gridRow, road.gridColumn].map((cells) => shifted(cells, CONTROL_SHIFT));
  const isControl = (bin: number): boolean => classes[bin] >= 0 && !(distanceM[bin] < CONTROL_ZONES * settings.zone_m);
  new Passes(road, diagnoses, { row, column, tech: road.tech }, isControl).addTo(state.control, {
    countAffected: false,
  });

  const isInZone = (bin: number): boolean => road.inZone[bin] === 1 && classes[bin] >= 0;
  const inZone: number[] = [];
  for (let bin = 0; bin < road.length; bin++) if (isInZone(bin)) inZone.push(bin);
  if (inZone.length === 0) return;
  const { apartM, ...found } = findPlaces(road, inZone, network, new Places(network, settings.zone_m));
  const place = { ...found, tech: road.tech };
  countFaults(state.faults, road, diagnoses, inZone, place, network);

  const passes = new Passes(road, diagnoses, place, isInZone);
  const { passOf, firstBins, sums } = passes;
  const rows = passes.addTo(state.zone, { countAffected: true });
  for (const { name } of METRICS) sums.average(name, passOf, road.numbers[name]);
  const meansByTech = METRICS_BY_TECH.map((metrics) => metrics.map(({ name }) => sums.means(name, 32)));
  // A trace is centred on the bin that came nearest to the middle of the place.
  const centres = [...firstBins];
  for (const bin of inZone) if (apartM[bin] < apartM[centres[passOf[bin]]]) centres[passOf[bin]] = bin;
  const tracer = new Tracer(road, diagnoses, settings.zone_m);
  const whole = sums.rows((pass) => rows[pass] >= 0);
  const kept = whole.map((pass) => {
    const bin = firstBins[pass];
    const { points, lon, lat, headingDeg, quality } = tracer.trace(centres[pass]);
    const [vertex, piece, tech] = [place.vertex[bin], place.piece[bin], road.tech[bin]];
    const [timeMs, sourceLine] = [road.numbers.time![bin], road.numbers.source_line![bin]];
    const means = new Float64Array(meansByTech[tech].map((values) => values[pass]));
    const own = {
      log,
      vertex,
      piece,
      tech,
      timeMs,
      sourceLine,
      means,
      points,
      lon,
      lat,
      headingDeg,
      quality,
    } as KeptPass;
    for (const name of COUNTS) own[name] = sums.column(name)[pass];
    return own;
  });
  countPasses(
    state.zone,
    rows.filter((row) => row >= 0),
    kept,
  );
  state.latest.add(kept);
}

/**
 * Finds the place of each bin of `inZone`, and how far from its middle the bin lies. Such a bin has a line and a span,
 * though on a very long span it may have no tower.
 */
function findPlaces(
  { length, numbers, texts }: RoadTable,
  inZone: number[],
  network: Network,
  places: Places,
): { vertex: Int32Array; piece: Int32Array; apartM: Float64Array } {
  const [vertex, piece, apartM] = [new Int32Array(length), new Int32Array(length), new Float64Array(length)];
  const towers: number[] = [];
  for (const bin of inZone) {
    if (numbers.tower_distance_m && numbers.tower_distance_m[bin] < places.towerReachM) {
      const code = texts.tower_id!.codes[bin];
      vertex[bin] = towers[code] ??= network.towerIndex(texts.tower_id!.values[code]);
      piece[bin] = AT_TOWER;
      apartM[bin] = numbers.tower_distance_m[bin];
      continue;
    }
    const line = network.lineIndex(texts.line_id!.values[texts.line_id!.codes[bin]]);
    vertex[bin] = network.vertices.firstVertex[line] + numbers.span![bin] - 1;
    piece[bin] = places.pieceAt(vertex[bin], numbers.along_m![bin]);
    const alongM = numbers.along_m![bin] - places.alongM(vertex[bin], piece[bin]);
    apartM[bin] = Math.sqrt(alongM ** 2 + numbers.distance_m![bin] ** 2);
  }
  return { vertex, piece, apartM };
}
