import type { Totals } from "../../analysis/description/result.js";
import type { Effect, Estimate, Inference, Subject } from "../../analysis/inference/result.js";
import { metricNamed } from "../../domain/metrics.js";
import { difference, differenceUnit, interval, VERDICT_WORDS, withUnit } from "../format.js";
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
  return withUnit(difference(value, metricNamed(metric)), differenceUnit(metricNamed(metric)));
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

/** Groups rows by their keys, in the order in which the keys first appear. */
export function grouped<Row, Key>(rows: readonly Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return groups;
}
