import { chordM, toEarthCentred } from "./ellipsoid.js";
import type { Network } from "./network.js";

/** One search of the index serves every point within this distance of where it was made. */
const SEARCH_REACH_M = 1000;
/** The search's results are narrowed to a shortlist that serves every point within this distance. */
const REACH_M = 100;

/** Holds the indices of candidate spans or towers, in rising order. */
class Shortlist {
  readonly items: number[] = [];
  private readonly distancesM: number[] = [];

  clear(): void {
    this.items.length = this.distancesM.length = 0;
  }

  add(item: number, distanceM: number): void {
    this.items.push(item);
    this.distancesM.push(distanceM);
  }

  /** Keeps the items that may be the nearest, and within the radius, for some point within `REACH_M` of the centre. */
  narrow(radiusM: number): void {
    const { items, distancesM } = this;
    let limitM = radiusM + REACH_M + 1;
    for (let at = 0; at < items.length; at++) limitM = Math.min(limitM, distancesM[at] + 2 * REACH_M + 1);
    let kept = 0;
    for (let at = 0; at < items.length; at++) if (distancesM[at] <= limitM) items[kept++] = items[at];
    items.length = kept;
  }
}

/**
 * Finds the nearest span and tower to each point of a route. The answer does not depend on the order of the points;
 * only the speed does. Of two at the same distance, the one with the lower index wins.
 */
export class NearestFinder {
  /** `find` leaves its result in these fields: -1 and NaN where nothing lies within the search radius. */
  span = -1;
  distanceM = NaN;
  tower = -1;
  towerDistanceM = NaN;
  /** The point last given to `find`, in earth-centred coordinates. */
  readonly point = new Float64Array(3);

  private readonly searchCentre = new Float64Array(3);
  private foundSpans: Int32Array = new Int32Array(0);
  private readonly centre = new Float64Array(3);
  private readonly spans = new Shortlist();
  private readonly towers = new Shortlist();

  constructor(
    private readonly network: Network,
    private readonly radiusM: number,
  ) {}

  find(lon: number, lat: number): void {
    const { network, point } = this;
    toEarthCentred(lon, lat, point);
    if (chordM(point, 0, this.centre, 0) > REACH_M) this.shortlist(lon, lat);

    this.span = this.tower = -1;
    this.distanceM = this.towerDistanceM = NaN;
    const spans = this.spans.items;
    for (let at = 0; at < spans.length; at++) {
      const distanceM = network.distanceToSpanM(spans[at], point, 0);
      if (distanceM > this.radiusM || distanceM >= this.distanceM) continue;
      this.span = spans[at];
      this.distanceM = distanceM;
    }
    const towers = this.towers.items;
    for (let at = 0; at < towers.length; at++) {
      const distanceM = chordM(point, 0, network.xyz, 3 * towers[at]);
      if (distanceM > this.radiusM || distanceM >= this.towerDistanceM) continue;
      this.tower = towers[at];
      this.towerDistanceM = distanceM;
    }
  }

  private shortlist(lon: number, lat: number): void {
    const { network, centre, spans, towers } = this;
    centre.set(this.point);
    if (chordM(centre, 0, this.searchCentre, 0) > SEARCH_REACH_M) {
      this.searchCentre.set(centre);
      this.foundSpans = Int32Array.from(network.spansNear(lon, lat, this.radiusM + SEARCH_REACH_M + REACH_M));
    }
    spans.clear();
    towers.clear();
    for (let at = 0; at < this.foundSpans.length; at++) {
      const span = this.foundSpans[at];
      spans.add(span, network.distanceToSpanM(span, centre, 0));
      // A span's first tower is the last of the span before, where that was found too.
      for (
        let vertex = at > 0 && this.foundSpans[at - 1] === span - 1 ? span + 1 : span;
        vertex <= span + 1;
        vertex++
      ) {
        if (network.vertices.towerNumber[vertex] > 0) towers.add(vertex, chordM(centre, 0, network.xyz, 3 * vertex));
      }
    }
    spans.narrow(this.radiusM);
    towers.narrow(this.radiusM);
  }
}
