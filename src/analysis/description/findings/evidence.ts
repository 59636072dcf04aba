import { TECHS } from "../../../domain/metrics.js";
import { round } from "../../../domain/round.js";
import type { AnalysisSettings } from "../../settings.js";
import { signatureOf } from "../signature.js";
import type { Comparison } from "./control.js";
import { CONTROL_ZONES } from "./place-tally.js";
import { type Candidate, hasControl } from "./ranking.js";

const countOf = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** What was seen at a place, how the control compares, and how much follows from that. */
export function describeEvidence(candidate: Candidate, settings: AnalysisSettings): string {
  const { affectedPasses, passes, share, control } = candidate;
  const places = candidate.mergedPlaces.length;
  const signature = signatureOf(TECHS[candidate.tech], candidate.class, settings);
  const away = `${round(CONTROL_ZONES * settings.zone_m, 1)} m or more from any line`;
  const comparable = passes > 1 ? `${away} and passed more than once` : away;
  const sentences = [
    `${affectedPasses} of ${countOf(passes, "pass", "passes")} showed ${signature}; that is ${Math.round(100 * share)} % of the road tested here.`,
    places > 1 && `It also shows at ${countOf(places - 1, "adjoining place", "adjoining places")} along the line.`,
    hasControl(control)
      ? `Of ${control.places} places ${comparable}, ${tallyOf(control)}.`
      : `There are too few places ${comparable} to compare with.`,
    conclusionOf(candidate),
  ];
  return sentences.filter(Boolean).join(" ");
}

function tallyOf({ asBad, halfAsBad }: Comparison): string {
  if (halfAsBad === 0) return "none was even half as bad";
  const were = `${asBad || "none"} ${asBad > 1 ? "were" : "was"} as bad`;
  return halfAsBad > asBad ? `${were}, and ${halfAsBad} at least half as bad` : were;
}

function conclusionOf({ pointsToTower, strength, control, passes }: Candidate): string {
  if (pointsToTower)
    return "It is confined to this tower, as a sparking fitting would be; only an inspection can confirm that.";
  if (strength === "unusual") return "The place stands out, which does not show that the line is the cause.";
  if (strength === "unconfirmed") {
    return passes > 1
      ? "The passes disagree, so it may be chance or come and go."
      : "One pass may be chance: drive it again.";
  }
  return hasControl(control)
    ? "The fault recurs, but the like occurs away from the lines too, so it is no evidence against the line."
    : "The fault recurs, but whether it has to do with the line cannot be told.";
}
