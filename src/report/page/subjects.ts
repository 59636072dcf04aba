import type { Totals } from "../../analysis/description/result.js";
import type { Effect, Estimate, Inference, Subject } from "../../analysis/inference/result.js";
import { metricNamed } from "../../domain/metrics.js";
import { difference, interval, VERDICT_WORDS, withUnit } from "../format.js";
import { type Markup, markup } from "../markup.js";

/** Makes a filter for the rows about one technology's metric. */
export function about(subject: Subject): (row: Subject) => boolean {
  return ({ tech, metric }) => tech === subject.tech && metric === subject.metric;
}

/** Finds the effect that the headline quotes. */
export function leadEffect({ headline: { lead }, effects }: Inference): Effect | undefined {
  return lead ? effects.find(about(lead)) : undefined;
}

/** Formats a difference in a row's metric, with its sign and unit. */
export function change({ metric }: Subject, value: number | null): string {
  return withUnit(difference(value, metricNamed(metric)), metricNamed(metric).change.unit);
}

export function changeInterval(row: Subject & Pick<Estimate, "low" | "high">): string {
  return interval(row.low, row.high, (value) => difference(value, metricNamed(row.metric)));
}

export function verdictTag(verdict: Estimate["verdict"]): Markup {
  return markup`<span class="whole ${verdict}">${VERDICT_WORDS[verdict]}</span>`;
}

/** Sorts rows so that the technology with the most samples comes first. Other rows keep their order. */
export function busiestFirst<Row extends Subject>(rows: readonly Row[], { by_tech }: Totals): Row[] {
  const samplesOf = (row: Row): number => by_tech.find(({ tech }) => tech === row.tech)?.samples ?? 0;
  return rows.toSorted((a, b) => samplesOf(b) - samplesOf(a));
}
