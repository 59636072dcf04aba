import type { Inference, Reach, Subject, Tested } from "../../../analysis/inference/result.js";
import { metricNamed } from "../../../domain/metrics.js";
import { forestChart } from "../../charts/forest.js";
import { counted, fixed, pValue, subjectName, VERDICT_WORDS } from "../../format.js";
import { type Content, markup } from "../../markup.js";
import { chart, type Column, figure, folded, gallery, label, stack, table } from "../blocks.js";
import { about, change, changeInterval, verdictTag } from "../subjects.js";

const comparisonName = (row: Reach): string =>
  `0-${row.zone_m} m against ${row.reference_from_m}-${row.reference_to_m} m`;

function verdictCell({ verdict, adjusted_verdict: adjusted, basis }: Tested): Content {
  return [
    verdictTag(adjusted),
    verdict !== adjusted && markup`<small>${VERDICT_WORDS[verdict]} if tested alone</small>`,
    basis === "placebos" && markup`<small>at these places only</small>`,
  ];
}

/** Gives the columns that are common to the tables whose estimates were tested together. */
export function testedColumns(estimateHeading: string): Column<Tested>[] {
  return [
    label("Verdict", verdictCell),
    figure(estimateHeading, (row) => change(row, row.estimate)),
    figure("95\u00a0% interval", changeInterval),
    figure("Adjusted p", (row) => pValue(row.adjusted_p_value)),
    figure("Stretches", (row) => fixed(row.stretches)),
  ];
}

export function reachPart({ reach }: Inference, lead: Subject): Content {
  const rows = reach.filter(({ estimate }) => estimate !== null);
  const drawn = rows.filter(about(lead)).map((row) => {
    return {
      ...row,
      name: `${row.zone_m} vs ${row.reference_from_m}+ m`,
      estimate: row.estimate!,
      verdict: row.adjusted_verdict,
    };
  });
  const drawing = forestChart(drawn, metricNamed(lead.metric).change.unit);
  const guide = markup`<p>A loss that reaches into the reference hides itself. So the estimate is made again against
references that start farther out, and once with the zone widened to meet one. If these show more loss than the first
row, the loss is wider than the zone, or the lines run far from the masts.</p>`;
  return [
    gallery([
      stack(guide),
      chart(subjectName(lead), drawing, "Each row names the zone's reach and the reference's start."),
    ]),
    folded(
      `Every metric (${counted(rows.length, "row")})`,
      table(rows, [label("Metric", subjectName), label("Compared", comparisonName), ...testedColumns("Difference")]),
    ),
  ];
}

export function causePart({ headline, quality_effects: rows }: Inference): Content {
  return [
    markup`<p>A weaker signal lowers quality by itself. These figures take that part out, so what is still worse at equal
received level points to noise or interference. ${headline.cause_text}</p>`,
    table(rows, [label("Metric", subjectName), ...testedColumns("At equal level")]),
  ];
}
