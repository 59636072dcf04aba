import type { Coverage } from "../../../analysis/description/result.js";
import { conditionText, mainCoverage, shareText } from "../../../analysis/service/main-coverage.js";
import { capitalised, counted, fixed, listed } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { type Content, type Markup, markup } from "../../markup.js";
import { whyNoRoute } from "../gaps.js";
import { lengthText, operatorNames, overallKpi, rangeText, SPOT_WORDS, spotLink } from "../service-words.js";

const onShare = (row: Coverage): string => `${conditionText(row)} on ${shareText(row.share_pct)}\u00a0%`;

function howSure({ low_pct: low, high_pct: high, km }: Coverage): string {
  const road = `${fixed(km, km < 100 ? 1 : 0)}\u00a0km`;
  const range = rangeText({ low, high });
  const sureness = range
    ? `The 95\u00a0% interval is ${range}\u00a0%, from ${road}.`
    : `The ${road} driven lie too close together for an interval.`;
  return `${sureness} The figure describes the roads that were driven, not the area around them.`;
}

function calls({ description: { service } }: ReportInput): string | undefined {
  const [setup, drops] = [overallKpi(service, "call_setup_success_pct"), overallKpi(service, "call_drop_pct")];
  const facts = [
    setup.total > 0 && `${fixed(setup.count)} of ${counted(setup.total, "attempt")} connected`,
    drops.total > 0 && `${fixed(drops.count)} of ${counted(drops.total, "connected call")} dropped`,
  ].filter((fact) => fact !== false);
  return facts.length > 0 ? `${listed(facts)}.` : undefined;
}

function byOperator({ description: { service } }: ReportInput): string | undefined {
  const rows = service.operators
    .filter(({ tech }) => tech === null)
    .sort((a, b) => b.good_level_pct! - a.good_level_pct!);
  if (rows.length === 0) return undefined;
  const shares = rows.map(({ operator, good_level_pct: share }) => `${shareText(share!)}\u00a0% with ${operator}`);
  const [{ km, good_level_low_pct: bestLow }, ...others] = rows;
  const isLeadClear =
    bestLow !== null && others.every(({ good_level_high_pct: high }) => high !== null && high < bestLow);
  const doubt = isLeadClear ? "" : " The intervals show no clear leader.";
  return `On the ${lengthText(1000 * km)} that all drove, the level is good enough on ${listed(shares)}.${doubt}`;
}

function whereWorst({ description: { service } }: ReportInput): Content {
  const [longest] = service.weak_spots;
  if (!longest) return "No unbroken 100\u00a0m of road has a weak level or bad quality on most of its passes.";
  const { count, km } = service.weak_spot_totals;
  const link = spotLink(longest, `${lengthText(longest.length_m)} of ${SPOT_WORDS[longest.kind]}`);
  return count === 1
    ? markup`At one weak spot: ${link}.`
    : markup`At ${counted(count, "weak spot")}, ${lengthText(1000 * km)} in all. The longest is ${link}.`;
}

/** Renders the answer of a report with no power lines, which is about coverage. */
export function coverageAnswer(input: ReportInput): Markup {
  const [main, ...others] = mainCoverage(input.description, input.context.settings);
  const frame = (verdict: string, rows: [string, Content][]): Markup => {
    const entries = rows.map(([question, reply]) => reply && markup`<dt>${question}</dt><dd>${reply}</dd>\n`);
    return markup`<section id="answer" class="answer coverage">
<p class="question">How good is the coverage on these roads?</p>
<h2>${verdict}</h2>
<dl>${entries}</dl></section>\n`;
  };
  if (!main) {
    const reason = whyNoRoute(input) ?? "no level was measured on the move";
    return frame("Too little data to tell.", [
      ["Why?", markup`${capitalised(reason)}: see <a href="#quality">Data quality</a>.`],
      ["And calls?", calls(input)],
    ]);
  }
  const operators = operatorNames(input).length;
  const pooled = operators > 1 ? ` The ${operators} operators are taken together.` : "";
  const qualities = [main, ...others].flatMap(({ tech, quality }) => (quality ? `${tech} ${onShare(quality)}` : []));
  return frame(`${main.tech} ${onShare(main.level)} of the road.`, [
    ["How sure?", howSure(main.level) + pooled],
    [
      "And the rest?",
      others.length > 0 &&
        `${listed(others.map(({ tech, level }) => `${tech} ${onShare(level)} of its ${fixed(level.km, 1)}\u00a0km`))}.`,
    ],
    ["And quality?", qualities.length > 0 && `${listed(qualities)} of the road where it was measured.`],
    ["And by operator?", byOperator(input)],
    ["And calls?", calls(input)],
    ["Where is it poor?", whereWorst(input)],
  ]);
}
