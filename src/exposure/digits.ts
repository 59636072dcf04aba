const POWERS_OF_TEN = Float64Array.from({ length: 19 }, (_, power) => Number(`1e${power}`));

/**
 * Rounds values to some significant digits, and to at most 18 decimals. It is quickest when successive values are of
 * similar size, but a result never depends on an earlier value.
 */
export class DigitRounder {
  private decimals = 0;
  private readonly least: number;

  constructor(digits: number) {
    this.least = POWERS_OF_TEN[digits - 1];
  }

  round(value: number): number {
    const size = Math.abs(value);
    if (size === 0) return 0;
    let { decimals } = this;
    while (decimals < POWERS_OF_TEN.length - 1 && size * POWERS_OF_TEN[decimals] < this.least) decimals++;
    while (decimals > 0 && size * POWERS_OF_TEN[decimals - 1] >= this.least) decimals--;
    this.decimals = decimals;
    return Math.floor(value * POWERS_OF_TEN[decimals] + 0.5) / POWERS_OF_TEN[decimals];
  }
}
