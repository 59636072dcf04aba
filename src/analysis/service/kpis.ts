import { nullLast } from "../../domain/order.js";
import { figure, percent } from "../description/figure.js";
import { tQuantile } from "../statistics/distributions.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { exactInterval, TAIL } from "./intervals.js";
import { type Kpi, KPI_NAMES, type KpiName, type Measured } from "./result.js";
import { servedTrials } from "./serving.js";
import { locatingEventOf, type Trial } from "./trials.js";

/** With this many of either outcome, the normal interval is within 0.05 points of the exact one. */
const MANY = 1000;

/** What one indicator has counted in one scope. `sum` and `squares` are of 0s and 1s for a rate, else of seconds. */
type KpiCounts = Record<"total" | "sum" | "squares" | "cutOff" | "unmatched", number>;

/** Reads the counts of a row to which `countsOf` were added. A row of -1 has none. */
export function countsAt(sums: Pick<Sums, "column">, row: number): KpiCounts {
  const at = (name: keyof KpiCounts): number => sums.column(name)[row] ?? 0;
  return {
    total: at("total"),
    sum: at("sum"),
    squares: at("squares"),
    cutOff: at("cutOff"),
    unmatched: at("unmatched"),
  };
}

/** What a trial adds to an indicator; undefined where it has no bearing on it. */
export function countsOf(kpi: KpiName, { of, outcome, start, end }: Trial): Record<string, number> | undefined {
  const observed = (value: number): Record<string, number> => ({ total: 1, sum: value, squares: value * value });
  if (kpi === "call_setup_time_s") {
    return of === "setup" && outcome === "success" && end !== start
      ? observed((end.time - start.time) / 1000)
      : undefined;
  }
  if (of !== { call_setup_success_pct: "setup", call_drop_pct: "call", handover_success_pct: "handover" }[kpi]) return;
  if (outcome === "cut_off") return { cutOff: 1 };
  if (outcome === "unmatched") return { unmatched: 1 };
  return observed(Number(outcome === (kpi === "call_drop_pct" ? "failure" : "success")));
}

/** A rate has the exact binomial interval, and the mean time has Student's. */
export function measure(kpi: KpiName, { total, sum, squares }: KpiCounts): Measured {
  if (total === 0) return { value: null, low: null, high: null };
  const mean = sum / total;
  const isRate = kpi !== "call_setup_time_s";
  if (isRate && Math.min(sum, total - sum) < MANY) {
    const { low, high } = exactInterval(sum, total);
    return { value: percent(mean), low: percent(low), high: percent(high) };
  }
  const variance = Math.max(0, squares - sum * mean) / (total - 1);
  const half = total > 1 ? tQuantile(1 - TAIL, Math.min(total - 1, MANY)) * Math.sqrt(variance / total) : NaN;
  const publish = (value: number): number | null => (isRate ? percent(value) : figure(value, 3));
  return { value: publish(mean), low: publish(Math.max(0, mean - half)), high: publish(mean + half) };
}

const SCOPES: Kpi["scope"][] = ["all", "operator", "zone", "outside"];
const [ALL, OPERATOR, ZONE, OUTSIDE] = SCOPES.keys();

/** The counts of each indicator in each scope. */
export const kpis = tally({
  start() {
    const sums = new Sums(["scope", "kpi"], ["operator"], { exact: true });
    for (const kpi of KPI_NAMES.keys()) sums.rowOf({ scope: ALL, kpi, operator: null });
    return { sums };
  },

  count({ sums }, road, context) {
    for (const trial of servedTrials(road, context)) {
      const { lon, distance_m: distanceM } = locatingEventOf(trial);
      const scopes = [ALL, OPERATOR];
      if (lon !== null && context.network.lines.length > 0) {
        scopes.push(distanceM !== null && distanceM < context.settings.zone_m ? ZONE : OUTSIDE);
      }
      KPI_NAMES.forEach((name, kpi) => {
        const counts = countsOf(name, trial);
        for (const scope of counts ? scopes : []) {
          sums.addAt({ scope, kpi, operator: scope === OPERATOR ? trial.atStart.operator : null }, counts!);
        }
      });
    }
  },

  describe({ sums }) {
    const all = sums.rows().map((row) => ({ ...sums.keyOf(row), counts: countsAt(sums, row) }));
    const namesOperators = all.some(({ operator }) => operator !== null);
    const rows = all
      .filter(({ scope }) => scope !== OPERATOR || namesOperators)
      .sort((a, b) => a.scope - b.scope || nullLast(a.operator, b.operator) || a.kpi - b.kpi)
      .map(({ scope, operator, kpi: index, counts }): Kpi => {
        const [kpi, { total, sum, cutOff, unmatched }] = [KPI_NAMES[index], counts];
        const count = kpi === "call_setup_time_s" ? null : sum;
        return {
          scope: SCOPES[scope],
          operator,
          kpi,
          ...measure(kpi, counts),
          count,
          total,
          cut_off: cutOff,
          unmatched,
        };
      });
    return { service: { kpis: rows } };
  },
});
