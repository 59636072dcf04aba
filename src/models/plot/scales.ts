import type * as Plot from "@observablehq/plot";
import { roundSignificant } from "../../domain/round.js";
import type { Axis } from "../model.js";

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];
const NO_PREFIX = PREFIXES.indexOf("");
/** A label that ends in a unit which has no prefix yet, and can take one. */
const PLAIN_UNIT = /\((Hz|s|m|V|A|V\/m|Ω|S)\)$/;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Writes a number as a decimal if that is short enough, else with a power of ten. */
function plainNumber(value: number): string {
  const rounded = roundSignificant(value, 10);
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-5 && size < 1e6)) return String(rounded).replace("-", "−");
  const [digits, exponent] = rounded.toExponential().split("e");
  const power = exponent
    .replace("+", "")
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
  return `${digits === "1" ? "" : `${digits.replace("-", "−")}×`}10${power}`;
}

/** The prefix that brings a size between 1 and 1000. */
function prefixFor(size: number): { prefix: string; factor: number } {
  const wanted = size > 0 ? Math.floor(Math.log10(size) / 3 + 1e-9) : 0;
  const thousands = Math.min(PREFIXES.length - 1 - NO_PREFIX, Math.max(-NO_PREFIX, wanted));
  return { prefix: PREFIXES[NO_PREFIX + thousands], factor: 1000 ** thousands };
}

/**
 * An axis's title and ticks for values up to `size`. Frequencies and logarithmic axes give each tick its own unit, as
 * in 500 MHz and 1 GHz. Any other axis takes one prefix, in its title.
 */
function wordingOf({ label, log }: Axis, size: number): { label: string; tickFormat: (tick: number) => string } {
  const unit = PLAIN_UNIT.exec(label)?.[1];
  if (!unit) return { label, tickFormat: plainNumber };
  if (log || unit === "Hz") {
    const tickFormat = (tick: number): string => {
      const { prefix, factor } = prefixFor(Math.abs(tick));
      return tick === 0 ? "0" : `${plainNumber(tick / factor)} ${prefix}${unit}`;
    };
    return { label, tickFormat };
  }
  const { prefix, factor } = prefixFor(size >= 0.5 && size < 5000 ? 1 : size);
  return { label: label.replace(PLAIN_UNIT, `(${prefix}${unit})`), tickFormat: (tick) => plainNumber(tick / factor) };
}

/** The value, or NaN where the axis has no place for it. */
export const drawable = (value: number, { log }: Axis): number =>
  Number.isFinite(value) && (!log || value > 0) ? value : NaN;

export function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return finite.length === 0
    ? [1, 1]
    : [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

export function scaleOf(axis: Axis, values: readonly number[]): Plot.ScaleOptions {
  const [low, high] = axis.domain ?? extent(values);
  const ticks = axis.log ? logTicks(low, high) : undefined;
  return {
    ...wordingOf(axis, Math.max(Math.abs(low), Math.abs(high))),
    labelArrow: false,
    type: axis.log ? "log" : "linear",
    domain: [low, high],
    ticks,
    tickSpacing: axis.label.endsWith("(Hz)") ? 75 : undefined,
  };
}

/** Ticks at the decades, or at 1, 2 and 5 times them over a short range; undefined if that gives fewer than two. */
function logTicks(low: number, high: number): number[] | undefined {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const stride = Math.ceil((last - first + 1) / 10);
  const ticks = [];
  for (let decade = first; decade <= last; decade += stride) {
    ticks.push(...(last - first > 2 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${decade}`)));
  }
  const inside = ticks.filter((tick) => tick >= low && tick <= high);
  return inside.length >= 2 ? inside : undefined;
}
