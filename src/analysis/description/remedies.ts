import type { Tech } from "../../domain/metrics.js";
import type { DiagnosisClass } from "./result.js";

const REAIM = "Adjust the tilt or the azimuth of the serving antenna.";
const HOP = "Use interleaving and frequency hopping.";
const KEEP_AWAY = "Keep base stations at least 50 m from the line.";

/** These come from chapter 5, section 5, of the thesis, which has none for `undetermined`. */
const GSM_REMEDIES: Record<DiagnosisClass, readonly string[]> = {
  coverage: [REAIM, "Where no nearby site can reach the place, add one, at least 50 m from the line."],
  interference: ["Review the frequency reuse pattern.", HOP, REAIM, KEEP_AWAY],
  suspected_coupling: [
    REAIM,
    HOP,
    KEEP_AWAY,
    "Shield the equipment, or fit adaptive filters.",
    "Consider slotted or multilayer antennas.",
  ],
  undetermined: ["Drive the place again in a call with RxLev and C/I logged, to tell interference from coupling."],
  fine: [],
};

/** The thesis treats GSM alone, and the other technologies neither hop nor plan their frequencies as it does. */
const OTHER_REMEDIES: typeof GSM_REMEDIES = {
  ...GSM_REMEDIES,
  interference: ["Lessen the overlap of neighbouring cells.", "Sweep the band for outside noise.", REAIM],
  undetermined: ["Drive the place again with the received level logged, to tell interference from weak coverage."],
};

/** Gives the general remedies for a class, which name no cell or tower. */
export function classRemedies(tech: Tech, name: DiagnosisClass): string[] {
  return [...(tech === "GSM" ? GSM_REMEDIES : OTHER_REMEDIES)[name]];
}
