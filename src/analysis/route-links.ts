import { MIN_METRES_PER_DEGREE, wrapDegrees } from "../geo/ellipsoid.js";
import { RADIANS_PER_DEGREE } from "../physics/constants.js";
import type { Bins } from "./bins.js";

/** Across a longer leap the road taken is unknown. */
export const MAX_LEAP_M = 400;

/** Whether two points that a handset logged in turn lie near enough to be joined by a line. */
function isUnbroken(lon1: number, lat1: number, lon2: number, lat2: number): boolean {
  const east = wrapDegrees(lon2 - lon1) * Math.cos(lat1 * RADIANS_PER_DEGREE);
  return east * east + (lat2 - lat1) ** 2 < (MAX_LEAP_M / MIN_METRES_PER_DEGREE) ** 2;
}

export interface LinksData {
  before: Int32Array;
  after: Int32Array;
}

/**
 * Joins the route's cells into lines. Each cell keeps only the first cell from which it was entered and the first to
 * which it was left, so the links never outnumber the cells by more than two to one. A missing link is -1.
 */
export class RouteLinks {
  readonly before: number[] = [];
  readonly after: number[] = [];

  addCell(): void {
    this.before.push(-1);
    this.after.push(-1);
  }

  /** Links the cells that each handset drove through in turn. Bin i lies in cell `cellOf[i]`. */
  follow({ numbers, texts: { device } }: Bins, cellOf: Int32Array): void {
    const [lon, lat] = [numbers.lon!, numbers.lat!];
    const lastBins = new Int32Array((device?.values.length ?? 0) + 1).fill(-1);
    for (let bin = 0; bin < cellOf.length; bin++) {
      const handset = device ? device.codes[bin] + 1 : 0;
      const last = lastBins[handset];
      lastBins[handset] = bin;
      if (last < 0 || cellOf[last] === cellOf[bin] || !isUnbroken(lon[last], lat[last], lon[bin], lat[bin])) continue;
      if (this.before[cellOf[bin]] < 0) this.before[cellOf[bin]] = cellOf[last];
      if (this.after[cellOf[last]] < 0) this.after[cellOf[last]] = cellOf[bin];
    }
  }

  /** Merges in the links of another route, whose cell i is cell `cellOf[i]` here. */
  absorb({ before, after }: LinksData, cellOf: Int32Array): void {
    fillMissing(this.before, before, cellOf);
    fillMissing(this.after, after, cellOf);
  }

  toData(): LinksData {
    return { before: new Int32Array(this.before), after: new Int32Array(this.after) };
  }

  /** Lists each pair of linked cells once, flattened as [from, to, from, to, …]. */
  pairs(): number[] {
    const { before, after } = this;
    const pairs: number[] = [];
    for (let cell = 0; cell < before.length; cell++) {
      const [from, to] = [before[cell], after[cell]];
      if (from >= 0 && !(from < cell && before[from] === cell)) pairs.push(from, cell);
      if (to >= 0 && to !== from && before[to] !== cell && !(to < cell && after[to] === cell)) pairs.push(cell, to);
    }
    return pairs;
  }
}

function fillMissing(links: number[], others: Int32Array, cellOf: Int32Array): void {
  for (let other = 0; other < others.length; other++) {
    const cell = cellOf[other];
    if (links[cell] < 0 && others[other] >= 0 && cellOf[others[other]] !== cell) links[cell] = cellOf[others[other]];
  }
}
