import { compareText } from "../../domain/order.js";
import type { AnalysisContext } from "../context.js";
import { figure, percent } from "../description/figure.js";
import { tQuantile } from "../statistics/distributions.js";
import { exactInterval, TAIL } from "./intervals.js";
import { type Kpi, KPI_NAMES, type KpiName, type Measured } from "./result.js";
import { locatingEventOf, type Trial } from "./trials.js";

/** With this many of either outcome, the normal interval is within 0.05 points of the exact one. */
const MANY = 1000;

/** What one indicator has counted in one scope. `sum` and `squares` are of 0s and 1s for a rate, else of seconds. */
export interface KpiCounts {
  total: number;
  sum: number;
  squares: number;
  cutOff: number;
  unmatched: number;
}

export const noCounts = (): KpiCounts => ({ total: 0, sum: 0, squares: 0, cutOff: 0, unmatched: 0 });

export function addCounts(counts: KpiCounts, more: KpiCounts): void {
  counts.total += more.total;
  counts.sum += more.sum;
  counts.squares += more.squares;
  counts.cutOff += more.cutOff;
  counts.unmatched += more.unmatched;
}

/** What a trial adds to an indicator; undefined where it has no bearing on it. */
export function countsOf(kpi: KpiName, { of, outcome, start, end }: Trial): KpiCounts | undefined {
  const observed = (value: number): KpiCounts => ({ ...noCounts(), total: 1, sum: value, squares: value * value });
  if (kpi === "call_setup_time_s") {
    return of === "setup" && outcome === "success" && end !== start
      ? observed((end.time - start.time) / 1000)
      : undefined;
  }
  if (of !== { call_setup_success_pct: "setup", call_drop_pct: "call", handover_success_pct: "handover" }[kpi]) return;
  if (outcome === "cut_off") return { ...noCounts(), cutOff: 1 };
  if (outcome === "unmatched") return { ...noCounts(), unmatched: 1 };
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

type Scope = Pick<Kpi, "scope" | "operator">;
export type KpiData = (Scope & { counts: KpiCounts[] })[];

const SCOPE_ORDER: Kpi["scope"][] = ["all", "operator", "zone", "outside"];

/** The counts of each indicator in each scope, for one log or for many. */
export class KpiSums {
  private readonly scopes = new Map<string, KpiData[number]>();

  constructor(private readonly context: AnalysisContext) {
    this.countsIn("all", null);
  }

  add(trial: Trial, operator: string | null): void {
    const scopes = [this.countsIn("all", null), this.countsIn("operator", operator)];
    const { lon, distance_m: distanceM } = locatingEventOf(trial);
    if (lon !== null && this.context.network.lines.length > 0) {
      scopes.push(
        this.countsIn(distanceM !== null && distanceM < this.context.settings.zone_m ? "zone" : "outside", null),
      );
    }
    KPI_NAMES.forEach((kpi, index) => {
      const more = countsOf(kpi, trial);
      if (more) for (const counts of scopes) addCounts(counts[index], more);
    });
  }

  merge(data: KpiData): void {
    for (const { scope, operator, counts } of data) {
      this.countsIn(scope, operator).forEach((own, index) => addCounts(own, counts[index]));
    }
  }

  toData(): KpiData {
    return structuredClone([...this.scopes.values()]);
  }

  kpis(): Kpi[] {
    const all = [...this.scopes.values()];
    const namesOperators = all.some(({ operator }) => operator !== null);
    const byOperator = (a: Scope, b: Scope): number =>
      Number(a.operator === null) - Number(b.operator === null) || compareText(a.operator ?? "", b.operator ?? "");
    return all
      .filter(({ scope }) => scope !== "operator" || namesOperators)
      .sort((a, b) => SCOPE_ORDER.indexOf(a.scope) - SCOPE_ORDER.indexOf(b.scope) || byOperator(a, b))
      .flatMap(({ scope, operator, counts }) =>
        KPI_NAMES.map((kpi, index): Kpi => {
          const { total, sum, cutOff, unmatched } = counts[index];
          const count = kpi === "call_setup_time_s" ? null : sum;
          return { scope, operator, kpi, ...measure(kpi, counts[index]), count, total, cut_off: cutOff, unmatched };
        }),
      )
      .filter(({ scope, total, cut_off: cutOff, unmatched }) => scope === "all" || total + cutOff + unmatched > 0);
  }

  private countsIn(scope: Kpi["scope"], operator: string | null): KpiCounts[] {
    const key = operator === null ? scope : `${scope} ${operator}`;
    if (!this.scopes.has(key)) this.scopes.set(key, { scope, operator, counts: KPI_NAMES.map(noCounts) });
    return this.scopes.get(key)!.counts;
  }
}
