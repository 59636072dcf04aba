import { TECHS } from "../../../domain/metrics.js";
import { codesAt } from "../../../domain/table.js";
import type { RoadTable } from "../../road/table.js";
import { Keys } from "../../sums/keys.js";
import { numberedSums, type Sums } from "../../sums/sums.js";
import { countClasses, type Diagnoses, testedColumn } from "../classify.js";
import type { FaultClass } from "../result.js";
import { FAULT_CLASSES } from "../signature.js";

/** A handset that comes back to a place after more road than this makes a new pass. */
const MAX_DETOUR_M = 100;
/** Less road than this only grazes a place. */
const MIN_PASS_M = 20;
const MIN_AFFECTED_SHARE = 0.25;

export const isAffected = (share: number): boolean => share >= MIN_AFFECTED_SHARE;

/** The passes at each place in the zone, and at each place of the control, which is a cell of the grid. */
export type ZoneSums = Sums<"vertex" | "piece" | "tech">;
export type ControlSums = Sums<"row" | "column" | "tech">;

// The columns that `Passes.addTo` fills.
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

/** One log's route, cut into passes through places. Technologies are kept apart. */
export class Passes<Name extends string> {
  /** Each bin's pass, or -1. */
  readonly passOf: Int32Array;
  readonly firstBins: number[] = [];
  /** A row for each pass. */
  readonly sums: Sums<never>;

  /** `place` holds the key of each bin's place, for the bins that `isAtPlace` picks. */
  constructor(
    road: RoadTable,
    diagnoses: Diagnoses,
    private readonly place: Record<Name | "tech", Int32Array>,
    isAtPlace: (bin: number) => boolean,
  ) {
    const { length, handset, drivenM, lengthM } = road;
    const handsetsAtPlaces = new Keys([...Object.keys(place), "handset"]);
    const passOf = (this.passOf = handsetsAtPlaces.rowsOf(length, { ...place, handset }, isAtPlace));
    const [openPass, leftAtM] = [
      new Int32Array(handsetsAtPlaces.length),
      new Float64Array(handsetsAtPlaces.length).fill(-Infinity),
    ];
    for (let bin = 0; bin < length; bin++) {
      const entry = passOf[bin];
      if (entry < 0) continue;
      if (drivenM[bin] - leftAtM[entry] > MAX_DETOUR_M) openPass[entry] = this.firstBins.push(bin) - 1;
      leftAtM[entry] = drivenM[bin] + lengthM[bin];
      passOf[bin] = openPass[entry];
    }
    const sums = (this.sums = numberedSums(this.firstBins.length));
    sums.add("metres", passOf, lengthM);
    countClasses(sums, passOf, diagnoses);
    if (diagnoses.severity) sums.add(SEVERITY, passOf, diagnoses.severity);
  }

  /**
   * Sums the passes by place and class: how many could show the class, their shares, and how many were affected. Gives
   * each pass's row, which is -1 for one that only grazed its place.
   */
  addTo(places: Sums<Name | "tech">, { countAffected }: { countAffected: boolean }): Int32Array {
    const { sums, firstBins } = this;
    const metres = sums.column("metres");
    const keys = Object.entries<Int32Array>(this.place).map(([name, all]) => [name, codesAt(all, firstBins)]);
    const rows = places.rowsOf(sums.length, Object.fromEntries(keys), (pass) => metres[pass] >= MIN_PASS_M);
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
    return rows;
  }
}
