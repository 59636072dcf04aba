import { TECHS } from "../../../domain/metrics.js";
import { countClasses, type Diagnoses, testedColumn } from "../classify.js";
import { GroupedSums, type Key, type SumsData } from "../grouped-sums.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";

/** A handset that comes back to a place after more road than this makes a new pass. */
const MAX_DETOUR_M = 100;
/** Less road than this only grazes a place. */
const MIN_PASS_M = 20;
const MIN_AFFECTED_SHARE = 0.25;

export const isAffected = (share: number): boolean => share >= MIN_AFFECTED_SHARE;

// The columns of `Passes.byPlace`.
export const passesColumn = (name: FaultClass): string => `passes/${testedColumn(name)}`;
export const sharesColumn = (name: FaultClass): string => `shares/${name}`;
export const affectedColumn = (name: FaultClass): string => `affected/${name}`;
const SEVERITY = "severity";

/**
 * The column by which places are held against each other. A ratio is low along much of any real route, so there each
 * bin weighs by how low it is. Everywhere else a bin shows a class or does not.
 */
export function severityColumn(tech: number, name: FaultClass): string {
  return name === "interference" && TECHS[tech] !== "GSM" ? SEVERITY : sharesColumn(name);
}

/**
 * Cuts one log's route into passes through places, keeping technologies apart. A place is known by two numbers, `a` and
 * `b`: its vertex and piece in the zone, or its grid row and column in the control.
 */
export class Passes {
  /** A row for each pass. */
  readonly sums = new GroupedSums();
  /** Has a row for each place, technology and handset. The row's number indexes the two lists below. */
  private readonly handsetsAtPlaces = new GroupedSums();
  private readonly openPass: number[] = [];
  private readonly lastRoadM: number[] = [];

  /** The row of the pass that a bin belongs to. `roadM` is how far its handset had come when the bin began. */
  passOf(a: number, b: number, tech: number, handset: number, roadM: number, lengthM: number): number {
    const withTech = b * TECHS.length + tech;
    const entry = this.handsetsAtPlaces.rowOf(a, withTech, handset);
    if (entry === this.openPass.length || roadM - this.lastRoadM[entry] > MAX_DETOUR_M) {
      this.openPass[entry] = this.sums.rowOf(a, withTech, this.sums.length);
    }
    this.lastRoadM[entry] = roadM + lengthM;
    return this.openPass[entry];
  }

  /** Adds bin i to the pass `passes[i]`, unless that is -1. */
  add(passes: Int32Array, lengthM: Float64Array, diagnoses: Diagnoses): void {
    this.sums.add("metres", passes, lengthM);
    countClasses(this.sums, passes, diagnoses);
    if (diagnoses.severity) this.sums.add(SEVERITY, passes, diagnoses.severity);
  }

  /** The two numbers of a pass's place, and its technology. */
  placeOf(pass: number): Key {
    const [a, withTech] = this.sums.keyOf(pass);
    return [a, Math.floor(withTech / TECHS.length), withTech % TECHS.length];
  }

  /** The passes that did more than graze their place. */
  wholePasses(): number[] {
    const metres = this.sums.column("metres");
    return [...Array(this.sums.length).keys()].filter((pass) => metres[pass] >= MIN_PASS_M);
  }

  /**
   * Sums the passes by place, technology and class: how many could show the class, their shares, and how many were
   * affected.
   */
  byPlace({ countAffected }: { countAffected: boolean }): SumsData {
    const { sums } = this;
    const places = new GroupedSums();
    const rows = new Int32Array(sums.length).fill(-1);
    for (const pass of this.wholePasses()) rows[pass] = places.rowOf(...this.placeOf(pass));
    for (const name of FAULT_CLASSES) {
      const counts = sums.column(name);
      const tested = sums.column(testedColumn(name));
      // Classes that need the same metric share their count of passes.
      const passes = places.has(passesColumn(name)) ? undefined : places.column(passesColumn(name));
      const shares = places.column(sharesColumn(name));
      const affected = countAffected ? places.column(affectedColumn(name)) : undefined;
      const severity = name === "interference" && sums.has(SEVERITY) ? sums.column(SEVERITY) : undefined;
      const severities = severity && places.column(SEVERITY);
      for (let pass = 0; pass < sums.length; pass++) {
        const place = rows[pass];
        if (place < 0 || tested[pass] === 0) continue;
        if (passes) passes[place]++;
        shares[place] += counts[pass] / tested[pass];
        if (affected && isAffected(counts[pass] / tested[pass])) affected[place]++;
        if (severity) severities![place] += severity[pass] / tested[pass];
      }
    }
    return places.toData();
  }
}
