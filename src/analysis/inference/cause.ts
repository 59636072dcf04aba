import { isLevel, metricNamed } from "../../domain/metrics.js";
import { nameOf } from "./effects.js";
import { amount } from "./headline-text.js";
import type { Headline, Inference, Reach, Tested } from "./result.js";

export type TestedRows = Pick<Inference, "effects" | "reach" | "quality_effects">;

/** Tells a weaker signal from more noise, in the technologies whose service was found to be worse. */
export function findCause(rows: TestedRows, wideLosses: readonly Reach[]): Pick<Headline, "cause" | "cause_text"> {
  const losses = [...rows.effects.filter((row) => row.adjusted_verdict === "degraded"), ...wideLosses];
  const isAffected = (row: Tested): boolean => losses.some(({ tech }) => tech === row.tech);
  const levels = [...rows.effects, ...wideLosses].filter((row) => isLevel(metricNamed(row.metric)));
  const qualities = rows.quality_effects.filter((row) => isAffected(row) && row.p_value !== null);
  const faded = levels.find((row) => isAffected(row) && row.verdict === "degraded");
  const [noisy] = qualities
    .filter((row) => row.adjusted_verdict === "degraded")
    .sort((a, b) => a.p_value! - b.p_value!);

  const noise = noisy && `at equal level ${nameOf(noisy)} is worse by ${amount(Math.abs(noisy.estimate!), noisy)}`;
  if (faded && noisy) {
    return {
      cause: "both",
      cause_text: `The data show both fading and interference: ${nameOf(faded)} is lower, and ${noise}.`,
    };
  }
  if (noisy) {
    return {
      cause: "interference",
      cause_text: `The data show interference: no loss of level was found, but ${noise}.`,
    };
  }
  if (faded) {
    const rest =
      qualities.length > 0
        ? "quality is not detectably worse than that explains"
        : "too little was logged of quality to tell whether there is interference too";
    return { cause: "fading", cause_text: `The data show fading: ${nameOf(faded)} is lower, and ${rest}.` };
  }
  return { cause: null, cause_text: "These drives cannot tell whether a weaker signal or more noise is behind it." };
}
