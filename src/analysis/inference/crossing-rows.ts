import { levelMetricOf, metricsOf, type Tech } from "../../domain/metrics.js";
import type { Blocks } from "./blocks.js";
import { type BlockList, Kriging } from "./kriging.js";
import { siteDecades } from "./site-slope.js";

/**
 * Where each number lies in a crossing's row. `site`, `level` and each metric take the three of `Kriging.contrast`.
 * Metrics with different gaps need different weights, so a crossing may take several rows, each NaN for the other
 * metrics. `level` is the received level under the row's own weights, and `midLevel` lies halfway between the zone's
 * level and the reference's.
 */
export const ROW = { xyz: 0, variance: 3, site: 4, level: 7, midLevel: 10, metrics: 11 } as const;
export const CONTRAST_SIZE = 3;

export function rowSize(tech: Tech): number {
  return ROW.metrics + CONTRAST_SIZE * metricsOf(tech).length;
}

/** Gives the middle of each row's crossing, as three earth-centred numbers. */
export function centresOf(rows: Float32Array, size: number): Float64Array {
  const xyz = new Float64Array((3 * rows.length) / size);
  for (let row = 0; row * size < rows.length; row++) {
    for (let axis = 0; axis < 3; axis++) xyz[3 * row + axis] = rows[row * size + ROW.xyz + axis];
  }
  return xyz;
}

/** The blocks of one crossing, real or imaginary. */
export interface CrossingBlocks {
  zone: BlockList;
  reference: BlockList;
  /** The middle of the crossing, earth-centred. */
  centre: Float64Array;
}

const FIRST_CAPACITY_ROWS = 64;

const kriging = new Kriging();

/** Measures crossings among one drive's blocks, and writes their rows. */
export class RowWriter {
  count = 0;
  private rows: Float32Array;
  private readonly size: number;
  /** `values[metric][block]` is a block's mean of one of the technology's metrics. */
  private readonly values: Float64Array[];
  private readonly levels: Float64Array;
  private readonly complete: boolean[];
  private readonly decades: Float64Array | undefined;
  private readonly filledDecades: Float64Array;

  constructor(
    private readonly blocks: Blocks,
    tech: Tech,
  ) {
    const { numbers } = blocks.bins;
    this.size = rowSize(tech);
    this.rows = new Float32Array(this.size * FIRST_CAPACITY_ROWS);
    this.values = metricsOf(tech).map(({ name }) => blocks.meansOf(numbers[name]));
    this.levels = this.values[metricsOf(tech).indexOf(levelMetricOf(tech))];
    this.complete = this.values.map((values) => !values.includes(NaN));
    this.decades = numbers.site_distance_m && blocks.meansOf(numbers.site_distance_m).map(siteDecades);
    this.filledDecades = new Float64Array(this.decades ? blocks.length : 0);
  }

  write({ zone, reference, centre }: CrossingBlocks): void {
    let solvedFor = 0;
    let at = 0;
    for (let metric = 0; metric < this.values.length; metric++) {
      const values = this.values[metric];
      const inZone = this.knownIn(zone, metric);
      const inReference = this.knownIn(reference, metric);
      if (inZone === 0 || inReference === 0) continue;
      const known = (inZone << reference.count) | inReference;
      if (known !== solvedFor) {
        solvedFor = known;
        kriging.zone.keepKnown(zone, values);
        kriging.reference.keepKnown(reference, values);
        kriging.solve(this.blocks);
        at = this.startRow(centre);
      }
      kriging.contrast(values, this.rows, at + ROW.metrics + CONTRAST_SIZE * metric);
    }
  }

  /** The rows written since the last call. */
  takeRows(): Float32Array {
    const rows = this.rows.slice(0, this.count * this.size);
    this.count = 0;
    return rows;
  }

  /** One bit for each block of the list that has this metric. */
  private knownIn({ blocks, count }: BlockList, metric: number): number {
    if (this.complete[metric]) return (1 << count) - 1;
    let bits = 0;
    for (let index = 0; index < count; index++)
      if (!Number.isNaN(this.values[metric][blocks[index]])) bits |= 1 << index;
    return bits;
  }

  private startRow(centre: Float64Array): number {
    const at = this.size * this.count++;
    if (at === this.rows.length) {
      const grown = new Float32Array(2 * at);
      grown.set(this.rows);
      this.rows = grown;
    }
    const { rows } = this;
    for (let axis = 0; axis < 3; axis++) rows[at + ROW.xyz + axis] = centre[axis];
    rows[at + ROW.variance] = kriging.variance;
    for (let column = ROW.metrics; column < this.size; column++) rows[at + column] = NaN;
    if (this.decades && this.fillDecades(this.decades)) kriging.contrast(this.filledDecades, rows, at + ROW.site);
    else rows.fill(0, at + ROW.site, at + ROW.site + CONTRAST_SIZE);
    kriging.contrast(this.levels, rows, at + ROW.level);
    rows[at + ROW.midLevel] = kriging.zoneMean(this.levels) - rows[at + ROW.level] / 2;
    return at;
  }

  /** A block whose site is unknown takes the mean of the others. Says whether any is known. */
  private fillDecades(decades: Float64Array): boolean {
    const lists = [kriging.zone, kriging.reference];
    let sum = 0;
    let known = 0;
    for (const { blocks, count } of lists) {
      for (let index = 0; index < count; index++) {
        if (Number.isNaN(decades[blocks[index]])) continue;
        sum += decades[blocks[index]];
        known++;
      }
    }
    for (const { blocks, count } of lists) {
      for (let index = 0; index < count; index++) {
        const block = blocks[index];
        this.filledDecades[block] = Number.isNaN(decades[block]) ? sum / known : decades[block];
      }
    }
    return known > 0;
  }
}
