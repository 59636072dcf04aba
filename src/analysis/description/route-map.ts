import { METRICS } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { CELL_M, SQUARE_M, squareCentre } from "../road/grid.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { figure } from "./figure.js";
import type { RouteCells } from "./result.js";
import { Cells } from "./route-cells.js";

/** Cells are fine up to this many times the zone's reach from a line. */
const NEAR_ZONES = 2;

/** What the map draws: the route, and the spans around the squares in which it came within the search radius. */
export const routeMap = tally({
  start: () => ({ cells: new Cells(), nearLines: new Sums(["square"]) }),

  count({ cells, nearLines }, road, { settings }) {
    cells.fill(road, NEAR_ZONES * settings.zone_m);
    const distanceM = road.numbers.distance_m;
    if (distanceM) nearLines.rowsOf(road.length, road, (bin) => distanceM[bin] >= 0);
  },

  describe({ cells, nearLines }, { network, searchRadiusM }) {
    const near = new Set<number>();
    for (const square of nearLines.part("square")) {
      const { lon, lat } = squareCentre(square);
      // `spansNear` searches a box, so this takes in the whole square and a little more.
      for (const span of network.spansNear(lon, lat, searchRadiusM + 0.6 * SQUARE_M)) near.add(span);
    }
    const spans = [...near].sort((a, b) => a - b);
    const lines = [...new Set(spans.map((span) => network.lineOf[span]))];
    return { map: { lines, spans, cells: publishCells(cells), links: linkedPairs(cells) } };
  },
});

function publishCells({ sums, lon, lat }: Cells): RouteCells {
  const counts = (name: string): number[] => Array.from(sums.column(name).subarray(0, sums.length));
  const means = (name: string, decimals: number): (number | null)[] =>
    Array.from(sums.means(name), (mean) => figure(mean, decimals));
  const metrics = METRICS.filter(({ name }) => sums.has(name)).map(({ name }) => [name, means(name, 1)] as const);
  return {
    length: sums.length,
    lon: lon.map((degrees) => round(degrees, 6)),
    lat: lat.map((degrees) => round(degrees, 6)),
    size_m: Array.from(sums.part("shift"), (shift) => Math.round(CELL_M * (1 << shift))),
    samples: counts("samples"),
    bins: counts("bins"),
    distance_m: means("distance_m", 0),
    e_v_per_m: means("e_v_per_m", 2),
    b_ut: means("b_ut", 4),
    metrics: Object.fromEntries(metrics.filter(([, values]) => values.some((value) => value !== null))),
  };
}

/** Lists each pair of linked cells once, flattened as [from, to, from, to, …]. */
function linkedPairs({ before, after }: Cells): number[] {
  const pairs: number[] = [];
  for (let cell = 0; cell < before.length; cell++) {
    const [from, to] = [before[cell], after[cell]];
    if (from >= 0 && !(from < cell && before[from] === cell)) pairs.push(from, cell);
    if (to >= 0 && to !== from && before[to] !== cell && !(to < cell && after[to] === cell)) pairs.push(cell, to);
  }
  return pairs;
}
