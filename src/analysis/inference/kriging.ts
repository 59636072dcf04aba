import { chordM } from "../../geo/ellipsoid.js";
import { Cholesky } from "../statistics/cholesky.js";
import type { Blocks } from "./blocks.js";

export const MAX_ZONE_BLOCKS = 16;
export const MAX_REFERENCE_BLOCKS = 8;

// The working model, with the variance of shadowing as 1. It sets weights only: were it wrong, intervals would be
// wider than they need be, but no estimate would be biased.
/** The correlation of shadowing falls to a half here, and slowly after that. */
const HALF_CORRELATION_M = 100;
/** The variance that a block shares with no other, and that a bin shares with no other. */
const BLOCK_NOISE = 0.05;
const BIN_NOISE = 0.15;
/** A slope is damped where the references that give it span less than about this. */
const TREND_M = 50;
/** The variance of the step from one serving cell to another. */
const CELL_VARIANCE = 1;

/** Up to a fixed number of indices into `Blocks`. */
export class BlockList {
  readonly blocks: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.blocks = new Int32Array(capacity);
  }

  /** Replaces this list with the blocks of `from` that have a value. */
  keepKnown(from: BlockList, values: Float64Array): void {
    this.count = 0;
    for (let index = 0; index < from.count; index++) {
      if (!Number.isNaN(values[from.blocks[index]])) this.blocks[this.count++] = from.blocks[index];
    }
  }
}

const referenceVector = (): Float64Array => new Float64Array(MAX_REFERENCE_BLOCKS);

/**
 * Ordinary kriging: the weights that best predict a crossing's zone from its reference blocks. They depend on
 * positions and serving cells alone and add up to one, so a loss confined to the zone comes through whole.
 */
export class Kriging {
  readonly zone = new BlockList(MAX_ZONE_BLOCKS);
  readonly reference = new BlockList(MAX_REFERENCE_BLOCKS);
  /** The variance of the zone minus its prediction, under the working model. */
  variance = NaN;

  private readonly system = new Cholesky(MAX_REFERENCE_BLOCKS);
  private readonly centre = new Float64Array(3);
  private readonly shares = new Float64Array(MAX_ZONE_BLOCKS);
  private readonly weights = referenceVector();
  /**
   * These weights give what the prediction gains from the references' slope and from their cells. Each set sums to 0.
   */
  private readonly trendWeights = referenceVector();
  private readonly cellWeights = referenceVector();
  private readonly unit = referenceVector().fill(1);
  /** The weights that best estimate the references' common level. */
  private readonly levelWeights = referenceVector();
  private readonly feature = referenceVector();

  /** Finds the weights for `zone` and `reference`, neither of which may be empty. */
  solve(blocks: Blocks): void {
    this.weighLevel(blocks, this.measureZone(blocks));
    this.weighTrend(blocks);
    this.weighCells(blocks);
  }

  /** Writes the zone minus its prediction, then what the trend and what the cells would add to the prediction. */
  contrast(values: Float64Array, out: Float32Array, at: number): void {
    const { zone, reference, shares, weights, trendWeights, cellWeights } = this;
    // Measured from one of the values, so that a constant metric gives exactly zero.
    const origin = values[zone.blocks[0]];
    let difference = 0;
    let trend = 0;
    let cell = 0;
    for (let i = 1; i < zone.count; i++) difference += shares[i] * (values[zone.blocks[i]] - origin);
    for (let i = 0; i < reference.count; i++) {
      const value = values[reference.blocks[i]] - origin;
      difference -= weights[i] * value;
      trend += trendWeights[i] * value;
      cell += cellWeights[i] * value;
    }
    out[at] = difference;
    out[at + 1] = trend;
    out[at + 2] = cell;
  }

  zoneMean(values: Float64Array): number {
    let mean = 0;
    for (let i = 0; i < this.zone.count; i++) mean += this.shares[i] * values[this.zone.blocks[i]];
    return mean;
  }

  /** Sets the shares and the centre, and gives the variance of the zone's mean. */
  private measureZone({ xyz, binCount }: Blocks): number {
    const { shares, centre } = this;
    const { blocks, count } = this.zone;
    let bins = 0;
    for (let i = 0; i < count; i++) bins += binCount[blocks[i]];
    centre[0] = centre[1] = centre[2] = 0;
    let variance = BLOCK_NOISE + BIN_NOISE / bins;
    for (let i = 0; i < count; i++) {
      const share = (shares[i] = binCount[blocks[i]] / bins);
      for (let axis = 0; axis < 3; axis++) centre[axis] += share * xyz[3 * blocks[i] + axis];
      variance += share * share;
      for (let j = 0; j < i; j++) variance += 2 * share * shares[j] * correlation(xyz, blocks[i], blocks[j]);
    }
    return variance;
  }

  private weighLevel({ xyz, binCount }: Blocks, zoneVariance: number): void {
    const { zone, system, shares, weights, levelWeights, feature: withZone } = this;
    const { blocks, count } = this.reference;
    for (let i = 0; i < count; i++) {
      const row = i * MAX_REFERENCE_BLOCKS;
      for (let j = 0; j < i; j++) system.matrix[row + j] = correlation(xyz, blocks[i], blocks[j]);
      system.matrix[row + i] = 1 + BLOCK_NOISE + BIN_NOISE / binCount[blocks[i]];
      let shared = 0;
      for (let j = 0; j < zone.count; j++) shared += shares[j] * correlation(xyz, blocks[i], zone.blocks[j]);
      withZone[i] = shared;
    }
    system.factor(count);
    system.solve(this.unit, levelWeights);
    system.solve(withZone, weights);
    const precision = dot(levelWeights, this.unit, count);
    const shortfall = 1 - dot(weights, this.unit, count);
    for (let i = 0; i < count; i++) weights[i] += shortfall * (levelWeights[i] /= precision);
    this.variance = zoneVariance - dot(weights, withZone, count) + shortfall / precision;
  }

  /** A slope matters only along the way from the references' weighted centre to the zone's. */
  private weighTrend({ xyz }: Blocks): void {
    const { centre, weights, feature } = this;
    const { blocks, count } = this.reference;
    for (let i = 0; i < count; i++) feature[i] = 0;
    let gapSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      let gapM = 0;
      for (let i = 0; i < count; i++) gapM += weights[i] * (centre[axis] - xyz[3 * blocks[i] + axis]);
      for (let i = 0; i < count; i++) feature[i] += gapM * (xyz[3 * blocks[i] + axis] - centre[axis]);
      gapSquared += gapM * gapM;
    }
    // The feature is left unscaled, as a length times the gap, so its prior scales likewise.
    this.weighFeature(gapSquared, gapSquared * TREND_M ** 2, this.trendWeights);
  }

  /** The feature is the share of the zone that a block's own cell serves. */
  private weighCells({ cell }: Blocks): void {
    const { blocks, count } = this.reference;
    for (let i = 0; i < count; i++) this.feature[i] = this.shareServedBy(cell, blocks[i]);
    let inZone = 0;
    for (let i = 0; i < this.zone.count; i++) inZone += this.shares[i] * this.shareServedBy(cell, this.zone.blocks[i]);
    this.weighFeature(inZone - dot(this.weights, this.feature, count), 1 / CELL_VARIANCE, this.cellWeights);
  }

  private shareServedBy(cell: Int32Array, block: number): number {
    let share = 0;
    for (let i = 0; i < this.zone.count; i++) if (cell[this.zone.blocks[i]] === cell[block]) share += this.shares[i];
    return share;
  }

  /** The weights of `gap` times the feature's coefficient, fitted to the references and shrunk towards zero. */
  private weighFeature(gap: number, priorPrecision: number, out: Float64Array): void {
    const { feature } = this;
    const { count } = this.reference;
    if (Math.abs(gap) < 1e-9) {
      for (let i = 0; i < count; i++) out[i] = 0;
      return;
    }
    const level = dot(this.levelWeights, feature, count);
    for (let i = 0; i < count; i++) feature[i] -= level;
    this.system.solve(feature, out);
    const scale = gap / (dot(feature, out, count) + priorPrecision);
    for (let i = 0; i < count; i++) out[i] *= scale;
  }
}

function correlation(xyz: Float64Array, a: number, b: number): number {
  return HALF_CORRELATION_M / (HALF_CORRELATION_M + chordM(xyz, 3 * a, xyz, 3 * b));
}

function dot(a: Float64Array, b: Float64Array, count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}
