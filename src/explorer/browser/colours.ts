import * as Plot from "@observablehq/plot";
import type { Column } from "./result.js";

/** Okabe and Ito's colours, which readers with colour blindness can tell apart; without yellow, which is faint. */
export const DISTINCT_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
export const MISSING_COLOUR = "#999999";

/** Compares the numbers in text by value, so that `20-50` comes before `100-200`. */
const byNumbersInText = new Intl.Collator("en", { numeric: true }).compare;

/** Numbers and times get a ramp. The commonest texts get a colour each, and the rest are grey. */
export function colourScale(
  column: Pick<Column, "kind" | "label">,
  values: readonly (number | string)[],
): Plot.ScaleOptions {
  const common = { label: column.label, unknown: MISSING_COLOUR };
  if (column.kind !== "text") {
    const finite = (values as number[]).filter(Number.isFinite);
    const domain = [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b), finite[0] ?? 0));
    return { ...common, type: column.kind === "time" ? "utc" : "linear", scheme: "viridis", domain };
  }
  const counts = new Map<string, number>();
  for (const text of values as string[]) counts.set(text, (counts.get(text) ?? 0) + 1);
  const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, DISTINCT_COLOURS.length);
  const domain = commonest.map(([text]) => text).sort(byNumbersInText);
  if (counts.size <= domain.length) return { ...common, type: "categorical", domain, range: DISTINCT_COLOURS };
  const range = [...DISTINCT_COLOURS, MISSING_COLOUR];
  return { ...common, type: "categorical", domain: [...domain, `(${counts.size - domain.length} others)`], range };
}

export function legendOf(color: Plot.ScaleOptions): Element {
  return Plot.legend({ color });
}
