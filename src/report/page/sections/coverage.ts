import type { Coverage } from "../../../analysis/description/result.js";
import { grouped } from "../../../domain/grouped.js";
import { metricNamed } from "../../../domain/metrics.js";
import { fixed, interval, NO_VALUE, subjectName, withUnit } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, figure, label, type Section, table } from "../blocks.js";
import { whyNoRoute } from "../gaps.js";
import { busiestFirst } from "../subjects.js";

function partName({ scope, band, operator }: Coverage): string {
  if (scope === "overall") return "Whole route";
  if (scope === "band") return `${band} m`;
  return operator === null ? "No operator" : `Operator ${operator}`;
}

/** A table with no interval at all keeps no room for one, which would push each share under the heading to its left. */
function share(row: Coverage | undefined, hasIntervals: boolean): Content {
  if (!row) return NO_VALUE;
  if (!hasIntervals) return fixed(row.share_pct, 1);
  const range = interval(row.low_pct, row.high_pct, (value) => fixed(value, 1));
  return markup`${fixed(row.share_pct, 1)}<small class="beside">${range}</small>`;
}

/** Tabulates one metric of one technology, with a row for each part of the route and a column for each threshold. */
function metricTable(rows: Coverage[]): Content {
  const { unit } = metricNamed(rows[0].metric);
  const parts = [...grouped(rows, ({ scope, band, operator }) => JSON.stringify([scope, band, operator])).values()];
  const hasIntervals = rows.some(({ low_pct: low }) => low !== null);
  const columns = Array.from(
    grouped(rows, ({ threshold }) => threshold),
    ([threshold, [{ condition }]]) =>
      figure(
        `${condition === "below" ? "Below" : "At least"} ${withUnit(String(threshold), unit)}`,
        (part: Coverage[]) =>
          share(
            part.find((row) => row.threshold === threshold),
            hasIntervals,
          ),
      ),
  );
  return table(
    parts,
    [
      label("Part", ([row]) => partName(row)),
      figure("km driven", ([row]) => fixed(row.km, row.km < 1 ? 2 : 1)),
      ...columns,
    ],
    `${subjectName(rows[0])}: share of the route (%)`,
  );
}

export function coverageSection(input: ReportInput): Section {
  const heading = { id: "coverage", title: "Coverage" };
  const { coverage, totals } = input.description;
  if (coverage.length === 0)
    return { ...heading, absent: whyNoRoute(input) ?? "no radio value was measured on the move" };

  // A band or an operator that is the whole route would only repeat it.
  const partsOf = (scope: Coverage["scope"]): number =>
    new Set(coverage.filter((row) => row.scope === scope).map(partName)).size;
  const isDivided = { overall: true, band: partsOf("band") > 1, operator: partsOf("operator") > 1 };
  const rows = coverage.filter(({ scope }) => isDivided[scope]);
  const body = markup`<p>The share of the distance driven on which each metric meets each threshold, with its
95&nbsp;% interval. It describes the roads that were driven, not the area around them.</p>
${Array.from(grouped(busiestFirst(rows, totals), subjectName).values(), metricTable)}
${aside("The intervals take squares of ground as their independent units. With fewer than five squares there is none.")}`;
  return { ...heading, body };
}
