import { bandNames, intervalOf } from "../../domain/bands.js";
import { type Metric, METRICS, TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import type { AnalysisSettings } from "../settings.js";
import { SquareRatio } from "./square-ratio.js";
import { kilometres, percent } from "./figure.js";
import { type BinnedBatch, TechBandGroups } from "./binned-batch.js";
import { GroupedSums, type SumsData, type SumsState } from "./grouped-sums.js";
import { TextNumbering } from "./text-numbering.js";
import type { Coverage } from "./result.js";

export interface CoverageData<Sums = SumsData> {
  /** Metres of road in each class of each metric, by square, group and operator. */
  sums: Sums;
  operators: string[];
}

/** A part of one technology's route, and its rows of `sums`: one for each square. */
type Part = Pick<Coverage, "scope" | "band" | "operator"> & { sums: GroupedSums; rows: number[] };

const classColumn = (metric: Metric, index: number): string => `${metric.name}/${index}`;

/** How much of the route meets each threshold, for one log or for many. */
export class CoverageSums {
  private readonly sums = new GroupedSums();
  private readonly operators = new TextNumbering();

  constructor(private readonly settings: AnalysisSettings) {}

  add({ bins, square, group }: BinnedBatch): void {
    const operator = this.operators.encode(bins.texts.operator, bins.length);
    const rows = new Int32Array(bins.length);
    for (let bin = 0; bin < bins.length; bin++) rows[bin] = this.sums.rowOf(square[bin], group[bin], operator[bin]);
    for (const metric of METRICS) {
      const values = bins.numbers[metric.name];
      if (!values) continue;
      const { edges } = this.settings.classes[metric.name];
      addLengths(classMetres(this.sums, metric, edges), rows, values, edges, bins.lengthM);
    }
  }

  merge({ sums, operators }: CoverageData): void {
    const numbers = this.operators.numbersOf(operators);
    this.sums.merge(sums, (square, group, operator) => this.sums.rowOf(square, group, numbers[operator + 1]));
  }

  toData(): CoverageData {
    return { sums: this.sums.toData(), operators: this.operators.values };
  }

  snapshot(): CoverageData<SumsState> {
    return { sums: this.sums.snapshot(), operators: [...this.operators.values] };
  }

  restore({ sums, operators }: CoverageData<SumsState>): void {
    this.sums.restore(sums);
    this.operators.numbersOf(operators);
  }

  coverage(): Coverage[] {
    const partsByTech = this.parts();
    const measured = METRICS.filter((metric) => this.sums.has(classColumn(metric, 0)));
    return TECHS.flatMap((tech, index) =>
      measured.flatMap((metric) => {
        const { edges } = this.settings.classes[metric.name];
        return edges.flatMap((_, edge) =>
          partsByTech[index].flatMap((part) => coverageOf(part, metric, edges, edge).map((row) => ({ tech, ...row }))),
        );
      }),
    );
  }

  /** Lists each technology's parts: the whole route, then its bands, then its operators by name. */
  private parts(): Part[][] {
    const groups = new TechBandGroups(this.settings);
    const data = this.sums.toData();
    const sums = new GroupedSums();
    const labels: Omit<Part, "sums" | "rows">[] = [{ scope: "overall", band: null, operator: null }];
    const regroup = (labelOf: (group: number, operator: number) => number): unknown =>
      sums.merge(data, (square, group, operator) => sums.rowOf(square, groups.techOf(group), labelOf(group, operator)));

    regroup(() => 0);
    for (const band of bandNames(this.settings.bands_m)) labels.push({ scope: "band", band, operator: null });
    regroup((group) => 1 + groups.bandOf(group));
    const operators = [...this.operators.values.toSorted(compareText), null];
    const labelOf = new Map(operators.map((operator, index) => [operator, labels.length + index]));
    for (const operator of operators) labels.push({ scope: "operator", band: null, operator });
    regroup((_, operator) => labelOf.get(this.operators.textOf(operator))!);

    const parts = TECHS.map(() => labels.map((label): Part => ({ ...label, sums, rows: [] })));
    for (let row = 0; row < sums.length; row++) parts[sums.keys[3 * row + 1]]?.[sums.keys[3 * row + 2]].rows.push(row);
    return parts;
  }
}

function classMetres(sums: GroupedSums, metric: Metric, edges: number[]): Float64Array[] {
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
  { sums, rows, ...label }: Part,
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
