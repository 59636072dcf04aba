import { TECHS } from "../../domain/metrics.js";
import { hasNumber } from "../../domain/table.js";
import { GroupedSums, type SumsData } from "../description/grouped-sums.js";
import { RADIO_VALUES, type RatedBins, type Renumbering } from "./rated-bins.js";

/** Operators are compared in patches of ground 2⁴ cells of the grid wide, which is 217 m. */
export const PATCH_SHIFT = 4;

export const OPERATOR_VALUES = [...RADIO_VALUES, "weak", "bad"] as const;
export type OperatorValue = (typeof OPERATOR_VALUES)[number];

/** What each operator gave in each patch, for one log or for many. Bins that name no operator are left out. */
export class OperatorSums {
  /** The key is the patch's row and column, and the radio network: `operator * TECHS.length + tech`. */
  readonly sums = new GroupedSums();

  add(rated: RatedBins): void {
    const { bins, operator, tech, gridRow, gridColumn } = rated;
    if (!bins.texts.operator) return;
    const rows = new Int32Array(bins.length).fill(-1);
    for (let bin = 0; bin < bins.length; bin++) {
      if (operator[bin] < 0 || Number.isNaN(rated.level[bin])) continue;
      const radioNetwork = operator[bin] * TECHS.length + tech[bin];
      rows[bin] = this.sums.rowOf(gridRow[bin] >> PATCH_SHIFT, gridColumn[bin] >> PATCH_SHIFT, radioNetwork);
    }
    this.sums.add("metres", rows, bins.lengthM);
    for (const name of OPERATOR_VALUES) if (hasNumber(rated[name])) this.sums.average(name, rows, rated[name]);
  }

  merge(data: SumsData, { operators }: Renumbering): void {
    this.sums.merge(data, (row, column, radioNetwork) => {
      const operator = operators[Math.floor(radioNetwork / TECHS.length) + 1];
      return this.sums.rowOf(row, column, operator * TECHS.length + (radioNetwork % TECHS.length));
    });
  }
}
