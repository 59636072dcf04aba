import type { Fixes, ParsedLog } from "../domain/log.js";

/** No satellite fix is this poor: the position comes from cell towers, or is a receiver's guess. */
const WORST_ACCURACY_M = 200;
/** A receiver at rest reports a few km/h. */
const LEAST_MOVING_KMH = 10;
/** A position is frozen once the logged speed has carried the vehicle this far from it, and three usual steps. */
const FROZEN_M = 50;
/** A logger updates in steps if it usually holds a position for this much road. */
const STEP_M = 25;
const LONGEST_ROW_S = 10;
const METRES_PER_DEGREE = 111_200;

/** A series of fixes that repeat one position. */
interface HeldPosition {
  /** The index just after the last of these fixes. */
  end: number;
  /** The first fix at which the vehicle had moved on, by its speed. */
  movedOn: number;
  drivenM: number;
  speedChanges: boolean;
}

/**
 * Removes the positions that a log or a track itself shows to be wrong. They count as lost fixes. Their samples stay,
 * and are located from the fixes round them or from a separate track.
 */
export function dropFalseFixes(log: ParsedLog): void {
  const { fixes, facts } = log;
  const isFalse = new Uint8Array(fixes.timeMs.length);
  const warn = (count: number, first: number, what: string): void => {
    if (count === 0) return;
    facts.warnings.push(
      `Positions ${what}, left out: ${count}, the first on line ${fixes.sourceLine[first]}. To keep them, set ingest.contradictions to trust.`,
    );
  };
  let poor = 0;
  for (let fix = 0; fix < isFalse.length; fix++) if (fixes.accuracyM[fix] > WORST_ACCURACY_M) poor += isFalse[fix] = 1;
  warn(poor, isFalse.indexOf(1), `whose stated accuracy is worse than ${WORST_ACCURACY_M} m`);

  const frozen = frozenHolds(fixes);
  for (const { movedOn, end } of frozen) isFalse.fill(1, movedOn, end);
  if (poor + frozen.length === 0) return;
  const count = isFalse.reduce((sum, flag) => sum + flag, 0);
  warn(count - poor, frozen[0]?.movedOn, "that stand still while the speed says that the vehicle moves");

  const lines = new Set(fixes.sourceLine.filter((_, fix) => isFalse[fix]));
  for (const field of Object.keys(fixes) as (keyof Fixes)[])
    fixes[field] = fixes[field].filter((_, fix) => !isFalse[fix]);
  facts.fixes -= count;
  facts.lost_fixes += count;
  for (const { numbers } of log.batches) {
    numbers.lon?.forEach((lon, row) => {
      if (Number.isNaN(lon) || !lines.has(numbers.source_line![row])) return;
      for (const name of ["lon", "lat"] as const) {
        numbers[name]![row] = NaN;
        facts.nulled[name] = (facts.nulled[name] ?? 0) + 1;
      }
      if (numbers.position_error_m) numbers.position_error_m[row] = NaN;
    });
  }
}

function frozenHolds(fixes: Fixes): HeldPosition[] {
  const { lon, lat } = fixes;
  const holds: HeldPosition[] = [];
  let moves = 0;
  for (let first = 0, end = 1; first < lon.length; first = end++) {
    while (end < lon.length && lon[end] === lon[first] && lat[end] === lat[first]) end++;
    if (end < lon.length) moves++;
    const hold = end > first + 1 ? holdOf(fixes, first, end) : undefined;
    if (hold && hold.drivenM > STEP_M) holds.push(hold);
  }
  const stepsM = holds.filter(({ end }) => end < lon.length).map(({ end }) => jumpM(fixes, end));
  const isStepping = stepsM.length > 1 && stepsM.length > moves / 2;
  const usualStepM = isStepping ? stepsM.sort((a, b) => a - b)[stepsM.length >> 1] : 0;
  return holds.filter(({ end, drivenM, speedChanges }) => {
    // A logger that updates in steps holds its speed with its position, also while the vehicle waits.
    if (drivenM <= Math.max(FROZEN_M, 3 * usualStepM) || (isStepping && !speedChanges)) return false;
    // Where the next fix lies close by, it was the speed that was stale.
    return end === lon.length || jumpM(fixes, end) > FROZEN_M;
  });
}

function holdOf({ timeMs, speedKmh }: Fixes, first: number, end: number): HeldPosition {
  const hold = { end, movedOn: end, drivenM: 0, speedChanges: false };
  for (let fix = first + 1; fix < end; fix++) {
    if (!(speedKmh[fix] >= LEAST_MOVING_KMH)) continue;
    const seconds = Math.min(Math.max((timeMs[fix] - timeMs[fix - 1]) / 1000, 0), LONGEST_ROW_S);
    hold.drivenM += (speedKmh[fix] / 3.6) * seconds;
    hold.speedChanges ||= speedKmh[fix] !== speedKmh[first];
    if (hold.drivenM > 0) hold.movedOn = Math.min(hold.movedOn, fix);
  }
  return hold;
}

/** Gives the distance from the previous fix to this one, on a flat earth. */
function jumpM({ lon, lat }: Fixes, fix: number): number {
  const eastDeg = (lon[fix] - lon[fix - 1]) * Math.cos((lat[fix] * Math.PI) / 180);
  return METRES_PER_DEGREE * Math.hypot(eastDeg, lat[fix] - lat[fix - 1]);
}
