import { ruleOf } from "../../../analysis/description/signature.js";
import type { WeakSpot } from "../../../analysis/service/result.js";
import { MIN_SPOT_M } from "../../../analysis/service/weak-spots.js";
import { capitalised, counted, fixed, NO_VALUE, withUnit } from "../../format.js";
import type { ReportInput } from "../../input.js";
import { markup } from "../../markup.js";
import { aside, figure, label, rankedTable, type Section, viewerColumn } from "../blocks.js";
import { whyNoRoute } from "../gaps.js";
import { hasLines, lengthText, networkColumns, radioColumns, SPOT_WORDS, spotLink } from "../service-words.js";

/** Says what counts as weak or bad in each technology that was driven. */
export function thresholdsText({ description: { totals }, context }: ReportInput): string {
  const rules = totals.by_tech.flatMap(({ tech }) => {
    if (!tech) return [];
    const { level, weakDbm, qualities } = ruleOf(tech, context.settings);
    const [first, second] = qualities.map(({ metric, bad }) =>
      metric.better === "lower"
        ? `${metric.label} ${bad} or worse`
        : `${metric.label} below ${withUnit(String(bad), metric.unit)}`,
    );
    return {
      tech,
      rule: `weak is ${level.label} below ${weakDbm}\u00a0dBm, and bad is ${first}${second ? ` (without it, ${second})` : ""}`,
    };
  });
  const distinct = [...new Set(rules.map(({ rule }) => rule))];
  const techsOf = (text: string): string[] => rules.filter(({ rule }) => rule === text).map(({ tech }) => tech);
  return distinct.map((rule) => `In ${techsOf(rule).join(" and ")}, ${rule}.`).join(" ");
}

export function weakSpotsSection(input: ReportInput): Section {
  const heading = { id: "weak-spots", title: "Weak spots" };
  const absent = whyNoRoute(input);
  if (absent) return { ...heading, absent };
  const { weak_spots: spots, weak_spot_totals: totals } = input.description.service;
  const thresholds = aside(thresholdsText(input));
  if (spots.length === 0) {
    const none = markup`<p>None: no unbroken ${MIN_SPOT_M}&nbsp;m of road has a weak level or bad quality on most of its passes.</p>`;
    return { ...heading, body: markup`${none}${thresholds}` };
  }

  const farM = `over ${fixed(input.context.searchRadiusM)}`;
  const columns = [
    figure("Length", (spot: WeakSpot) => lengthText(spot.length_m)),
    label("Fault", (spot: WeakSpot) =>
      spot.kind === "both" ? "Level and quality" : capitalised(SPOT_WORDS[spot.kind]),
    ),
    figure("Passes", (spot: WeakSpot) => `${fixed(spot.affected_passes)} of ${fixed(spot.passes)}`),
    ...networkColumns(spots),
    label("Cell", (spot: WeakSpot) => spot.cell ?? NO_VALUE),
    ...radioColumns(spots),
    hasLines(input) &&
      figure("To a line (m)", (spot: WeakSpot) => (spot.distance_m === null ? farM : fixed(spot.distance_m))),
    figure("Place", (spot: WeakSpot) => spotLink(spot, `${spot.lat.toFixed(4)}, ${spot.lon.toFixed(4)}`)),
    viewerColumn<WeakSpot>(),
  ];
  const body = markup`<p>${counted(totals.count, "unbroken length")} of road, ${lengthText(1000 * totals.km)} in all, on which most passes found a
weak level or bad quality${totals.count > 1 && ", the longest first"}. A spot that rests on a single pass may have been a passing fault.</p>
${rankedTable(spots, columns, "weak_spots")}${thresholds}`;
  return { ...heading, body };
}
