import type { Probe } from "../physics/fields/probe.js";
import type { Span } from "../physics/fields/span.js";

/** The error allowed in one span's field, from cutting its curve into straight pieces. */
const PIECE_ERROR = 0.004;
/** A span is remote where its squared distance is this many times the product of its height and the antenna's. */
const REMOTE_RATIO = 700;

/**
 * Adds the fields of spans to a probe, each cut no more finely than its distance needs; `fineness` divides the error.
 * A span counts in full up to half of `reachM` away, and then fades out.
 */
export function addSpans(spans: readonly Span[], probe: Probe, reachM: number, fineness: number): void {
  const { x, y, heightM } = probe;
  for (let index = 0; index < spans.length; index++) {
    const span = spans[index];
    const distanceM = span.distanceM(x, y);
    if (distanceM >= reachM) continue;
    const { lowestM, highestM, halfWidthM } = span.wiring;
    const gapM = Math.max(0, distanceM - halfWidthM);
    const clearanceM = lowestM - heightM;
    // One piece is off by the sag over the clearance. That falls as pieces⁻², and as pieces⁻⁴ once they look short.
    const closeError = (fineness * span.sagM) / (clearanceM * PIECE_ERROR);
    const farError = (closeError * 0.15 * span.lengthM * span.lengthM) / (gapM * gapM + clearanceM * clearanceM);
    const pieces = farError > 1 ? Math.ceil(Math.sqrt(Math.min(closeError, Math.sqrt(farError)))) : 1;
    probe.weight = fade(distanceM / reachM);
    span.addFields(probe, pieces, gapM * gapM > fineness * REMOTE_RATIO * highestM * heightM);
  }
}

/** Gives a weight that is 1 up to a share of a half, and then falls smoothly to 0 at a share of 1. */
function fade(share: number): number {
  if (share <= 0.5) return 1;
  const rest = 2 - 2 * share;
  return rest * rest * rest * (10 + rest * (6 * rest - 15));
}
