import type { Finding } from "../../analysis/description/result.js";
import type { Verdict } from "../../analysis/inference/result.js";
import type { TargetVerdict } from "../../analysis/service/result.js";
import type { RefusedFile } from "../../domain/provenance.js";
import { VERDICT_WORDS } from "../format.js";
import { CLASS_WORDS } from "../page/class-words.js";

/** Folders are relative to the one that holds the index. */
export interface DayChange {
  day: string;
  /**
   * `restored`: its report had been deleted, and was written again. `without_logs`: all its logs are gone, so its report
   * stands but the report over all days lacks it.
   */
  change: "new" | "revised" | "restored" | "without_logs";
  report: string;
  /** These sentences say why the day was revised. */
  reasons: string[];
  /** The report that was replaced is kept in this folder. */
  earlier: string | null;
}

export type FindingBrief = Pick<
  Finding,
  "key" | "tech" | "class" | "strength" | "place" | "lon" | "lat" | "first_seen" | "last_seen"
>;

/** Holds what a run found to differ from the run before it. Findings, targets and the verdict are those over all days. */
export interface Changes {
  days: DayChange[];
  /** These are open now, and were either never seen before or last known as gone. */
  new_findings: FindingBrief[];
  gone_findings: FindingBrief[];
  /** `was` is null on the first run that has the target. */
  changed_targets: { name: string; was: TargetVerdict | null; verdict: TargetVerdict }[];
  newly_refused: RefusedFile[];
  changed_verdict: { was: Verdict; verdict: Verdict } | null;
}

export function isNoChange({ changed_verdict: verdict, ...lists }: Changes): boolean {
  return verdict === null && Object.values(lists).every((list) => list.length === 0);
}

export const DAY_CHANGE_WORDS: Record<DayChange["change"], string> = {
  new: "is new",
  revised: "was revised",
  restored: "was missing, and has been written again",
  without_logs: "has no logs left. Its report stands, but the report over all days lacks it",
};

export function findingText({ tech, class: fault, place, strength }: FindingBrief): string {
  return `${tech} ${CLASS_WORDS[fault]} ${place} (${strength})`;
}

export function verdictChangeText({ was, verdict }: NonNullable<Changes["changed_verdict"]>): string {
  return `The answer on service near the lines went from "${VERDICT_WORDS[was]}" to "${VERDICT_WORDS[verdict]}".`;
}
