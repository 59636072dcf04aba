import Flatbush from "flatbush";
import type { LineFacts, PowerLine } from "../domain/power-line.js";
import { type LineVertices, lineVerticesOf } from "./line-vertices.js";
import { chordM, MIN_METRES_PER_DEGREE, toEarthCentred, toLonLat, upAt, wrapDegrees } from "./ellipsoid.js";
import { RADIANS_PER_DEGREE } from "../physics/constants.js";

/** Nearer to a pole than this, a box takes in every longitude. */
const POLAR_LAT_DEG = 89;

/**
 * The overhead lines with their spatial index. A vertex is known by its index in `vertices`, and a span by the index of
 * its first vertex, so span s runs from vertex s to vertex s + 1. A line's last vertex starts no span.
 */
export class Network {
  readonly lines: readonly LineFacts[];
  /** The index of the line that each vertex belongs to. */
  readonly lineOf: Int32Array;
  /** Each vertex's distance from the start of its line. */
  readonly alongM: Float64Array;
  /** The length of the span that each vertex starts, or 0 for a line's last vertex. */
  readonly spanLengthM: Float64Array;
  /** Each vertex's earth-centred x, y and z in metres. */
  readonly xyz: Float64Array;
  /** Each span's two earth-centred unit vectors, along it and to its left: six numbers in all. */
  readonly axes: Float64Array;

  private readonly index: Flatbush | undefined;
  private readonly spanOfBox: number[] = [];
  private lineById: Map<string, number> | undefined;

  static of(lines: readonly PowerLine[]): Network {
    return new Network(lineVerticesOf(lines));
  }

  constructor(readonly vertices: LineVertices) {
    const { lines, firstVertex, lon, lat } = vertices;
    this.lines = lines;
    this.lineOf = new Int32Array(lon.length);
    this.alongM = new Float64Array(lon.length);
    this.spanLengthM = new Float64Array(lon.length);
    this.xyz = new Float64Array(3 * lon.length);
    this.axes = new Float64Array(6 * lon.length);
    for (let vertex = 0; vertex < lon.length; vertex++) toEarthCentred(lon[vertex], lat[vertex], this.xyz, 3 * vertex);
    for (let line = 0; line < lines.length; line++) {
      this.lineOf.fill(line, firstVertex[line], firstVertex[line + 1]);
      for (let span = firstVertex[line]; span < firstVertex[line + 1] - 1; span++) this.measureSpan(span);
    }
    if (this.spanOfBox.length > 0) this.index = this.buildIndex();
  }

  get spanCount(): number {
    return this.spanOfBox.length;
  }

  /** The index of the line with this id, or -1. */
  lineIndex(id: string): number {
    this.lineById ??= new Map(this.lines.map((line, index) => [line.id, index]));
    return this.lineById.get(id) ?? -1;
  }

  lineLengthM(line: number): number {
    return this.alongM[this.vertices.firstVertex[line + 1] - 1];
  }

  /** Names a tower as `LINE/N`, where N counts the line's towers from 1. */
  towerId(vertex: number): string {
    return `${this.lines[this.lineOf[vertex]].id}/${this.vertices.towerNumber[vertex]}`;
  }

  /** The vertex of the tower with this `towerId`, or -1. */
  towerIndex(id: string): number {
    const slash = id.lastIndexOf("/");
    const line = this.lineIndex(id.slice(0, slash));
    const number = Number(id.slice(slash + 1));
    if (slash < 0 || line < 0 || !(number >= 1)) return -1;
    const vertex = this.vertices.towerNumber.indexOf(number, this.vertices.firstVertex[line]);
    return vertex >= 0 && this.lineOf[vertex] === line ? vertex : -1;
  }

  /** Every span within `radiusM` of a point, and some a little farther, in rising order. */
  spansNear(lon: number, lat: number, radiusM: number): number[] {
    if (!this.index) return [];
    const halfLat = radiusM / MIN_METRES_PER_DEGREE;
    const farthestLat = Math.abs(lat) + halfLat;
    const halfLon = farthestLat > POLAR_LAT_DEG ? 540 : halfLat / Math.cos(farthestLat * RADIANS_PER_DEGREE);
    const boxes = new Set<number>();
    for (const centre of [lon, lon - 360, lon + 360]) {
      if (centre + halfLon < this.index.minX || centre - halfLon > this.index.maxX) continue;
      for (const box of this.index.search(centre - halfLon, lat - halfLat, centre + halfLon, lat + halfLat))
        boxes.add(box);
    }
    return Array.from(boxes, (box) => this.spanOfBox[box]).sort((a, b) => a - b);
  }

  /** How far along a span's axis, from its first tower, the earth-centred point at `point[at]` lies. */
  alongSpanM(span: number, point: Float64Array, at: number): number {
    return this.project(span, 6 * span, point, at);
  }

  /** How far to the left of a span's axis the earth-centred point at `point[at]` lies. */
  leftOfSpanM(span: number, point: Float64Array, at: number): number {
    return this.project(span, 6 * span + 3, point, at);
  }

  /** The distance from the earth-centred point at `point[at]` to the nearest point of a span. */
  distanceToSpanM(span: number, point: Float64Array, at: number): number {
    const alongM = this.alongSpanM(span, point, at);
    if (alongM <= 0) return chordM(point, at, this.xyz, 3 * span);
    if (alongM >= this.spanLengthM[span]) return chordM(point, at, this.xyz, 3 * span + 3);
    return Math.abs(this.leftOfSpanM(span, point, at));
  }

  /** Gives the longitude and latitude of the point `alongM` along a span and `leftM` to its left. */
  pointAt(span: number, alongM: number, leftM: number): [number, number] {
    const { xyz, axes } = this;
    const coordinate = (axis: number): number =>
      xyz[3 * span + axis] + alongM * axes[6 * span + axis] + leftM * axes[6 * span + 3 + axis];
    return toLonLat(coordinate(0), coordinate(1), coordinate(2));
  }

  private project(span: number, axis: number, point: Float64Array, at: number): number {
    const { xyz, axes } = this;
    return (
      (point[at] - xyz[3 * span]) * axes[axis] +
      (point[at + 1] - xyz[3 * span + 1]) * axes[axis + 1] +
      (point[at + 2] - xyz[3 * span + 2]) * axes[axis + 2]
    );
  }

  private measureSpan(span: number): void {
    const { xyz, axes } = this;
    const start = 3 * span;
    const lengthM = chordM(xyz, start, xyz, start + 3);
    for (let axis = 0; axis < 3; axis++) axes[6 * span + axis] = (xyz[start + 3 + axis] - xyz[start + axis]) / lengthM;
    const up = upAt(xyz[start] + xyz[start + 3], xyz[start + 1] + xyz[start + 4], xyz[start + 2] + xyz[start + 5]);
    const leftX = up[1] * axes[6 * span + 2] - up[2] * axes[6 * span + 1];
    const leftY = up[2] * axes[6 * span] - up[0] * axes[6 * span + 2];
    const leftZ = up[0] * axes[6 * span + 1] - up[1] * axes[6 * span];
    const norm = Math.sqrt(leftX * leftX + leftY * leftY + leftZ * leftZ);
    axes[6 * span + 3] = leftX / norm;
    axes[6 * span + 4] = leftY / norm;
    axes[6 * span + 5] = leftZ / norm;
    this.spanLengthM[span] = lengthM;
    this.alongM[span + 1] = this.alongM[span] + lengthM;
    this.spanOfBox.push(span);
  }

  /** A span across the antimeridian gets a box that runs past ±180°, where `spansNear` also looks. */
  private buildIndex(): Flatbush {
    const { lon, lat } = this.vertices;
    const index = new Flatbush(this.spanOfBox.length);
    for (const span of this.spanOfBox) {
      const endLon = lon[span] + wrapDegrees(lon[span + 1] - lon[span]);
      // A geodesic bows towards the pole, by less than this.
      const bowDeg = (this.spanLengthM[span] * Math.abs(endLon - lon[span])) / 360 / MIN_METRES_PER_DEGREE;
      const south = Math.min(lat[span], lat[span + 1]) - bowDeg;
      const north = Math.max(lat[span], lat[span + 1]) + bowDeg;
      index.add(Math.min(lon[span], endLon), south, Math.max(lon[span], endLon), north);
    }
    index.finish();
    return index;
  }
}
