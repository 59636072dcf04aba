import { grouped } from "../../domain/grouped.js";
import { type Tech, TECHS } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { kilometres, percent } from "../description/figure.js";
import { CELL_M, shifted, SQUARE_M } from "../road/grid.js";
import { Keys } from "../sums/keys.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { type MetresInSquare, measureShare } from "./intervals.js";
import { radioMeans, RATED_VALUES, ratedBins, type RatedValue } from "./rated-bins.js";
import type { Measured, OperatorFigures } from "./result.js";

/** Operators are compared in patches of ground 2⁴ cells of the grid wide, which is 217 m. */
const PATCH_SHIFT = 4;
const PATCH_M = CELL_M * 2 ** PATCH_SHIFT;
const PATCH_TO_SQUARE_SHIFT = Math.round(Math.log2(SQUARE_M / PATCH_M));
/** An operator seen in fewer patches than this share of the best-covered one's, as in brief roaming, is left out. */
const MIN_SHARE_OF_PATCHES = 0.05;

/** What one operator gave in one patch: the metres that it was driven there, and its means. */
type OperatorInPatch = Record<RatedValue | "metres", number>;

/** A patch that all the compared operators drove, with what each gave there. */
interface CommonPatch {
  square: number;
  weightM: number;
  byOperator: OperatorInPatch[];
}

/** What each operator gave in each patch. Bins that name no operator are left out. */
export const operators = tally({
  start: () => ({ sums: new Sums(["row", "column", "tech"], ["operator"]) }),

  count({ sums }, road, context) {
    const { operator } = road.texts;
    if (!operator) return;
    const rated = ratedBins(road, context);
    const [row, column] = [road.gridRow, road.gridColumn].map((cells) => shifted(cells, PATCH_SHIFT));
    const isRated = (bin: number): boolean => operator.codes[bin] >= 0 && !Number.isNaN(rated.level[bin]);
    const rows = sums.rowsOf(road.length, { row, column, tech: road.tech, operator }, isRated);
    sums.add("metres", rows, road.lengthM);
    for (const name of rated.measured) sums.average(name, rows, rated[name]);
  },

  describe: ({ sums }) => ({ service: { operators: compareOperators(sums) } }),
});

/** The operators side by side: over all technologies together, then in each that several of them have. */
function compareOperators(sums: Sums<"row" | "column" | "tech", "operator">): OperatorFigures[] {
  const keys = sums.keyColumns();
  if (keys.operator.values.length < 2) return [];
  const means = RATED_VALUES.map((name) => [name, sums.means(name)] as const);
  const metres = sums.column("metres");
  return [null, ...TECHS].flatMap((tech) => {
    const patches = new Keys(["row", "column"]);
    const patchOf = patches.rowsOf(
      sums.length,
      keys,
      (row) => metres[row] > 0 && (!tech || TECHS[keys.tech[row]] === tech),
    );
    const rowsByOperator = grouped(
      sums.rows((row) => patchOf[row] >= 0),
      (row) => keys.operator.values[keys.operator.codes[row]],
    );
    const all = [...rowsByOperator].map(([operator, rows]) => ({
      operator,
      rows: grouped(rows, (row) => patchOf[row]),
    }));
    const mostPatches = all.reduce((most, { rows }) => Math.max(most, rows.size), 0);
    const compared = all
      .filter(({ rows }) => rows.size >= MIN_SHARE_OF_PATCHES * mostPatches)
      .sort((a, b) => compareText(a.operator, b.operator));
    if (compared.length < 2) return [];

    const measuredIn = (rows: number[]): OperatorInPatch => {
      const own = { metres: rows.reduce((sum, row) => sum + metres[row], 0) } as OperatorInPatch;
      for (const [name, values] of means)
        own[name] = weightedMean(
          rows,
          (row) => values[row],
          (row) => metres[row],
        );
      return own;
    };
    const squares = new Keys(["row", "column"]);
    const common: CommonPatch[] = [];
    for (let patch = 0; patch < patches.length; patch++) {
      if (!compared.every(({ rows }) => rows.has(patch))) continue;
      const { row, column } = patches.keyOf(patch);
      const byOperator = compared.map(({ rows }) => measuredIn(rows.get(patch)!));
      const square = squares.rowOf({ row: row >> PATCH_TO_SQUARE_SHIFT, column: column >> PATCH_TO_SQUARE_SHIFT });
      common.push({ square, weightM: weightOf(byOperator), byOperator });
    }
    if (common.length === 0) return [];
    return compared.map(({ operator }, index) => ({ operator, tech, ...figuresOf(common, index, tech) }));
  });
}

/**
 * A patch weighs the same for every operator: the least that any of them drove in it. More than a diagonal must be
 * several passes, and counts as one side of the patch.
 */
function weightOf(byOperator: OperatorInPatch[]): number {
  const leastM = Math.min(...byOperator.map(({ metres }) => metres));
  return leastM > Math.SQRT2 * PATCH_M ? PATCH_M : leastM;
}

/** Items whose value is NaN are left out. */
function weightedMean<Item>(items: Item[], valueOf: (item: Item) => number, weightOf: (item: Item) => number): number {
  let [sum, weight] = [0, 0];
  for (const item of items) {
    if (Number.isNaN(valueOf(item))) continue;
    sum += valueOf(item) * weightOf(item);
    weight += weightOf(item);
  }
  return sum / weight;
}

/**
 * The patches in which a value was measured for every operator that has it anywhere. Many logs give quality in part.
 */
function measuredByAll(name: RatedValue, common: CommonPatch[]): CommonPatch[] {
  const has = ({ byOperator }: CommonPatch, index: number): boolean => !Number.isNaN(byOperator[index][name]);
  const holders = [...common[0].byOperator.keys()].filter((index) => common.some((patch) => has(patch, index)));
  return holders.length === 0 ? [] : common.filter((patch) => holders.every((index) => has(patch, index)));
}

function shareWithout(fault: "weak" | "bad", patches: CommonPatch[], index: number): Measured {
  const bySquare = new Map<number, MetresInSquare>();
  for (const { square, weightM, byOperator } of patches) {
    if (Number.isNaN(byOperator[index][fault])) continue;
    const [goodM, testedM] = bySquare.get(square) ?? [0, 0];
    bySquare.set(square, [goodM + weightM * (1 - byOperator[index][fault]), testedM + weightM]);
  }
  return measureShare([...bySquare.values()]);
}

const lengthKm = (patches: CommonPatch[]): number => kilometres(patches.reduce((sum, { weightM }) => sum + weightM, 0));

function meanOver(patches: CommonPatch[], valueOf: (byOperator: OperatorInPatch[]) => number): number {
  return weightedMean(
    patches,
    ({ byOperator }) => valueOf(byOperator),
    ({ weightM }) => weightM,
  );
}

function figuresOf(
  common: CommonPatch[],
  index: number,
  tech: Tech | null,
): Omit<OperatorFigures, "operator" | "tech"> {
  const strongestShare = (byOperator: OperatorInPatch[]): number => {
    const top = Math.max(...byOperator.map(({ level }) => level));
    return byOperator[index].level < top ? 0 : 1 / byOperator.filter(({ level }) => level === top).length;
  };
  const withQuality = measuredByAll("bad", common);
  const [level, quality] = [shareWithout("weak", common, index), shareWithout("bad", withQuality, index)];
  return {
    km: lengthKm(common),
    quality_km: quality.value === null ? 0 : lengthKm(withQuality),
    ...(tech
      ? radioMeans(tech, (name) => meanOver(measuredByAll(name, common), (byOperator) => byOperator[index][name]))
      : { level_dbm: null, quality_metric: null, quality: null }),
    ...{ good_level_pct: level.value, good_level_low_pct: level.low, good_level_high_pct: level.high },
    ...{ good_quality_pct: quality.value, good_quality_low_pct: quality.low, good_quality_high_pct: quality.high },
    strongest_pct: tech && percent(meanOver(common, strongestShare)),
  };
}
