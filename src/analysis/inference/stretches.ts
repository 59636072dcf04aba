import { chordM } from "../../geo/ellipsoid.js";

/** Points a whole stretch apart stay in different stretches, even if their positions are a little off. */
const REACH_OF_STRETCH = 0.95;
/** Stretches whose centres are closer than this many lengths may share roads, cells and terrain. */
const NEIGHBOUR_LENGTHS = 2;

export interface Clusters {
  count: number;
  /** The cluster that each point belongs to. */
  clusterOf: Int32Array;
  /** The mean position of each cluster's points, as three earth-centred numbers. */
  centres: Float64Array;
}

export interface Stretches extends Clusters {
  /** The pairs of neighbouring stretches, flattened as [a, b, a, b, …]. */
  neighbours: Int32Array;
}

/**
 * Gathers earth-centred points (three numbers each) into stretches. They are cut on the ground and not along each line,
 * so parallel lines, junctions and a line mapped in many pieces do not count the same ground twice.
 */
export function cutStretches(xyz: Float64Array, stretchM: number): Stretches {
  const clusters = clusterPoints(xyz, REACH_OF_STRETCH * stretchM);
  return { ...clusters, neighbours: pairsWithin(clusters.centres, NEIGHBOUR_LENGTHS * stretchM) };
}

/** Sweeps across the points. Each joins the nearest cluster whose first point is within reach, or starts one. */
export function clusterPoints(xyz: Float64Array, reachM: number): Clusters {
  const { axis, order } = sweepOrder(xyz);
  const clusterOf = new Int32Array(order.length);
  const firstOf = new Int32Array(order.length);
  let count = 0;
  for (let step = 0; step < order.length; step++) {
    const at = 3 * order[step];
    let nearest = -1;
    let nearestM = reachM;
    for (let cluster = count - 1; cluster >= 0 && xyz[at + axis] - xyz[firstOf[cluster] + axis] < reachM; cluster--) {
      const distanceM = chordM(xyz, at, xyz, firstOf[cluster]);
      if (distanceM >= nearestM) continue;
      nearest = cluster;
      nearestM = distanceM;
    }
    if (nearest < 0) firstOf[(nearest = count++)] = at;
    clusterOf[order[step]] = nearest;
  }
  return { count, clusterOf, centres: centresOf(xyz, clusterOf, count) };
}

function centresOf(xyz: Float64Array, clusterOf: Int32Array, count: number): Float64Array {
  const centres = new Float64Array(3 * count);
  const sizes = new Int32Array(count);
  for (let point = 0; point < clusterOf.length; point++) sizes[clusterOf[point]]++;
  for (let point = 0; point < clusterOf.length; point++) {
    const cluster = clusterOf[point];
    for (let axis = 0; axis < 3; axis++) centres[3 * cluster + axis] += xyz[3 * point + axis] / sizes[cluster];
  }
  return centres;
}

function pairsWithin(xyz: Float64Array, reachM: number): Int32Array {
  const { axis, order } = sweepOrder(xyz);
  const pairs: number[] = [];
  for (let step = 0; step < order.length; step++) {
    const at = 3 * order[step];
    for (let back = step - 1; back >= 0 && xyz[at + axis] - xyz[3 * order[back] + axis] < reachM; back--) {
      if (chordM(xyz, at, xyz, 3 * order[back]) < reachM) pairs.push(order[back], order[step]);
    }
  }
  return new Int32Array(pairs);
}

/** The points in order, to the decimetre, along the axis on which they spread most. */
function sweepOrder(xyz: Float64Array): { axis: number; order: Int32Array } {
  const count = xyz.length / 3;
  let axis = 0;
  let startM = 0;
  let widestM = -1;
  for (let candidate = 0; candidate < 3; candidate++) {
    let lowM = Infinity;
    let highM = -Infinity;
    for (let at = candidate; at < xyz.length; at += 3) {
      lowM = Math.min(lowM, xyz[at]);
      highM = Math.max(highM, xyz[at]);
    }
    if (highM - lowM <= widestM) continue;
    axis = candidate;
    startM = lowM;
    widestM = highM - lowM;
  }
  // Position and index share one number, because a sort with no comparator is several times faster.
  const keys = new Float64Array(count);
  for (let point = 0; point < count; point++) {
    keys[point] = Math.round(10 * (xyz[3 * point + axis] - startM)) * count + point;
  }
  keys.sort();
  const order = new Int32Array(count);
  for (let step = 0; step < count; step++) order[step] = keys[step] - count * Math.floor(keys[step] / count);
  return { axis, order };
}
