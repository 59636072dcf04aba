import { metricsOf } from "../../domain/metrics.js";
import { numbersOf, textAt, valuesAt } from "../../domain/table.js";
import type { Sites } from "../../geo/sites.js";
import type { CorridorBlocks } from "./corridor-blocks.js";
import { CrossingFinder } from "./crossing-finder.js";
import { centresOf, CONTRAST_SIZE, ROW, rowSize, RowWriter } from "./crossing-rows.js";
import type { Drive } from "./drives.js";
import { type Comparison, type Layout, MIN_STRETCHES } from "./layout.js";
import { PlaceboRoad, type Shape, shapeOf } from "./road-placebos.js";
import { clusterPoints } from "./stretches.js";
import { joinFloats } from "./vectors.js";

/** Crossings this many stretch lengths apart never share a stretch, whatever other drives add between them. */
const SEPARATE_LENGTHS = 2.5;

/** One drive's crossings, real and imaginary, in the groups that `groupsOf` lists. */
export interface Crossings {
  rows: Float32Array;
  /** The rows of group g run from `firstRow[g]` up to, not including, `firstRow[g + 1]`. */
  firstRow: Int32Array;
  /** These describe the rows of the first group. `line` and `sector` index the network and the sites, or are -1. */
  line: Int32Array;
  sector: Int32Array;
  positionErrorM: Float32Array;
  timeMs: Float64Array;
}

/** Says which groups of a drive's rows hold which kind of crossing. */
export interface RowGroups {
  /** The real crossings, for each of the layout's comparisons. */
  real: number[];
  /** The copies of the real crossings along the road, for each of the layout's comparisons. */
  alongRoad: number[];
  /** The crossings of each sideways placebo. */
  shifted: number[];
}

export function groupsOf({ comparisons, shiftsM }: Layout): RowGroups {
  return {
    real: comparisons.map((_, index) => index),
    alongRoad: comparisons.map((_, index) => comparisons.length + index),
    shifted: shiftsM.map((_, index) => 2 * comparisons.length + index),
  };
}

export function measureCrossings(blocks: CorridorBlocks, drive: Drive, sites: Sites, layout: Layout): Crossings {
  const { bins } = blocks;
  const writer = new RowWriter(blocks, drive.tech);
  const finder = new CrossingFinder(blocks, layout);
  const walk = (shiftM: number, comparison: Comparison, onCrossing: () => void): void => {
    finder.start(shiftM, comparison);
    while (finder.next()) onCrossing();
  };

  const middles: number[] = [];
  const real = layout.comparisons.map((comparison, index) => {
    walk(0, comparison, () => {
      writer.write(finder);
      while (index === 0 && middles.length < writer.count) middles.push(finder.zone.blocks[finder.zone.count >> 1]);
    });
    return writer.takeRows();
  });

  let road: PlaceboRoad | undefined;
  const alongRoad = layout.comparisons.map((comparison, index) => {
    if (!layout.laysAlongRoad || !mayLackStretches(real[index], drive, layout)) return new Float32Array();
    const shapes: Shape[] = [];
    walk(0, comparison, () => shapes.push(shapeOf(blocks, finder)));
    return (road ??= new PlaceboRoad(bins, drive, layout)).layPlacebos(shapes);
  });

  const shifted = layout.shiftsM.map((shiftM) => {
    walk(shiftM, layout.comparisons[0], () => writer.write(finder));
    return writer.takeRows();
  });

  const middleRows = middles.map((block) => blocks.middleRow[block]);
  const sectorAt = (row: number): number => {
    const id = textAt(bins.texts.sector_id, row);
    return id === undefined ? -1 : sites.sectorIndex(id);
  };
  return {
    ...joinGroups([...real, ...alongRoad, ...shifted], rowSize(drive.tech)),
    line: new Int32Array(middles.map((block) => blocks.line[block])),
    sector: new Int32Array(middleRows.map(sectorAt)),
    positionErrorM: new Float32Array(blocks.meansOf(bins.numbers.position_error_m, new Int32Array(middles))),
    timeMs: valuesAt(numbersOf(bins, "time"), middleRows),
  };
}

export function rowsOfGroup({ rows, firstRow }: Crossings, group: number, size: number): Float32Array {
  return rows.subarray(size * firstRow[group], size * firstRow[group + 1]);
}

function joinGroups(groups: Float32Array[], size: number): Pick<Crossings, "rows" | "firstRow"> {
  const firstRow = new Int32Array(groups.length + 1);
  groups.forEach((rows, group) => (firstRow[group + 1] = firstRow[group] + rows.length / size));
  return { rows: joinFloats(groups), firstRow };
}

/**
 * A drive that alone gives each of its metrics enough stretches needs no placebos along its road, which saves their
 * cost.
 */
function mayLackStretches(rows: Float32Array, { tech }: Drive, { stretchM }: Layout): boolean {
  const size = rowSize(tech);
  const xyz = centresOf(rows, size);
  return metricsOf(tech).some((_, metric) => {
    const hasMetric = (row: number): boolean => !Number.isNaN(rows[row * size + ROW.metrics + CONTRAST_SIZE * metric]);
    const known = xyz.filter((_, at) => hasMetric(Math.floor(at / 3)));
    return known.length > 0 && clusterPoints(known, SEPARATE_LENGTHS * stretchM).count < MIN_STRETCHES;
  });
}
