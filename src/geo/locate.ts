import type { Fixes } from "../domain/log.js";
import { round } from "../domain/round.js";
import type { SampleBatch } from "../domain/sample.js";
import { nullNumbers } from "../domain/table.js";
import { distanceM } from "./ellipsoid.js";
import { DEFAULT_ACCURACY_M, type GapLimits, Track } from "./track.js";

export const DEFAULT_GAP_LIMITS: GapLimits = { max_gap_s: 10, nearest_fix_s: 2 };

/** Two tracks farther apart than this at one time are of two vehicles. */
const SAME_VEHICLE_M = 100;

/** A separate track is compared with this many of the log's own fixes. */
const SPOT_CHECKS = 32;

/** A track that mostly contradicts the log's own fixes is another vehicle's, and must not fill the log's gaps. */
function agrees(track: Track, { timeMs, lon, lat }: Fixes): boolean {
  let votes = 0;
  for (let fix = 0; fix < timeMs.length; fix += Math.ceil(timeMs.length / SPOT_CHECKS)) {
    if (track.find(timeMs[fix])) votes += distanceM(lon[fix], lat[fix], track.lon, track.lat) > SAME_VEHICLE_M ? -1 : 1;
  }
  return votes >= 0;
}

/** Gives one log's samples and events their positions: from the log's own fixes, else from separate tracks. */
export class Locator {
  /** How many times separate tracks disagreed, so that no position was given. */
  conflicts = 0;
  private readonly own: Track;
  private readonly separate: Track[];
  private readonly lagMs: number;

  /** With `lag_s`, each of the log's own fixes tells where the car was that long before it was logged. */
  constructor(
    loggedFixes: Fixes,
    separateFixes: readonly Fixes[] = [],
    limits: GapLimits & { lag_s?: number } = DEFAULT_GAP_LIMITS,
  ) {
    const lagMs = (this.lagMs = Math.round(1000 * (limits.lag_s ?? 0)));
    const ownFixes = lagMs === 0 ? loggedFixes : { ...loggedFixes, timeMs: loggedFixes.timeMs.map((ms) => ms - lagMs) };
    this.own = new Track(ownFixes, limits);
    this.separate = separateFixes.map((fixes) => new Track(fixes, limits)).filter((track) => agrees(track, ownFixes));
  }

  /** Finds the position at a time, and gives the track whose public fields now hold it. */
  find(timeMs: number): Track | undefined {
    if (this.own.find(timeMs)) return this.own;
    let best: Track | undefined;
    for (const track of this.separate) {
      if (!track.find(timeMs)) continue;
      if (best && distanceM(best.lon, best.lat, track.lon, track.lat) > SAME_VEHICLE_M) {
        this.conflicts++;
        return undefined;
      }
      if (!best || track.errorM < best.errorM) best = track;
    }
    return best;
  }

  /** Fills `lon`, `lat`, `speed_kmh` and `position_error_m`, keeping what the rows logged themselves unless it lags. */
  locate(batch: SampleBatch): void {
    const { numbers, length } = batch;
    const time = numbers.time!;
    const lon = (numbers.lon = numbers.lon?.slice() ?? nullNumbers(length));
    const lat = (numbers.lat = numbers.lat?.slice() ?? nullNumbers(length));
    const speedKmh = (numbers.speed_kmh = numbers.speed_kmh?.slice() ?? nullNumbers(length));
    const errorM = (numbers.position_error_m = numbers.position_error_m?.slice() ?? nullNumbers(length));

    for (let row = 0; row < length; row++) {
      if (!Number.isNaN(lon[row]) && this.lagMs !== 0) {
        lon[row] = lat[row] = speedKmh[row] = errorM[row] = NaN;
      } else if (!Number.isNaN(lon[row])) {
        const heldM = this.own.errorOfLoggedM(time[row], lon[row], lat[row]);
        const statedM = errorM[row] >= 0 ? errorM[row] : DEFAULT_ACCURACY_M;
        errorM[row] = round(Number.isNaN(heldM) ? statedM : heldM, 1);
        continue;
      }
      const track = this.find(time[row]);
      if (!track) continue;
      lon[row] = track.lon;
      lat[row] = track.lat;
      errorM[row] = round(track.errorM, 1);
      if (Number.isNaN(speedKmh[row])) speedKmh[row] = round(track.speedKmh, 1);
    }
  }
}
