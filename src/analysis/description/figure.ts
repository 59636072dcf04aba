import { round, roundSignificant } from "../../domain/round.js";

/** Rounds a figure for the report. NaN and infinities become null. */
export function figure(value: number, decimals: number): number | null {
  return Number.isFinite(value) ? round(value, decimals) : null;
}

/** Rounds to significant digits, for fields and rates, which span many orders of magnitude. */
export function significantFigure(value: number, digits = 4): number | null {
  return Number.isFinite(value) ? roundSignificant(value, digits) : null;
}

export function percent(share: number): number | null {
  return figure(100 * share, 2);
}

export function kilometres(metres: number): number {
  return round(metres / 1000, 3);
}

export function isoTime(timeMs: number): string {
  return new Date(timeMs).toISOString();
}
