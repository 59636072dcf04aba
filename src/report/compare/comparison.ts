import type { FaultClass } from "../../analysis/description/result.js";
import type { Subject, Verdict } from "../../analysis/inference/result.js";
import type { Tech } from "../../domain/metrics.js";
import type { InputRole } from "../../domain/provenance.js";

/** What changed from one report to another. Each `difference` is after minus before. */
export interface Comparison {
  effects: EffectChange[];
  bands: BandChange[];
  /** The earlier report's findings by rank, then those that only the later one lists. */
  findings: FindingChange[];
  /** The settings that differ. */
  settings: SettingChange[];
  /** The input files that differ. */
  inputs: InputChange[];
  /** Warnings about what may make the comparison misleading, as whole sentences. */
  warnings: string[];
}

/** One figure in both reports. It is null in a report that lacks it. */
export interface Figures {
  before: number | null;
  after: number | null;
  difference: number | null;
}

/** The figures are each report's estimate of the zone minus its reference. */
export interface EffectChange extends Subject, Figures {
  /** `better` or `worse` only where the interval leaves out zero; `not_comparable` where the zones differ. */
  change: "better" | "worse" | "no_detectable_change" | "insufficient_data" | "not_comparable";
  /** The 95 % interval of the difference, taking the two reports as independent. */
  low: number | null;
  high: number | null;
  before_verdict: Verdict | null;
  after_verdict: Verdict | null;
}

/** The figures are means over bins of road. Other roads give other means, so a difference here is no test. */
export interface BandChange extends Subject, Figures {
  band: string;
  change: "higher" | "lower" | "unchanged" | "only_before" | "only_after";
  before_samples: number;
  after_samples: number;
  before_bins: number;
  after_bins: number;
}

/**
 * The figures are the share of the place that shows the fault, in per cent: the finding's own `share_pct`, or in a
 * report that does not list it, the share of the samples there that show its symptom.
 */
export interface FindingChange extends Figures {
  /** The finding's id, in the earlier report where both list it. */
  name: string;
  /** `still_seen` and `seen_before`: the other report's samples show the symptom, though it lists no such finding. */
  change:
    | ("better" | "worse" | "unchanged")
    | ("gone" | "still_seen" | "not_driven_again")
    | ("new" | "seen_before" | "not_driven_before");
  tech: Tech;
  class: FaultClass;
  place: string;
  lon: number;
  lat: number;
  before_passes: number;
  after_passes: number;
  before_rank: number | null;
  after_rank: number | null;
}

export interface SettingChange {
  /** A key such as `analysis.zone_m`, or `program_version`. */
  name: string;
  change: "added" | "removed" | "changed";
  /** The setting's values. A list is given as JSON text. */
  before: string | number | boolean | null;
  after: string | number | boolean | null;
}

export interface InputChange {
  role: InputRole;
  name: string;
  change: "added" | "removed" | "changed" | "renamed";
  /** The SHA-256 of the content; for a renamed file, its names. */
  before: string | null;
  after: string | null;
}
