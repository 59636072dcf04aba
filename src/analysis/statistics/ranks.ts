/** The middle of the values that are not NaN; NaN with none. */
export function median(values: Iterable<number>): number {
  const sorted = sortedKnown(Float64Array.from(values));
  return sorted.length === 0 ? NaN : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Sorts a column once, so that it can be ranked again and again among the rows that another column fills. */
export class Ranking {
  /** For each row, the number of values smaller than its own, or -1 where it is NaN. */
  private readonly below: Int32Array;

  constructor(readonly values: Float64Array) {
    const sorted = sortedKnown(values.slice());
    this.below = new Int32Array(values.length).fill(-1);
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      let low = 0;
      for (let high = sorted.length; low < high;) {
        const middle = (low + high) >> 1;
        if (sorted[middle] < values[row]) low = middle + 1;
        else high = middle;
      }
      this.below[row] = low;
    }
  }

  /** Ranks from 1 among the rows where both columns have a value, and NaN elsewhere. Ties share their mean rank. */
  ranksBeside(other: Ranking): Float64Array {
    const { below } = this;
    const upTo = new Int32Array(below.length + 1);
    for (let row = 0; row < below.length; row++) if (below[row] >= 0 && other.below[row] >= 0) upTo[below[row] + 1]++;
    for (let index = 1; index < upTo.length; index++) upTo[index] += upTo[index - 1];
    const ranks = new Float64Array(below.length);
    for (let row = 0; row < below.length; row++) {
      ranks[row] = below[row] >= 0 && other.below[row] >= 0 ? (upTo[below[row]] + upTo[below[row] + 1] + 1) / 2 : NaN;
    }
    return ranks;
  }
}

/** Sorts in place. NaN sorts last, and is left off the view that is returned. */
function sortedKnown(values: Float64Array): Float64Array {
  let known = values.sort().length;
  while (known > 0 && Number.isNaN(values[known - 1])) known--;
  return values.subarray(0, known);
}
