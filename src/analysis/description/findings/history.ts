import { DAY_MS } from "../../../domain/durations.js";
import { offsetAtMs } from "../../../ingest/time/zone.js";
import type { Finding } from "./finding.js";
import { MAX_LISTED_PASSES, type RecordOf } from "./place-history.js";
import { AT_TOWER, type Place } from "./places.js";
import type { Candidate } from "./ranking.js";

/** A finding is gone once the chance of so many clean passes, were the fault still there, is at most this. */
const MAX_CHANCE = 0.25;

/** What tells the days of a report apart. */
export interface Calendar {
  timezone: string;
  /** The time of the report's last sample. */
  lastMs: number;
}

export interface History {
  firstMs: number;
  lastMs: number;
  status: Finding["status"];
  /** The place that the finding's key names. Later days do not move it, though another place may come to lead. */
  origin: Place;
}

/** When a candidate's fault was seen at any of its places, and what has become of it. */
export function historyOf(candidate: Candidate, recordOf: RecordOf, { timezone, lastMs: endMs }: Calendar): History {
  const dayOf = (timeMs: number): number => Math.floor((timeMs + offsetAtMs(timeMs, timezone)) / DAY_MS);
  const sightings = candidate.mergedPlaces.map((place) => ({
    place,
    ...recordOf(place, candidate.tech, candidate.class),
  }));
  const firstMs = sightings.reduce((first, { firstMs }) => Math.min(first, firstMs), Infinity);
  const lastMs = sightings.reduce((last, { lastMs }) => Math.max(last, lastMs), -Infinity);

  const clean = sightings[0].latest.filter((pass) => pass.timeMs > lastMs);
  const rate = candidate.affectedPasses / (candidate.passes - clean.length);
  const isGone =
    clean.length >= Math.min(2, candidate.affectedPasses) &&
    dayOf(clean.at(-1)!.timeMs) > dayOf(lastMs) &&
    (clean.length === MAX_LISTED_PASSES || (1 - rate) ** clean.length <= MAX_CHANCE);

  // The origin is chosen among all of the first day's places, so that it does not depend on which way the car went.
  const firstDay = dayOf(firstMs);
  const [origin] = sightings
    .filter((sighting) => sighting.firstMs === firstMs || dayOf(sighting.firstMs) === firstDay)
    .map(({ place }) => place)
    .sort(
      (a, b) => Number(b.piece === AT_TOWER) - Number(a.piece === AT_TOWER) || a.vertex - b.vertex || a.piece - b.piece,
    );
  return { firstMs, lastMs, origin, status: isGone ? "gone" : firstDay === dayOf(endMs) ? "new" : "persisting" };
}
