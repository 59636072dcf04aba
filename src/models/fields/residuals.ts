import { InputError } from "../../domain/errors.js";
import type { CrossSection } from "../../physics/fields/cross-section.js";
import { fieldVectorsInSpace, spansOfRoute } from "../../physics/fields/route.js";
import type { DataRow } from "../model.js";
import { requireClear } from "./checks.js";
import { QUANTITIES, quantitiesOf, sectionQuantities } from "./components.js";
import type { FieldsSpec } from "./spec.js";

const KEY = "readings_csv";

/** Nearer to a tower's axis than this, its earthed steel is taken to shield E. */
export const SHIELDED_M = 10;

export interface Residual {
  /** One of `QUANTITIES`. */
  quantity: string;
  x_m: number;
  /** NaN for a reading in the cross-section. */
  y_m: number;
  height_m: number;
  measured: number;
  computed: number;
  residual: number;
  residual_pct: number;
  /** Whether it is a reading of E beside a tower. */
  shielded: boolean;
}

/** Each reading minus the value computed at its position: in the plan if it has a `y_m`, else in the cross-section. */
export function residualsOf(section: CrossSection, readings: readonly DataRow[], spec: FieldsSpec): Residual[] {
  const { towers_m = [], sag_m = 0 } = spec.plan?.route ?? {};
  const spans = spansOfRoute(spec.conductors, towers_m, sag_m);
  const residuals = readings.flatMap((reading, index) => {
    const { x_m, y_m = NaN, height_m = spec.probe_height_m } = reading;
    const negative = ["height_m", ...QUANTITIES].find((column) => reading[column] < 0);
    if (negative) {
      const remedy = "Leave the cell empty where there is no reading.";
      throw new InputError(`has a negative ${negative} in reading ${index + 1}`, {
        key: KEY,
        value: reading[negative],
        remedy,
      });
    }
    const isInPlan = !Number.isNaN(y_m);
    if (!isInPlan) requireClear(section.conductors, [x_m], height_m, KEY);
    const fields = isInPlan
      ? quantitiesOf(fieldVectorsInSpace(spans, [x_m, y_m, height_m], spec.plan?.segments))
      : sectionQuantities(section, x_m, height_m);
    const isByTower = towers_m.some(([x, y]) => Math.hypot(x - x_m, y - y_m) < SHIELDED_M);
    return QUANTITIES.filter((quantity) => reading[quantity] !== undefined).map((quantity) => {
      const [measured, computed] = [reading[quantity], fields[quantity]];
      const residual = measured - computed;
      const shielded = isByTower && quantity.startsWith("e_");
      return {
        quantity,
        x_m,
        y_m,
        height_m,
        measured,
        computed,
        residual,
        residual_pct: (100 * residual) / computed,
        shielded,
      };
    });
  });
  if (residuals.length === 0) {
    throw new InputError("holds no reading", {
      key: KEY,
      remedy: `Give it one of the columns ${QUANTITIES.join(", ")}.`,
    });
  }
  return residuals;
}
