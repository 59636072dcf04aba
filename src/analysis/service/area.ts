import { wrapDegrees } from "../../geo/ellipsoid.js";
import type { Target } from "./settings.js";

const EDGES_PER_STRIP = 4;
const MAX_STRIPS = 4096;

type Edge = [lon1: number, lat1: number, lon2: number, lat2: number];

/** A target's polygon. Its edges are sorted into strips of latitude, since every bin of the route is tested. */
export class Area {
  private readonly south: number;
  private readonly stripsPerDegree: number;
  /** For each of the polygons, the edges that reach into each strip. */
  private readonly parts: { homeLon: number; strips: Edge[][] }[];

  constructor(polygon: NonNullable<Target["polygon"]>) {
    const parts = Array.isArray(polygon)
      ? [[polygon]]
      : polygon.type === "Polygon"
        ? [polygon.coordinates]
        : polygon.coordinates;
    const lats = parts.flat(2).map(([, lat]) => lat);
    this.south = lats.reduce((a, b) => Math.min(a, b));
    const heightDeg = lats.reduce((a, b) => Math.max(a, b)) - this.south;
    this.stripsPerDegree = Math.min(MAX_STRIPS, lats.length / EDGES_PER_STRIP) / (heightDeg || 1);
    this.parts = parts.map((rings) => {
      // Longitudes count from a corner, so that a polygon may cross the antimeridian.
      const [[[homeLon]]] = rings;
      const strips: Edge[][] = [];
      for (const ring of rings) {
        ring.forEach(([lon1, lat1], index) => {
          const [lon2, lat2] = ring[(index + 1) % ring.length];
          const edge: Edge = [wrapDegrees(lon1 - homeLon), lat1, wrapDegrees(lon2 - homeLon), lat2];
          const last = this.stripOf(Math.max(lat1, lat2));
          for (let strip = this.stripOf(Math.min(lat1, lat2)); strip <= last; strip++)
            (strips[strip] ??= []).push(edge);
        });
      }
      return { homeLon, strips };
    });
  }

  /** A point is inside where a ray from it to the east crosses an odd number of edges, which leaves out the holes. */
  contains(lon: number, lat: number): boolean {
    const strip = this.stripOf(lat);
    return this.parts.some(({ homeLon, strips }) => {
      const east = wrapDegrees(lon - homeLon);
      let isInside = false;
      for (const [lon1, lat1, lon2, lat2] of strips[strip] ?? []) {
        const isCrossed = lat1 > lat !== lat2 > lat && east < lon1 + ((lat - lat1) * (lon2 - lon1)) / (lat2 - lat1);
        if (isCrossed) isInside = !isInside;
      }
      return isInside;
    });
  }

  private stripOf(lat: number): number {
    return Math.floor((lat - this.south) * this.stripsPerDegree);
  }
}
