import { InputError } from "../../domain/errors.js";
import { type Conductor, conductorAt, DEFAULT_BUNDLE_SPACING_M } from "../../physics/fields/conductor.js";

export function assumedBundleWarnings(conductors: readonly Conductor[]): string[] {
  const isAssumed = conductors.some((one) => (one.subconductors ?? 1) > 1 && one.bundle_diameter_m === undefined);
  const warning = `A bundle has no bundle_diameter_m, so its wires are taken to be ${DEFAULT_BUNDLE_SPACING_M} m apart.`;
  return isAssumed ? [warning] : [];
}

/** Refuses a profile that runs through a conductor. `key` is the one that sets its height. */
export function requireClear(
  conductors: readonly Conductor[],
  xsM: readonly number[],
  heightM: number,
  key: string,
): void {
  for (const xM of xsM) {
    const index = conductorAt(conductors, xM, heightM);
    if (index < 0) continue;
    const remedy = "Move the point or the conductor.";
    throw new InputError(`puts the point at x_m = ${xM} inside conductors[${index}]`, { key, value: heightM, remedy });
  }
}
