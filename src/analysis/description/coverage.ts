import { bandNames, intervalOf } from "../../domain/bands.js";
import { grouped } from "../../domain/grouped.js";
import { type Metric, METRICS, TECHS } from "../../domain/metrics.js";
import { nullLast } from "../../domain/order.js";
import type { AnalysisSettings } from "../settings.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { kilometres, percent } from "./figure.js";
import type { Coverage } from "./result.js";
import { SquareRatio } from "./square-ratio.js";

type Metres = Sums<"square" | "tech" | "band", "operator">;
type Columns = Pick<Sums, "column">;

/** A part of one technology's route, and its rows of `sums`: one for each square. */
type Part = Pick<Coverage, "scope" | "band" | "operator"> & { tech: number; sums: Columns; rows: number[] };

const newMetres = (): Metres => new Sums(["square", "tech", "band"], ["operator"]);
const classColumn = (metric: Metric, index: number): string => `${metric.name}/${index}`;

/** How much of the route meets each threshold. It sums the metres of road in each class of each metric. */
export const coverage = tally({
  start: () => ({ metres: newMetres() }),

  count({ metres }, road, { settings }) {
    const rows = metres.rowsOf(road.length, { ...road, operator: road.texts.operator });
    for (const metric of METRICS) {
      const values = road.numbers[metric.name];
      const { edges } = settings.classes[metric.name];
      if (values) addLengths(classMetres(metres, metric, edges), rows, values, edges, road.lengthM);
    }
  },

  describe({ metres }, { settings }) {
    const parts = partsOf(metres, settings);
    const measured = METRICS.filter((metric) => metres.has(classColumn(metric, 0)));
    const rows = TECHS.flatMap((tech, index) =>
      measured.flatMap((metric) => {
        const { edges } = settings.classes[metric.name];
        const own = parts.filter((part) => part.tech === index);
        return edges.flatMap((_, edge) =>
          own.flatMap((part) => coverageOf(part, metric, edges, edge).map((row) => ({ tech, ...row }))),
        );
      }),
    );
    return { coverage: rows };
  },
});

/** Lists the parts: each technology's whole route, then its bands, then its operators by name. */
function partsOf(metres: Metres, settings: AnalysisSettings): Part[] {
  const saved = metres.save(32);
  const bands = bandNames(settings.bands_m);
  const scoped = (scope: Part["scope"]): Part[] => {
    const sums = newMetres();
    const { band, operator } = saved.keys;
    const keys = { band: scope === "band" ? band : -1, operator: scope === "operator" ? operator : undefined };
    sums.merge(saved, { ...saved.keys, ...keys });
    const [techs, inBands, operators] = [sums.part("tech"), sums.part("band"), sums.part("operator")];
    return [...grouped(sums.rows(), (row) => `${techs[row]} ${inBands[row]} ${operators[row]}`).values()]
      .map((rows) => ({ rows, key: sums.keyOf(rows[0]) }))
      .sort(({ key: a }, { key: b }) => a.band - b.band || nullLast(a.operator, b.operator))
      .map(({ rows, key }) => ({
        tech: key.tech,
        scope,
        band: bands[key.band] ?? null,
        operator: key.operator,
        sums,
        rows,
      }));
  };
  return (["overall", "band", "operator"] as const).flatMap(scoped);
}

function classMetres(sums: Columns, metric: Metric, edges: number[]): Float64Array[] {
  return Array.from({ length: edges.length + 1 }, (_, index) => sums.column(classColumn(metric, index)));
}

function addLengths(
  metres: Float64Array[],
  rows: Int32Array,
  values: Float64Array,
  edges: number[],
  lengthM: Float64Array,
): void {
  for (let bin = 0; bin < rows.length; bin++) {
    if (!Number.isNaN(values[bin])) metres[intervalOf(values[bin], edges)][rows[bin]] += lengthM[bin];
  }
}

/** Gives the part's coverage as one row, or no row where the metric was not measured on it. */
function coverageOf(
  { tech, sums, rows, ...label }: Part,
  metric: Metric,
  edges: number[],
  edge: number,
): Omit<Coverage, "tech">[] {
  const metres = classMetres(sums, metric, edges);
  const ratio = new SquareRatio();
  for (const row of rows) {
    let belowM = 0;
    let aboveM = 0;
    for (let index = 0; index < metres.length; index++) {
      if (index <= edge) belowM += metres[index][row];
      else aboveM += metres[index][row];
    }
    ratio.add(metric.better === "higher" ? aboveM : belowM, belowM + aboveM);
  }
  if (ratio.squares === 0) return [];
  const { low, high } = ratio.shareInterval(1);
  return [
    {
      metric: metric.name,
      condition: metric.better === "higher" ? "at_least" : "below",
      threshold: edges[edge],
      ...label,
      km: kilometres(ratio.whole),
      blocks: ratio.squares,
      share_pct: percent(ratio.value)!,
      low_pct: percent(low),
      high_pct: percent(high),
    },
  ];
}
