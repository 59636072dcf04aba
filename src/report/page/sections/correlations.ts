import type { Correlation } from "../../../analysis/inference/result.js";
import { grouped } from "../../../domain/grouped.js";
import { MECHANISMS } from "../../../domain/mechanisms.js";
import { fixed, interval, NO_VALUE, signed, subjectName } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, type Column, figure, label, type Section, table } from "../blocks.js";
import { whyNoLineNear } from "../gaps.js";

const AGAINST = new Map<string, string>([
  ["distance_m", "distance"],
  ["e_v_per_m", "E field"],
  ["b_ut", "B field"],
  ...MECHANISMS.map(({ name, label }): [string, string] => [`expected_${name}`, `expected from ${label}`]),
]);

function coefficient(row: Correlation | undefined): Content {
  if (!row) return NO_VALUE;
  const { estimate, low, high } = row;
  const isClear = low !== null && high !== null && (low > 0 || high < 0);
  const range = low !== null && markup`<small>${interval(low, high, (value) => signed(value, 2))}</small>`;
  return [isClear ? markup`<b>${signed(estimate, 2)}</b>` : signed(estimate, 2), range];
}

function column(heading: string, method: Correlation["method"], basis: Correlation["basis"]): Column<Correlation[]> {
  return figure(heading, (rows) => coefficient(rows.find((row) => row.method === method && row.basis === basis)));
}

export function correlationsSection(input: ReportInput): Section {
  const heading = { id: "correlations", title: "Correlations" };
  const { correlations } = input.inference;
  if (correlations.length === 0) {
    return { ...heading, absent: whyNoLineNear(input) ?? "too few samples near the lines vary in value and distance" };
  }
  const pairs = [...grouped(correlations, (row) => `${subjectName(row)} ${row.against}`).values()];
  const body = markup`<p>A correlation says that two things vary together, not that one causes the other. E and B both
fall with distance, so whatever goes with one goes with all three. <b>Net</b> figures take each stretch's own level out
first, and are the ones to read; raw figures also reflect where the lines happen to run.</p>
${table(pairs, [
  label("Metric", ([row]) => subjectName(row)),
  label("Against", ([row]) => AGAINST.get(row.against)),
  column("Pearson, net", "pearson", "net"),
  column("Spearman, net", "spearman", "net"),
  column("Pearson, raw", "pearson", "raw"),
  column("Spearman, raw", "spearman", "raw"),
  figure("Stretches", ([row]) => fixed(row.stretches)),
])}
${aside(`Each figure has its 95\u00a0% interval. Bold ones exclude zero, with no allowance for how many there are. An
expected change also falls with distance, so it can correlate with a metric while being far too small to matter.`)}`;
  return { ...heading, body };
}
