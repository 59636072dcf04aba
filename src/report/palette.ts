import type { Verdict } from "../analysis/inference/result.js";
import type { Mechanism } from "../domain/mechanisms.js";
import type { Metric } from "../domain/metrics.js";

// No scale here sets red against green, and each ordered one also runs through lightness.

export const INK = "#1d2733";
export const MUTED = "#5c6773";
export const NO_DATA = "#c3c8ce";
export const ROAD = "#d9d5cc";
export const MAIN_ROAD = "#c4bdad";
export const ZONE = "#8f7fc4";
export const FINDING = "#a63603";

/** After ColorBrewer's RdYlBu. With seven stops, three classes and four both fall on stops. */
const WORST_TO_BEST = ["#a50026", "#d73027", "#f98e52", "#fdc777", "#a3cbe2", "#74add1", "#4575b4"];
/** From the same scheme, without its palest colours, which would vanish on a map. */
export const LEVEL_STEP_COLOURS = ["#a50026", "#f46d43", "#fdc777", "#abd9e9", "#5f9bc8", "#313695"];
/** From viridis. */
const NEAR_TO_FAR = ["#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#d8c91c"];
/** From ColorBrewer's RdPu. */
const WEAK_TO_STRONG = ["#fde0dd", "#fcc5c0", "#fa9fb5", "#dd3497", "#7a0177"];

/** From Okabe and Ito's set. */
export const MECHANISM_COLOURS: Record<Mechanism, string> = {
  corona: "#56b4e9",
  gap: "#d55e00",
  shadow: "#009e73",
  field: "#cc79a7",
};

export const VERDICT_COLOURS: Record<Verdict, string> = {
  degraded: "#b3400a",
  improved: "#1f64a8",
  no_detectable_effect: INK,
  insufficient_data: "#8a929b",
};

/** `count` colours, evenly spaced from the first stop to the last. */
function ramp(stops: string[], count: number): string[] {
  return Array.from({ length: count }, (_, index) => {
    const position = (index * (stops.length - 1)) / Math.max(1, count - 1);
    const [from, to] = [stops[Math.floor(position)], stops[Math.ceil(position)]];
    const channels = [1, 3, 5].map((at) => {
      const [start, end] = [from, to].map((hex) => parseInt(hex.slice(at, at + 2), 16));
      return Math.round(start + (end - start) * (position % 1));
    });
    return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
  });
}

/** For a metric's classes, from its lowest values to its highest. */
export function classColours({ better }: Pick<Metric, "better">, count: number): string[] {
  const colours = ramp(WORST_TO_BEST, count);
  return better === "higher" ? colours : colours.reverse();
}

export function bandColours(count: number): string[] {
  return ramp(NEAR_TO_FAR, count);
}

export function fieldColours(count: number): string[] {
  return ramp(WEAK_TO_STRONG, count);
}
