import type { TargetResult, TargetVerdict } from "../../../analysis/service/result.js";
import { counted, fixed, listed, NO_VALUE, withUnit } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { figure, folded, label, prose, type Section, table } from "../blocks.js";
import { rangeText } from "../service-words.js";

const TARGETS_UNFOLDED = 6;
const WORST_FIRST: TargetVerdict[] = ["missed", "undecided", "met"];

/** Takes two decimals where one would round a figure onto its limit, and so hide the reason for the verdict. */
export function decimalsOf({ value, low, high, required }: TargetResult): number {
  return [value, low, high].some(
    (figure) => figure !== null && figure !== required && Math.abs(figure - required) < 0.1,
  )
    ? 2
    : 1;
}

function basisText({ kpi, km, total }: TargetResult): string {
  if (total === null) return withUnit(fixed(km, 1), "km");
  return counted(total, kpi === "handover_success_pct" ? "handover" : "call");
}

export function measuredText(target: TargetResult): string {
  return withUnit(fixed(target.value, decimalsOf(target)), target.unit);
}

function targetsTable(targets: TargetResult[]): Content {
  return table(targets, [
    label("Target", (target) => target.name),
    prose("Requires", (target) => [target.requirement, target.low === null && markup`<small>${target.reason}</small>`]),
    figure("Measured", measuredText),
    figure("95\u00a0%\u00a0interval", (target) => rangeText(target, decimalsOf(target)) || NO_VALUE),
    figure("Over", basisText),
    label("Verdict", ({ verdict }) => markup`<b class="verdict ${verdict}">${verdict}</b>`),
  ]);
}

export function targetsSection({ description: { service } }: ReportInput): Section {
  if (service.targets.length === 0) return { id: "targets", title: "Targets", absent: "the pipeline file sets none" };
  const groups = WORST_FIRST.map((verdict) => service.targets.filter((target) => target.verdict === verdict));
  const counts = groups.flatMap((group) => (group.length > 0 ? `${group.length} ${group[0].verdict}` : []));
  const [shown, rest] = [groups.flat().slice(0, TARGETS_UNFOLDED), groups.flat().slice(TARGETS_UNFOLDED)];
  const body = markup`${targetsTable(shown)}${rest.length > 0 && folded(`${rest.length} more`, targetsTable(rest), { print: true })}
<p class="aside">A target is met or missed only where its whole interval lies on that side of the limit.</p>`;
  return { id: "targets", title: `Targets: ${listed(counts)}`, body };
}
