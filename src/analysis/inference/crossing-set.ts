import { centresOf, CONTRAST_SIZE, ROW } from "./crossing-rows.js";
import { type LevelCurve, slopeAt } from "./level-curve.js";
import { type Clusters, clusterPoints, cutStretches, type Stretches } from "./stretches.js";
import { groupMeans } from "./vectors.js";

/** Crossings this close together are passes over one spot. */
export const SPOT_M = 100;
/** The share of a crossing's variance that belongs to its spot, and that more passes do not average away. */
const SPOT_SHARE = 0.8;
/** What the spots of a stretch have in common, in the unit of `Kriging.variance`. It caps a stretch's weight. */
const STRETCH_VARIANCE = 0.15;

/** Each stretch's figure and weight. A stretch with no crossing for this metric has NaN. */
export interface StretchValues {
  values: Float64Array;
  weights: Float64Array;
  neighbours: Int32Array;
  crossings: number;
}

/** Each row's figure, its share of the estimate, and its stretch. A row without this metric has NaN and no share. */
export interface CrossingValues {
  values: Float64Array;
  shares: Float64Array;
  stretchOf: Int32Array;
}

/** What is estimated: a metric, net of the distance to the serving site or of the received level. */
export interface Response {
  /** An index among the technology's metrics. */
  metric: number;
  siteSlope: number;
  levelCurve?: LevelCurve;
}

/** How far the references' own trend and cells are trusted to predict the zone. */
export interface Trust {
  trend: number;
  cell: number;
}

/** The crossings of one technology and group, from all drives, gathered into spots and those into stretches. */
export class CrossingSet {
  readonly length: number;
  /** The middle of each row's crossing, as three earth-centred numbers. */
  readonly xyz: Float64Array;
  readonly spots: Clusters;
  readonly stretches: Stretches;
  /** The reciprocal of each row's variance under the working model. */
  readonly precisions: Float64Array;

  constructor(
    private readonly rows: Float32Array,
    private readonly rowSize: number,
    readonly stretchM: number,
  ) {
    const length = (this.length = rows.length / rowSize);
    this.xyz = centresOf(rows, rowSize);
    this.precisions = new Float64Array(length);
    for (let row = 0; row < length; row++) this.precisions[row] = 1 / rows[row * rowSize + ROW.variance];
    this.spots = clusterPoints(this.xyz, Math.min(SPOT_M, stretchM / 2));
    this.stretches = cutStretches(this.spots.centres, stretchM);
  }

  /** Gives the set of just these rows, which must be in rising order. */
  subset(wanted: readonly number[]): CrossingSet {
    if (wanted.length === this.length) return this;
    const { rowSize } = this;
    const rows = new Float32Array(wanted.length * rowSize);
    for (let index = 0; index < wanted.length; index++) {
      for (let column = 0; column < rowSize; column++) {
        rows[index * rowSize + column] = this.rows[wanted[index] * rowSize + column];
      }
    }
    return new CrossingSet(rows, rowSize, this.stretchM);
  }

  /**
   * Gives one of a row's numbers from `Kriging.contrast`: `part` 0 is the contrast, 1 the trend and 2 the cell term.
   */
  contrast(row: number, { metric, siteSlope, levelCurve }: Response, part: number): number {
    const at = row * this.rowSize + part;
    const net = this.rows[at + ROW.metrics + CONTRAST_SIZE * metric] - siteSlope * this.rows[at + ROW.site];
    return levelCurve ? net - slopeAt(levelCurve, this.midLevel(row)) * this.rows[at + ROW.level] : net;
  }

  /** The zone's received level minus its prediction. */
  levelContrast(row: number): number {
    return this.rows[row * this.rowSize + ROW.level];
  }

  midLevel(row: number): number {
    return this.rows[row * this.rowSize + ROW.midLevel];
  }

  /** Each row's zone minus its corrected prediction; NaN where the row lacks the metric. */
  valuesOf(response: Response, { trend, cell }: Trust): Float64Array {
    const values = new Float64Array(this.length);
    for (let row = 0; row < values.length; row++) {
      values[row] =
        this.contrast(row, response, 0) -
        trend * this.contrast(row, response, 1) -
        cell * this.contrast(row, response, 2);
    }
    return values;
  }

  /** Averages the rows' values within each stretch. Weights follow from the geometry, never from the values. */
  byStretch(values: Float64Array): StretchValues {
    const { stretches } = this;
    const { spotValues, spotWeights, weights, crossings } = this.weigh(values);
    const means = groupMeans(spotValues, stretches.clusterOf, stretches.count, spotWeights);
    return { values: means, weights, neighbours: stretches.neighbours, crossings };
  }

  /** The same weighting as `byStretch`, traced back to the rows. */
  byCrossing(values: Float64Array): CrossingValues {
    const { spots, stretches, precisions } = this;
    const { spotPrecisions, spotWeights, uncappedWeights, weights } = this.weigh(values);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const stretchOf = spots.clusterOf.map((spot) => stretches.clusterOf[spot]);
    const shares = values.map((value, row) => {
      if (Number.isNaN(value)) return 0;
      const [spot, stretch] = [spots.clusterOf[row], stretchOf[row]];
      const ofStretch = (precisions[row] / spotPrecisions[spot]) * (spotWeights[spot] / uncappedWeights[stretch]);
      return (ofStretch * weights[stretch]) / total;
    });
    return { values, shares, stretchOf };
  }

  private weigh(values: Float64Array): Weighing {
    const { spots, stretches, precisions } = this;
    const spotValues = new Float64Array(spots.count);
    const spotPrecisions = new Float64Array(spots.count);
    const passes = new Int32Array(spots.count);
    let crossings = 0;
    for (let row = 0; row < this.length; row++) {
      if (Number.isNaN(values[row])) continue;
      const spot = spots.clusterOf[row];
      spotValues[spot] += precisions[row] * values[row];
      spotPrecisions[spot] += precisions[row];
      passes[spot]++;
      crossings++;
    }

    const spotWeights = new Float64Array(spots.count);
    const uncappedWeights = new Float64Array(stretches.count);
    for (let spot = 0; spot < spots.count; spot++) {
      spotValues[spot] /= spotPrecisions[spot];
      spotWeights[spot] = spotPrecisions[spot] / (1 + SPOT_SHARE * (passes[spot] - 1));
      uncappedWeights[stretches.clusterOf[spot]] += spotWeights[spot];
    }
    const weights = uncappedWeights.map((weight) => weight / (1 + STRETCH_VARIANCE * weight));
    return { spotValues, spotPrecisions, spotWeights, uncappedWeights, weights, crossings };
  }
}

interface Weighing extends Pick<StretchValues, "weights" | "crossings"> {
  spotValues: Float64Array;
  /** The sum of the precisions of each spot's rows. `spotWeights` is that sum once repeated passes are discounted. */
  spotPrecisions: Float64Array;
  spotWeights: Float64Array;
  /** The sum of the weights of each stretch's spots. */
  uncappedWeights: Float64Array;
}
