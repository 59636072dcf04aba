import { fadingBer } from "../physics/gsm.js";
import { powerRatio } from "../physics/noise/receiver.js";
import type { ExpectedColumns } from "./expected.js";
import type { RadioLinks } from "./links.js";
import type { FieldCoupling } from "./settings.js";

/** A loss beyond this leaves the BER as it is, and would overflow as a ratio. */
const TOTAL_LOSS_DB = 300;

/** Applies the thesis's hypothesis, which has no known physics: the level falls and the noise rises with B and E. */
export function expectFromFields(
  coupling: FieldCoupling,
  eVPerM: Float64Array,
  bUt: Float64Array,
  links: RadioLinks,
  expected: ExpectedColumns,
): void {
  const withHarmonics = Math.sqrt(1 + coupling.current_thd ** 2);
  for (let row = 0; row < bUt.length; row++) {
    const b = bUt[row] * withHarmonics;
    const eKvPerM = eVPerM[row] / 1000;
    if (!(b + eKvPerM > 0)) continue;
    const lossDb = coupling.loss_db_per_ut * b + coupling.loss_db_per_kv_per_m * eKvPerM;
    const riseDb = coupling.noise_db_per_ut * b + coupling.noise_db_per_kv_per_m * eKvPerM;
    const ebN0 = links.effectiveEbN0(row);
    expected.setLevel(row, -lossDb);
    expected.setNoise(row, riseDb);
    const berWithout = fadingBer(ebN0 * powerRatio(Math.min(lossDb, TOTAL_LOSS_DB)));
    expected.setErrors(row, berWithout, fadingBer(ebN0 / powerRatio(riseDb)));
  }
}
