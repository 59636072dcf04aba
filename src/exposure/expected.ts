import { expectedColumn, type Mechanism, type Perturbation } from "../domain/mechanisms.js";
import type { SampleBatch } from "../domain/sample.js";
import { smoothRxQualOfBer } from "../physics/gsm.js";
import { DigitRounder } from "./digits.js";

const EXPECTED_DIGITS = 3;
/** Up to this BER, RxQual without its steps is 0. */
const CLEAN_BER = 0.0014;

/**
 * The columns of a mechanism that changes nothing. `known` is 0 where a change can be computed and NULL elsewhere;
 * `withRxLev` is also NULL where there is no RxLev.
 */
export interface NoChangeColumns {
  known: Float64Array;
  withRxLev: Float64Array;
}

/** Builds one mechanism's four `expected_*` columns. A column that is never set shares a vector of `noChange`. */
export class ExpectedColumns {
  private level: Float64Array | undefined;
  private noise: Float64Array | undefined;
  private ber: Float64Array | undefined;
  private rxQual: Float64Array | undefined;
  private readonly levelDigits = new DigitRounder(EXPECTED_DIGITS);
  private readonly noiseDigits = new DigitRounder(EXPECTED_DIGITS);
  private readonly berDigits = new DigitRounder(EXPECTED_DIGITS);
  private readonly rxQualDigits = new DigitRounder(EXPECTED_DIGITS);

  constructor(
    private readonly mechanism: Mechanism,
    private readonly noChange: NoChangeColumns,
  ) {}

  setLevel(row: number, changeDb: number): void {
    (this.level ??= this.noChange.known.slice())[row] = Math.fround(this.levelDigits.round(changeDb));
  }

  setNoise(row: number, riseDb: number): void {
    (this.noise ??= this.noChange.known.slice())[row] = Math.fround(this.noiseDigits.round(riseDb));
  }

  /**
   * Sets the changes in BER and RxQual from the BER without and with the mechanism. Both are NaN in a row with no
   * RxLev.
   */
  setErrors(row: number, berWithout: number, berWith: number): void {
    if (Number.isNaN(berWith)) return;
    (this.ber ??= this.noChange.withRxLev.slice())[row] = Math.fround(
      this.berDigits.round(100 * (berWith - berWithout)),
    );
    if (berWith <= CLEAN_BER) return;
    const change = smoothRxQualOfBer(berWith) - smoothRxQualOfBer(berWithout);
    (this.rxQual ??= this.noChange.withRxLev.slice())[row] = Math.fround(this.rxQualDigits.round(change));
  }

  addTo(batch: SampleBatch): void {
    const { known, withRxLev } = this.noChange;
    const add = (perturbation: Perturbation, vector: Float64Array): void => {
      batch.numbers[expectedColumn(this.mechanism, perturbation)] = vector;
    };
    add("level_db", this.level ?? known);
    add("noise_db", this.noise ?? known);
    add("ber_pct", this.ber ?? withRxLev);
    add("rxqual", this.rxQual ?? withRxLev);
  }
}

/** Makes the columns of zeros, with NULL wherever `required` is NULL. If both would be equal, they are one vector. */
export function noChangeWhere(required: Float64Array, rxLevDbm: Float64Array): NoChangeColumns {
  const known = new Float64Array(required.length);
  let knownRows = 0;
  let rowsWithRxLev = 0;
  for (let row = 0; row < required.length; row++) {
    if (Number.isNaN(required[row])) {
      known[row] = NaN;
      continue;
    }
    knownRows++;
    if (!Number.isNaN(rxLevDbm[row])) rowsWithRxLev++;
  }
  if (rowsWithRxLev === knownRows) return { known, withRxLev: known };
  const withRxLev = known.slice();
  for (let row = 0; row < required.length; row++) if (Number.isNaN(rxLevDbm[row])) withRxLev[row] = NaN;
  return { known, withRxLev };
}
