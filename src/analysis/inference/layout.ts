import type { AnalysisContext } from "../context.js";

/** The scatter of fewer stretches gives no interval. */
export const MIN_STRETCHES = 5;

const PLACEBOS_A_SIDE = 10;
const MIN_PLACEBO_STEP_M = 50;
/** These divide the bands further, unless an edge already lies within a fifth of them. */
const FINER_EDGES_M = [10, 20, 35, 50, 75, 100, 150, 200, 300, 500];

/** A zone, and the reference band that it is set against. */
export interface Comparison {
  zoneM: number;
  fromM: number;
  toM: number;
}

/** The distances that the settings come to. */
export interface Layout {
  zoneM: number;
  referenceFromM: number;
  referenceToM: number;
  stretchM: number;
  /** The outer edge of each ring of distance. They include the edges of the zone, the reference and the bands. */
  ringEdgesM: number[];
  /** The usual comparison comes first, then those whose reference starts farther out. */
  comparisons: Comparison[];
  /** How far each sideways placebo moves the lines, rising. */
  shiftsM: number[];
  /** Whether too few stretches take their interval from placebos along the road. */
  laysAlongRoad: boolean;
}

export function layOut({ settings, searchRadiusM }: Pick<AnalysisContext, "settings" | "searchRadiusM">): Layout {
  const zoneM = settings.zone_m;
  const referenceFromM = zoneM + settings.reference_gap_m;
  const referenceToM = referenceFromM + settings.reference_width_m;

  const edgesM = [zoneM, referenceFromM, referenceToM, ...settings.bands_m].map((m) => Math.min(m, searchRadiusM));
  const outerM = Math.max(...edgesM);
  const finerM = FINER_EDGES_M.filter((m) => m < outerM && edgesM.every((edgeM) => Math.abs(edgeM - m) > m / 5));

  // Shifts are whole zone widths, since blocks are cut there. They start far enough out to leave room for a reference
  // on the real line's side too.
  const inZones = (lengthM: number): number => zoneM * Math.ceil(lengthM / zoneM);
  const firstM = inZones(2 * referenceFromM + settings.reference_width_m / 2);
  const sideM = Array.from(
    { length: PLACEBOS_A_SIDE },
    (_, step) => firstM + step * inZones(MIN_PLACEBO_STEP_M),
  ).filter((shiftM) => shiftM + referenceFromM < searchRadiusM);

  const compare = (zoneM: number, fromM: number): Comparison => ({
    zoneM,
    fromM,
    toM: fromM + settings.reference_width_m,
  });
  return {
    zoneM,
    referenceFromM,
    referenceToM,
    stretchM: Math.max(settings.stretch_m, referenceToM),
    ringEdgesM: [...new Set([...edgesM, ...finerM])].sort((a, b) => a - b),
    comparisons: [
      compare(zoneM, referenceFromM),
      ...[
        compare(zoneM, 2 * referenceFromM),
        compare(zoneM, 4 * referenceFromM),
        // A loss that fills the ground up to the reference shows most clearly when all of that ground is used.
        compare(2 * referenceFromM, 2 * referenceFromM),
      ].filter(({ fromM }) => fromM < searchRadiusM),
    ],
    shiftsM: [...sideM.map((shiftM) => -shiftM).reverse(), ...sideM],
    laysAlongRoad: settings.few_stretches === "placebos",
  };
}
