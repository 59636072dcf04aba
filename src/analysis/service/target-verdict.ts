import { metricNamed } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import type { KpiName, Measured, TargetResult, TargetVerdict } from "./result.js";
import type { Target } from "./settings.js";

const MAX_OPERATORS_NAMED = 8;

export const KPI_WORDS: Record<KpiName, { label: string; unit: string; counts: string }> = {
  call_setup_success_pct: { label: "Calls set up", unit: "%", counts: "call attempts" },
  call_drop_pct: { label: "Calls dropped", unit: "%", counts: "connected calls" },
  call_setup_time_s: { label: "Mean setup time", unit: "s", counts: "timed setups" },
  handover_success_pct: { label: "Handovers completed", unit: "%", counts: "handovers" },
};

type Evidence = Measured & Pick<TargetResult, "total" | "km">;

/** The verdict follows from the published figures, so that a reader can check it. */
export function judge(target: Target, evidence: Evidence, operators: readonly string[]): TargetResult {
  const { name, kpi = null, metric = null, operator = null, tech = null } = target;
  const condition = metric || target.at_least !== undefined ? "at_least" : "at_most";
  const limit = (target.share_pct ?? target.at_least ?? target.at_most)!;
  const { value, low, high, total, km } = evidence;
  let verdict: TargetVerdict = "undecided";
  if (low !== null && high !== null) {
    if (condition === "at_least" ? low >= limit : high <= limit) verdict = "met";
    else if (condition === "at_least" ? high < limit : low > limit) verdict = "missed";
  }
  return {
    ...{ name, value, low, high, verdict, requirement: requirementOf(target) },
    ...{ condition, required: limit, unit: kpi ? KPI_WORDS[kpi].unit : "%", kpi, metric, operator, tech, total, km },
    reason: verdict === "undecided" ? whyUndecided(target, evidence, operators) : null,
  };
}

function requirementOf({ kpi, metric, at_least, at_most, share_pct, operator, tech, polygon }: Target): string {
  const { label, unit } = kpi ? KPI_WORDS[kpi] : metricNamed(metric!);
  const limit = at_least === undefined ? `at most ${at_most}` : `at least ${at_least}`;
  const rule = [label, limit, unit, metric && `on ${share_pct} % of the road`].filter(Boolean).join(" ");
  const limits = [operator, tech, polygon && "within its polygon"].filter(Boolean);
  return limits.length > 0 ? `${rule} (${limits.join(", ")})` : rule;
}

function whyUndecided(target: Target, { value, low }: Evidence, operators: readonly string[]): string {
  const { kpi, metric, operator, tech, polygon } = target;
  if (operator && !operators.includes(operator)) {
    const named = operators.toSorted(compareText).slice(0, MAX_OPERATORS_NAMED).join(", ");
    return `No log names the operator ${operator}. They name ${named || "none"}.`;
  }
  const subject = kpi ? KPI_WORDS[kpi].counts : `road with ${metricNamed(metric!).label}`;
  if (value === null) {
    const hint = polygon ? " A polygon's corners are [longitude, latitude]." : "";
    return `The logs hold no ${subject}${(operator ?? tech ?? polygon) ? " that it applies to" : ""}.${hint}`;
  }
  if (low === null) return `There are too few ${subject} for an interval.`;
  return `The interval takes in the limit: more ${kpi ? subject : "roads"} would narrow it.`;
}
