import type { Finding } from "../../analysis/description/result.js";
import { distanceM } from "../../geo/ellipsoid.js";
import type { FindingChange } from "./comparison.js";
import { figuresOf, type Pair } from "./pairs.js";
import type { SymptomShare } from "./symptom-shares.js";

/** Findings this close are at one place, whatever the line files call it. */
const SAME_PLACE_M = 60;
/** About the longest step from a place to the next along a line. */
const NEXT_PLACE_M = 210;
/** A symptom counts as present from this share of samples, which is also the share that makes a pass affected. */
const SHOWS_PCT = 25;
/** A smaller change in a finding's share is `unchanged`. */
const NOTABLE_POINTS = 10;

const apartM = (a: Finding, b: Finding): number => distanceM(a.lon, a.lat, b.lon, b.lat);
const isSameFault = (a: Finding, b: Finding): boolean => a.tech === b.tech && a.class === b.class;

/** Pairs findings across the reports, by the same id first and then by distance. No finding is used twice. */
function partnersOf(before: readonly Finding[], after: readonly Finding[]): Map<Finding, Finding> {
  const candidates = before
    .flatMap((a) => after.filter((b) => isSameFault(a, b)).map((b) => ({ a, b, same: a.id === b.id, m: apartM(a, b) })))
    .filter(({ same, m }) => m <= (same ? NEXT_PLACE_M : SAME_PLACE_M))
    .sort((one, other) => Number(other.same) - Number(one.same) || one.m - other.m);
  const partners = new Map<Finding, Finding>();
  for (const { a, b } of candidates) if (!partners.has(a) && !partners.has(b)) partners.set(a, b).set(b, a);
  return partners;
}

/** A finding stands for a run of adjoining places, and another of them may lead it in the other report. */
function runThatHolds(finding: Finding, others: readonly Finding[]): Finding | undefined {
  return others
    .filter((other) => isSameFault(other, finding) && other.line_id === finding.line_id)
    .filter((other) => apartM(finding, other) <= (other.places - 1) * NEXT_PLACE_M)
    .sort((a, b) => apartM(finding, a) - apartM(finding, b))[0];
}

function changeOf([a, b]: Pair<Finding>, symptomShare: SymptomShare | undefined): FindingChange["change"] {
  if (a && b) {
    if (Math.abs(b.share_pct - a.share_pct) < NOTABLE_POINTS) return "unchanged";
    return b.share_pct < a.share_pct ? "better" : "worse";
  }
  if (!symptomShare) return a ? "not_driven_again" : "not_driven_before";
  if (symptomShare.share_pct >= SHOWS_PCT) return a ? "still_seen" : "seen_before";
  return a ? "gone" : "new";
}

/** `symptomShares` holds, for the findings of both reports, what the other report's samples show at that place. */
export function findingChanges(
  before: readonly Finding[],
  after: readonly Finding[],
  symptomShares: Map<Finding, SymptomShare>,
): FindingChange[] {
  const partners = partnersOf(before, after);
  const partnerOf = (finding: Finding, others: readonly Finding[]): Finding | undefined =>
    partners.get(finding) ??
    ((symptomShares.get(finding)?.share_pct ?? 0) >= SHOWS_PCT ? runThatHolds(finding, others) : undefined);
  const pairs = before.map((a): Pair<Finding> => [a, partnerOf(a, after)]);
  const paired = new Set(pairs.map(([, b]) => b));
  for (const b of after) if (!paired.has(b)) pairs.push([partnerOf(b, before), b]);

  return pairs.map(([a, b]) => {
    const finding = (a ?? b)!;
    const symptomShare = symptomShares.get(finding);
    return {
      name: finding.id,
      change: changeOf([a, b], symptomShare),
      tech: finding.tech,
      class: finding.class,
      place: finding.place,
      lon: finding.lon,
      lat: finding.lat,
      ...figuresOf((a ?? symptomShare)?.share_pct, (b ?? symptomShare)?.share_pct),
      before_passes: a?.tested_passes ?? symptomShare?.passes ?? 0,
      after_passes: b?.tested_passes ?? symptomShare?.passes ?? 0,
      before_rank: a?.rank ?? null,
      after_rank: b?.rank ?? null,
    };
  });
}
