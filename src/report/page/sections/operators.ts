import { shareText } from "../../../analysis/service/main-coverage.js";
import type { OperatorFigures } from "../../../analysis/service/result.js";
import { fixed, listed, NO_VALUE } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, markup } from "../../markup.js";
import { aside, figure, label, type Section, table } from "../blocks.js";
import { whyNoRoute } from "../gaps.js";
import { operatorNames, radioColumns, rangeText } from "../service-words.js";
import { thresholdsText } from "./weak-spots.js";

function share(value: number | null, low: number | null, high: number | null): Content {
  return value === null
    ? NO_VALUE
    : markup`${shareText(value)}<small class="beside">${rangeText({ low, high })}</small>`;
}

export function operatorsSection(input: ReportInput): Section {
  const heading = { id: "operators", title: "Operators side by side" };
  const { service } = input.description;
  const named = operatorNames(input);
  if (service.operators.length === 0) {
    const reason =
      named.length > 1
        ? "they have too little road in common"
        : `the logs name ${named.length === 1 ? "only one" : "none"}`;
    return { ...heading, absent: whyNoRoute(input) ?? reason };
  }

  // With one technology, the comparison over all of them says the same again.
  const techs = new Set(service.operators.flatMap(({ tech }) => tech ?? []));
  const hasOneTech = techs.size === 1 && input.description.totals.by_tech.length === 1;
  const rows = service.operators.filter(({ tech }) => tech !== null || !hasOneTech);
  const isFirstOfTech = (row: OperatorFigures): boolean => rows.find(({ tech }) => tech === row.tech) === row;
  const commonRoad = ({ tech, km }: OperatorFigures): Content => {
    const qualityKm = Math.max(...rows.filter((row) => row.tech === tech).map((row) => row.quality_km));
    return qualityKm > 0 && qualityKm < 0.95 * km ? `${fixed(km, 1)} (${fixed(qualityKm, 1)})` : fixed(km, 1);
  };
  const leftOut = named.filter((name) => !rows.some(({ operator }) => operator === name));
  const list = table(rows, [
    label("Technology", (row) => isFirstOfTech(row) && markup`<b>${row.tech ?? "All"}</b>`),
    figure("Common road (km)", (row) => isFirstOfTech(row) && commonRoad(row)),
    label("Operator", (row) => row.operator),
    figure("Level not weak (%)", (row) => share(row.good_level_pct, row.good_level_low_pct, row.good_level_high_pct)),
    figure("Quality not bad (%)", (row) =>
      share(row.good_quality_pct, row.good_quality_low_pct, row.good_quality_high_pct),
    ),
    ...radioColumns(rows),
    figure("Strongest on (%)", (row) => fixed(row.strongest_pct)),
  ]);
  const body = markup`<p>Only the roads that all of them drove, with each length counted once and alike for each. Quality is
compared where they all measured it, which is the length in brackets where that is less.</p>
${list}${aside([
    `Each share of the road has its 95\u00a0% interval. ${thresholdsText(input)}`,
    " The last column is the share of the common road on which the operator has the highest level.",
    leftOut.length > 0 && ` Left out for want of common road: ${listed(leftOut)}.`,
  ])}`;
  return { ...heading, body };
}
