import { linearSteps } from "../steps.js";

/** A rectangle of the plane, from `start` to `end` along x and from the centre line to `halfWidth` along y. */
export interface Hole {
  start: number;
  end: number;
  halfWidth: number;
}

/** A length of a cavity's edge: its middle, and the step along it with the cavity on the left. */
export interface EdgePiece {
  nodes: [number, number];
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** The half of a cavity on one side of its centre line, y = 0, as linear finite elements with their areas lumped. */
export interface CavityGrid {
  /** The width of the cells on the centre line. */
  centreCellWidth: number;
  /** Each node's position, and the area that it stands for. Those on the centre line come in rising order. */
  nodes: { x: number; y: number; area: number }[];
  /** Neighbouring nodes, with the width of the path between them over its length. */
  links: { from: number; to: number; weight: number }[];
  /** The edge around the outside and the hole, but not along the centre line. */
  edge: EdgePiece[];
}

/** About how many cells the half cavity has. The time to find its modes grows with the cube of this. */
const CELLS = 200;
const MIN_CELLS_ALONG = 16;
const MIN_CELLS_ACROSS = 4;

export function cavityGrid(length: number, halfWidth: number, hole?: Hole): CavityGrid {
  const even = Math.sqrt((CELLS * length) / halfWidth);
  const along = Math.min(CELLS / MIN_CELLS_ACROSS, Math.max(MIN_CELLS_ALONG, even));
  const xs = linesThrough(hole ? [0, hole.start, hole.end, length] : [0, length], length / along);
  const ys = linesThrough(hole ? [0, hole.halfWidth, halfWidth] : [0, halfWidth], (halfWidth * along) / CELLS);
  const isMetal = (column: number, row: number): boolean => {
    if (column < 0 || column >= xs.length - 1 || row >= ys.length - 1) return false;
    return !hole || xs[column] < hole.start || xs[column] >= hole.end || ys[row] >= hole.halfWidth;
  };

  const grid: CavityGrid = { centreCellWidth: ys[1], nodes: [], links: [], edge: [] };
  const numbers = new Map<number, number>();
  const nodeAt = (column: number, row: number): number => {
    const key = row * xs.length + column;
    if (!numbers.has(key)) numbers.set(key, grid.nodes.push({ x: xs[column], y: ys[row], area: 0 }) - 1);
    return numbers.get(key)!;
  };
  for (let row = 0; row < ys.length - 1; row++) {
    for (let column = 0; column < xs.length - 1; column++) {
      if (!isMetal(column, row)) continue;
      const area = (xs[column + 1] - xs[column]) * (ys[row + 1] - ys[row]);
      const corners = [
        nodeAt(column, row),
        nodeAt(column + 1, row),
        nodeAt(column + 1, row + 1),
        nodeAt(column, row + 1),
      ];
      const isOpen = [
        row > 0 && !isMetal(column, row - 1),
        !isMetal(column + 1, row),
        !isMetal(column, row + 1),
        !isMetal(column - 1, row),
      ];
      for (const [side, from] of corners.entries()) {
        const to = corners[(side + 1) % 4];
        const [a, b] = [grid.nodes[from], grid.nodes[to]];
        const [dx, dy] = [b.x - a.x, b.y - a.y];
        a.area += area / 4;
        grid.links.push({ from, to, weight: area / (2 * (dx * dx + dy * dy)) });
        if (isOpen[side]) grid.edge.push({ nodes: [from, to], x: a.x + dx / 2, y: a.y + dy / 2, dx, dy });
      }
    }
  }
  return grid;
}

function linesThrough(fixed: number[], step: number): number[] {
  const between = (to: number, at: number): number[] =>
    linearSteps(fixed[at], to, 1 + Math.max(1, Math.round((to - fixed[at]) / step))).slice(1);
  return [0, ...fixed.slice(1).flatMap(between)];
}
