import { expectedColumn, LOGGED_CHANGES, MECHANISMS } from "../../domain/mechanisms.js";
import { metricsOf, type Tech } from "../../domain/metrics.js";
import type { NumberColumn } from "../../domain/sample.js";
import { hasNumber, valuesAt } from "../../domain/table.js";
import type { Network } from "../../geo/network.js";
import type { CorridorBlocks } from "./corridor-blocks.js";
import { groupMeans } from "./vectors.js";
import type { Layout } from "./layout.js";
import { siteDecades } from "./site-slope.js";
import { cutStretches } from "./stretches.js";

/** A column of the bins, or the site covariate. */
export type ProfileColumn = NumberColumn | "site_decades";

export const DOSES = ["distance_m", "e_v_per_m", "b_ut"] as const;

const PREDICTORS: NumberColumn[] = [
  ...DOSES,
  ...MECHANISMS.flatMap(({ name }) => LOGGED_CHANGES.map((change) => expectedColumn(name, change))),
];

/** One drive's visits. A visit is what the drive measured in one stretch, and has a row for each ring it entered. */
export interface Visits {
  /** The middle of each visit on the line, as three earth-centred numbers. */
  xyz: Float32Array;
  /** The visit and the ring of each row. */
  visit: Int32Array;
  ring: Int32Array;
  /**
   * Each column has three parts, end to end: each row's mean, the value of one bin of each row, and each visit's mean
   * over the reference band. A column with no values is left out.
   */
  columns: Partial<Record<ProfileColumn, Float32Array>>;
}

export function measureVisits(blocks: CorridorBlocks, tech: Tech, network: Network, layout: Layout): Visits {
  const rings = layout.ringEdgesM.length;
  const inRings: number[] = [];
  for (let block = 0; block < blocks.length; block++) if (blocks.ring[block] < rings) inRings.push(block);
  const near = new Int32Array(inRings);
  const { count, clusterOf, centres } = cutStretches(feetOf(blocks, near, network), layout.stretchM);

  const visit: number[] = [];
  const ring: number[] = [];
  const pickedBins: number[] = [];
  const rowAt = new Int32Array(count * rings).fill(-1);
  const rowOf = new Int32Array(near.length);
  const referenceOf = new Int32Array(near.length).fill(-1);
  for (let index = 0; index < near.length; index++) {
    const slot = clusterOf[index] * rings + blocks.ring[near[index]];
    if (rowAt[slot] < 0) {
      rowAt[slot] = visit.push(clusterOf[index]) - 1;
      ring.push(blocks.ring[near[index]]);
      pickedBins.push(blocks.middleRow[near[index]]);
    }
    rowOf[index] = rowAt[slot];
    const distanceM = Math.abs(blocks.acrossM[near[index]]);
    if (distanceM >= layout.referenceFromM && distanceM < layout.referenceToM) referenceOf[index] = clusterOf[index];
  }

  const weights = valuesAt(blocks.binCount, near);
  const columns: Visits["columns"] = {};
  const addColumn = (name: ProfileColumn, means: Float64Array, picked: Float64Array): void => {
    if (!hasNumber(means)) return;
    const column = (columns[name] = new Float32Array(2 * visit.length + count));
    column.set(groupMeans(means, rowOf, visit.length, weights));
    column.set(picked, visit.length);
    column.set(groupMeans(means, referenceOf, count, weights), 2 * visit.length);
  };
  const { numbers } = blocks.bins;
  for (const name of [...metricsOf(tech).map((metric) => metric.name), ...PREDICTORS]) {
    if (numbers[name]) addColumn(name, blocks.meansOf(numbers[name], near), valuesAt(numbers[name], pickedBins));
  }
  if (numbers.site_distance_m) {
    const picked = valuesAt(numbers.site_distance_m, pickedBins);
    addColumn("site_decades", blocks.meansOf(numbers.site_distance_m, near).map(siteDecades), picked.map(siteDecades));
  }
  return { xyz: new Float32Array(centres), visit: new Int32Array(visit), ring: new Int32Array(ring), columns };
}

/** The point of its line that each of these blocks lies beside. */
function feetOf(blocks: CorridorBlocks, wanted: Int32Array, network: Network): Float64Array {
  const { span: spanNumber, along_m: alongM } = blocks.bins.numbers;
  const feet = new Float64Array(3 * wanted.length);
  for (let index = 0; index < wanted.length; index++) {
    const row = blocks.middleRow[wanted[index]];
    const span = network.vertices.firstVertex[blocks.line[wanted[index]]] + spanNumber![row] - 1;
    const withinM = alongM![row] - network.alongM[span];
    for (let axis = 0; axis < 3; axis++) {
      feet[3 * index + axis] = network.xyz[3 * span + axis] + withinM * network.axes[6 * span + axis];
    }
  }
  return feet;
}
