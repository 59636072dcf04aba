import type { DiagnosisRate, SignatureRate, SiteNearLine } from "../../../analysis/description/result.js";
import { capitalised, fixed, interval } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, figure, folded, label, leftOut, part, prose, type Section, table } from "../blocks.js";
import { CLASS_WORDS } from "../class-words.js";
import { whyNoDiagnosis } from "../gaps.js";

const COMPARISON_WORDS: Record<DiagnosisRate["comparison"], string> = {
  higher_in_zone: "higher in the zone",
  lower_in_zone: "lower in the zone",
  no_detectable_difference: "no detectable difference",
  insufficient_data: "too little data",
};

function rate({ rate_pct, low_pct, high_pct, bins, tested_bins }: SignatureRate): Content {
  const range = low_pct !== null && markup`<small>${interval(low_pct, high_pct, (value) => fixed(value, 1))}</small>`;
  return markup`${fixed(rate_pct, 1)}${range}<small>${fixed(bins)} of ${fixed(tested_bins)}</small>`;
}

function classes(rates: DiagnosisRate[]): Content {
  const name = (row: DiagnosisRate): string => capitalised(CLASS_WORDS[row.class]);
  const inZone = new Set(rates.filter(({ zone }) => zone.tested_bins > 0).map(({ tech }) => tech));
  return [
    markup`<p>Each bin is classed by its level and quality. The same signature outside the zone is the control:
no line is near there, so only an excess over it needs explaining. The two areas differ in other ways too, so an excess
does not by itself point to the lines.</p>`,
    table(
      rates.filter(({ tech }) => inZone.has(tech)),
      [
        label("Technology", (row) => row.tech),
        prose("Class", (row) => markup`<b>${name(row)}</b><small>${row.signature}</small>`),
        figure("In the zone (%)", (row) => rate(row.zone)),
        figure("Outside it (%)", (row) => rate(row.outside)),
        label("Comparison", (row) => COMPARISON_WORDS[row.comparison]),
      ],
    ),
    aside("Each rate has its 95\u00a0% interval, and the bins that show the signature out of those that could."),
  ];
}

function sites(rows: SiteNearLine[]): Content {
  const list = table(rows, [
    label("Site", (row) => row.site),
    label("Cells", (row) => row.cells.join(", ")),
    label("Line", (row) => row.line_name ?? row.line_id),
    figure("To the line (m)", (row) => fixed(row.distance_m)),
    label("Nearest tower", (row) => row.tower_id),
    figure("To the tower (m)", (row) => fixed(row.tower_distance_m)),
  ]);
  return rows.length > 20 ? folded(`${fixed(rows.length)} sites`, list) : list;
}

export function diagnosisSection(input: ReportInput): Section {
  const heading = { id: "diagnosis", title: "Diagnosis" };
  const { description, context } = input;
  const { diagnosis, sites_near_lines: near } = description;
  const noClasses = whyNoDiagnosis(input);
  if (noClasses && near.length === 0) return { ...heading, absent: noClasses };

  const noSites =
    context.sites.sectors.length === 0 ? "no table of sites was given" : near.length === 0 && "there are none";
  const body = markup`${noClasses ? leftOut("Classes", noClasses) : classes(diagnosis)}
${part(`Sites within ${context.settings.zone_m} m of a line`, noSites, () => sites(near))}`;
  return { ...heading, body };
}
