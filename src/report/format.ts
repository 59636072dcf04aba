import type { Verdict } from "../analysis/inference/result.js";
import { type Metric, metricNamed, type MetricName, type Tech } from "../domain/metrics.js";
import { round, roundSignificant } from "../domain/round.js";

type Figure = number | null | undefined;

/** Stands where a table has no figure. */
export const NO_VALUE = "–";

const isMissing = (value: Figure): value is null | undefined => value === null || value === undefined;

/** With commas between thousands, whatever the locale. */
export function fixed(value: Figure, decimals = 0): string {
  if (isMissing(value)) return NO_VALUE;
  const text = round(value, decimals).toFixed(decimals);
  return Math.abs(value) < 999 ? text : text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** As `fixed`, with a plus before a rise. */
export function signed(value: Figure, decimals: number): string {
  return (!isMissing(value) && round(value, decimals) > 0 ? "+" : "") + fixed(value, decimals);
}

/** For figures that span many orders of magnitude. */
export function significant(value: Figure, digits = 3): string {
  if (isMissing(value)) return NO_VALUE;
  const rounded = roundSignificant(value, digits);
  if (rounded !== 0 && Math.abs(rounded) < 1e-4) return rounded.toExponential();
  return Math.abs(rounded) >= 1000 ? fixed(rounded) : String(rounded);
}

export function interval(low: Figure, high: Figure, format: (value: number) => string): string {
  return isMissing(low) || isMissing(high) ? NO_VALUE : `${format(low)} to ${format(high)}`;
}

export function pValue(value: Figure): string {
  return !isMissing(value) && value < 0.001 ? "< 0.001" : fixed(value, 3);
}

/** `1 log`, `2 logs`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${fixed(count)} ${count === 1 ? noun : plural}`;
}

/** `a`, `a and b`, `a, b and c`. */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The unit is kept on the figure's line. */
export function withUnit(figure: string, unit: string): string {
  return unit && figure !== NO_VALUE ? `${figure}\u00a0${unit}` : figure;
}

/** `RxLev (dBm)`, `RxQual`. */
export function titled({ label, unit }: { label: string; unit: string }): string {
  return unit ? `${label} (${unit})` : label;
}

/** `2026-03-01 08:15`, from ISO 8601. */
export function minuteOf(isoTime: string): string {
  return isoTime.slice(0, 16).replace("T", " ");
}

/** What follows the `#` in the address of a moment in the drive viewer. */
export function viewerMoment(log: string, timeMs: number): string {
  return `drive?log=${encodeURIComponent(log)}&time=${new Date(timeMs).toISOString()}`;
}

/** `GSM RxLev`. */
export function subjectName({ tech, metric }: { tech: Tech; metric: MetricName }): string {
  return `${tech} ${metricNamed(metric).label}`;
}

/** A difference in a metric, with its sign. */
export function difference(value: Figure, { change }: Metric): string {
  return signed(value, change.decimals);
}

/** A half-open class in words: `below -95`, `-95 to -85`, `-85 and above`. */
export function classRange(from: Figure, to: Figure): string {
  return isMissing(from) ? `below ${to}` : isMissing(to) ? `${from} and above` : `${from} to ${to}`;
}

export const VERDICT_WORDS: Record<Verdict, string> = {
  degraded: "worse",
  improved: "better",
  no_detectable_effect: "no detectable effect",
  insufficient_data: "too little data",
};
