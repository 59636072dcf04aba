import Flatbush from "flatbush";
import type { Road } from "../../domain/road.js";
import { round } from "../../domain/round.js";
import { chordM, distanceM, metresPerDegree, toEarthCentred, wrapDegrees } from "../../geo/ellipsoid.js";
import type { Network } from "../../geo/network.js";
import type { CandidatePoint } from "./drive-plan.js";
import type { DrivenArea } from "./driven-area.js";

/** Without roads, points are tried this far apart along each span. */
const STEP_M = 100;
/** Of a national network, only this many spans are tried: those nearest to the drives. */
const MAX_SPANS = 20_000;

type Point = Pick<CandidatePoint, "lon" | "lat">;
type DistanceOf = (point: Point) => number | null;

/** Gives the distance from a point to the nearest of the route; null where there is no route. */
export function distanceToRoute(route: DrivenArea["route"]): DistanceOf {
  if (route.length === 0) return () => null;
  const [origin] = route;
  const { east, north } = metresPerDegree(origin.lat);
  const onPlane = ({ lon, lat }: Point): [number, number] => [wrapDegrees(lon - origin.lon) * east, lat * north];
  const index = new Flatbush(route.length);
  for (const point of route) index.add(...onPlane(point));
  index.finish();
  return (point) => {
    const nearest = route[index.neighbors(...onPlane(point), 1)[0]];
    return round(distanceM(point.lon, point.lat, nearest.lon, nearest.lat), 0);
  };
}

function candidateAt(
  network: Network,
  span: number,
  alongM: number,
  road: string | null,
  distanceOf: DistanceOf,
): CandidatePoint {
  const [lon, lat] = network.pointAt(span, alongM, 0).map((degrees) => round(degrees, 6));
  return { lon, lat, line_id: network.lines[network.lineOf[span]].id, road, distance_m: distanceOf({ lon, lat }) };
}

export function pointsAlongLines(network: Network, distanceOf: DistanceOf): CandidatePoint[] {
  const { lon, lat } = network.vertices;
  return [...network.spanLengthM.keys()]
    .filter((span) => network.spanLengthM[span] > 0)
    .map((span) => ({ span, awayM: (distanceOf({ lon: lon[span], lat: lat[span] }) ?? 0) - network.spanLengthM[span] }))
    .sort((a, b) => a.awayM - b.awayM)
    .slice(0, MAX_SPANS)
    .flatMap(({ span }) => {
      const lengthM = network.spanLengthM[span];
      const count = Math.ceil(lengthM / STEP_M);
      return Array.from({ length: count }, (_, step) =>
        candidateAt(network, span, (lengthM * step) / count, null, distanceOf),
      );
    });
}

/** Each point at which a road passes under a line. */
export function roadCrossings(network: Network, roads: readonly Road[], distanceOf: DistanceOf): CandidatePoint[] {
  const candidates: CandidatePoint[] = [];
  const ends = new Float64Array(6);
  for (const { name, lon, lat } of roads) {
    for (let from = 0; from + 1 < lon.length; from++) {
      toEarthCentred(lon[from], lat[from], ends, 0);
      toEarthCentred(lon[from + 1], lat[from + 1], ends, 3);
      for (const span of network.spansNear(lon[from], lat[from], chordM(ends, 0, ends, 3))) {
        const [leftM, nextLeftM] = [0, 3].map((at) => network.leftOfSpanM(span, ends, at));
        if (leftM < 0 === nextLeftM < 0) continue;
        const [alongM, nextAlongM] = [0, 3].map((at) => network.alongSpanM(span, ends, at));
        const crossingM = alongM + ((nextAlongM - alongM) * leftM) / (leftM - nextLeftM);
        // A metre of slack, so that a road right under a tower is not lost between two spans.
        if (crossingM < -1 || crossingM > network.spanLengthM[span] + 1) continue;
        candidates.push(candidateAt(network, span, crossingM, name, distanceOf));
      }
    }
  }
  return candidates;
}

/** Points that keep their distance from each other. */
export class SpacedPoints {
  private readonly byCube = new Map<string, Float64Array[]>();

  constructor(private readonly spacingM: number) {}

  add(point: Point): void {
    const xyz = earthCentred(point);
    const cube = this.cubeOf(xyz, 0, 0, 0);
    if (!this.byCube.has(cube)) this.byCube.set(cube, []);
    this.byCube.get(cube)!.push(xyz);
  }

  /** Adds, in their order, up to `count` of the candidates that are clear of all points so far, and returns those. */
  take(candidates: readonly CandidatePoint[], count: number): CandidatePoint[] {
    const taken: CandidatePoint[] = [];
    for (const candidate of candidates) {
      if (taken.length === count) break;
      if (!this.isClear(earthCentred(candidate))) continue;
      this.add(candidate);
      taken.push(candidate);
    }
    return taken;
  }

  private isClear(xyz: Float64Array): boolean {
    const steps = [0, -1, 1];
    const isNear = (other: Float64Array): boolean => chordM(xyz, 0, other, 0) < this.spacingM;
    return !steps.some((x) =>
      steps.some((y) => steps.some((z) => this.byCube.get(this.cubeOf(xyz, x, y, z))?.some(isNear))),
    );
  }

  private cubeOf(xyz: Float64Array, ...steps: number[]): string {
    return steps.map((step, axis) => Math.floor(xyz[axis] / this.spacingM) + step).join();
  }
}

function earthCentred({ lon, lat }: Point): Float64Array {
  const xyz = new Float64Array(3);
  toEarthCentred(lon, lat, xyz);
  return xyz;
}
