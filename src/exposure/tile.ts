import { type Probe, SUM } from "../physics/fields/probe.js";
import type { Span } from "../physics/fields/span.js";
import { addSpans } from "./span-sum.js";

/** A tile has 4 by 4 nodes, at the Chebyshev points of each side, between which it interpolates by cubics. */
const INNER = Math.sin(Math.PI / 8);
const OUTER = Math.cos(Math.PI / 8);
const NODES = [-OUTER, -INNER, INNER, OUTER];
const ORDER = NODES.length;
/** A node stores only the sums before the horizontal E, which is negligible for a span far enough to be on the grid. */
const SUMS_PER_NODE = SUM.eX;

/** A span goes on a tile's grid if its wires are this many half-sides from the centre: its field is smooth there. */
const SEPARATION = 3.5;
/** Halving a tile smaller than this costs more than summing its near spans for each sample. */
const MIN_HALF_SIDE_M = 100;

/** A grid's largest error, as a share of the largest gross field that its own spans give at a node. */
const GRID_ERROR = 0.0015;
/** Beyond a line's end B is less smooth, and has nulls. */
const END_GRID_ERROR = 0.012;

const weightsX = new Float64Array(ORDER);
const weightsY = new Float64Array(ORDER);
const BLANK_NODES = Array.from({ length: ORDER * ORDER * SUMS_PER_NODE }, () => NaN);

/** What the tiles of one region share. */
export interface Tiling {
  /** The probe that computes the fields at the nodes, at antenna height. */
  probe: Probe;
  reachM: number;
  tiles: number;
}

/**
 * A square of the map, whose grid holds the field of every span but the `near` ones. A tile with near spans has four
 * quarters. Each starts from its parent's grid and adds the spans that are far for its smaller size, so the grids grow
 * finer towards a line.
 */
export class Tile {
  readonly near: Span[] = [];
  /** Estimates of how far the grid's E and B may be off. */
  readonly errorVPerM: number = NaN;
  readonly errorUt: number = NaN;
  private readonly nodes = BLANK_NODES.slice();
  private readonly quarters: (Tile | undefined)[] = [undefined, undefined, undefined, undefined];

  constructor(
    private readonly x: number,
    private readonly y: number,
    private readonly halfSideM: number,
    spans: readonly Span[],
    private readonly tiling: Tiling,
    readonly parent?: Tile,
  ) {
    const far: Span[] = [];
    for (const span of spans) {
      const isFar = span.distanceM(x, y) - span.wiring.halfWidthM >= SEPARATION * halfSideM;
      (isFar ? far : this.near).push(span);
    }
    const { nodes } = this;
    const { probe, reachM } = tiling;
    const { sums } = probe;
    let mostE = 0;
    let mostB = 0;
    for (let node = 0; node < ORDER * ORDER; node++) {
      probe.moveTo(x + halfSideM * NODES[node % ORDER], y + halfSideM * NODES[Math.floor(node / ORDER)]);
      addSpans(far, probe, reachM, 1);
      mostE = Math.max(mostE, sums[SUM.grossE]);
      mostB = Math.max(mostB, sums[SUM.grossB]);
      parent?.addGrid(probe);
      for (let held = 0; held < SUMS_PER_NODE; held++) nodes[node * SUMS_PER_NODE + held] = sums[held];
    }
    const hasEnd = spans.some((span) => span.isEnd);
    this.errorVPerM = (parent?.errorVPerM ?? 0) + GRID_ERROR * mostE;
    this.errorUt = (parent?.errorUt ?? 0) + (hasEnd ? END_GRID_ERROR : GRID_ERROR) * mostB;
    tiling.tiles++;
  }

  /** Finds the smallest tile that holds the probe, which must lie within this tile. */
  leafAt(probe: Probe): Tile {
    if (this.near.length === 0 || this.halfSideM < MIN_HALF_SIDE_M) return this;
    const quarter = (probe.x < this.x ? 0 : 1) + (probe.y < this.y ? 0 : 2);
    return (this.quarters[quarter] ?? this.layQuarter(quarter)).leafAt(probe);
  }

  /** Adds the grid's value to a probe. */
  addGrid({ x, y, sums }: Probe): void {
    const { nodes } = this;
    setWeights((x - this.x) / this.halfSideM, weightsX);
    setWeights((y - this.y) / this.halfSideM, weightsY);
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0; // prettier-ignore
    for (let row = 0, at = 0; row < ORDER; row++) {
      for (let column = 0; column < ORDER; column++, at += SUMS_PER_NODE) {
        const weight = weightsY[row] * weightsX[column];
        s0 += weight * nodes[at];
        s1 += weight * nodes[at + 1];
        s2 += weight * nodes[at + 2];
        s3 += weight * nodes[at + 3];
        s4 += weight * nodes[at + 4];
        s5 += weight * nodes[at + 5];
        s6 += weight * nodes[at + 6];
        s7 += weight * nodes[at + 7];
        s8 += weight * nodes[at + 8];
      }
    }
    sums[0] += s0;
    sums[1] += s1;
    sums[2] += s2;
    sums[3] += s3;
    sums[4] += s4;
    sums[5] += s5;
    sums[6] += s6;
    sums[7] += s7;
    sums[8] += s8;
  }

  private layQuarter(quarter: number): Tile {
    const halfSideM = this.halfSideM / 2;
    const x = this.x + (quarter % 2 === 0 ? -halfSideM : halfSideM);
    const y = this.y + (quarter < 2 ? -halfSideM : halfSideM);
    return (this.quarters[quarter] = new Tile(x, y, halfSideM, this.near, this.tiling, this));
  }
}

/** Lagrange's weights of the nodes at `u`, from -1 to 1. */
function setWeights(u: number, weights: Float64Array): void {
  const outer = (u * u - INNER * INNER) * (1 / (2 * OUTER * (OUTER * OUTER - INNER * INNER)));
  const inner = (u * u - OUTER * OUTER) * (1 / (2 * INNER * (INNER * INNER - OUTER * OUTER)));
  weights[0] = outer * (OUTER - u);
  weights[1] = inner * (INNER - u);
  weights[2] = inner * (INNER + u);
  weights[3] = outer * (OUTER + u);
}
