import { isLeap, isSilence, Ruler } from "./breaks.js";

/** A receiver that reports less than this speed is standing, until its position has strayed this far. */
const STANDING_KMH = 1;
const STANDING_DRIFT_M = 25;
/** About a kilometre. */
const SCALE_HOLDS_DEG = 0.01;

/**
 * Cuts a route into steps of about a given length. A step is measured straight from its first point, so the jitter
 * of a standing receiver does not add up to a journey. A step that ends in a silence or a leap counts as one of the
 * given length, however far away the next point is.
 */
export class Odometer {
  /** The number of the open step, from 1. */
  step = 0;
  /** The length of the step that `advance` last closed, and of all the closed steps. */
  lastStepM = 0;
  closedM = 0;
  /** How far the last point lies from the start of the open step. */
  openStepM = 0;
  private startLon = NaN;
  private startLat = NaN;
  private startTimeMs = NaN;
  private lastTimeMs = NaN;
  private targetM: number;
  private readonly ruler = new Ruler(SCALE_HOLDS_DEG);

  constructor(private readonly stepM: number) {
    this.targetM = stepM;
  }

  /** Says whether this point starts a new step. The speed is NaN where unknown. */
  advance(timeMs: number, lon: number, lat: number, speedKmh: number): boolean {
    const movedM = this.ruler.apartM(this.startLon, this.startLat, lon, lat);
    const silent = isSilence(timeMs - this.lastTimeMs);
    this.lastTimeMs = timeMs;
    if (movedM < this.targetM || (speedKmh < STANDING_KMH && movedM < STANDING_DRIFT_M)) {
      this.openStepM = movedM;
      return false;
    }
    const unknown = silent || isLeap(movedM, timeMs - this.startTimeMs) || Number.isNaN(movedM);
    this.lastStepM = unknown ? this.stepM : movedM;
    if (this.step++ > 0) this.closedM += this.lastStepM;
    // What a step overshoots comes off the next, so that steps average their length wherever points lie closer than it.
    const overshootM = movedM - this.targetM;
    this.targetM = unknown || overshootM >= this.stepM ? this.stepM : this.stepM - overshootM;
    this.startTimeMs = timeMs;
    this.startLon = lon;
    this.startLat = lat;
    this.openStepM = 0;
    return true;
  }
}
