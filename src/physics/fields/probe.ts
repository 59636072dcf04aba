/** The index of each quantity in a probe's `sums`. A phasor takes two entries: real, then imaginary. */
export const SUM = {
  bX: 0,
  bY: 2,
  bZ: 4,
  eZ: 6,
  emission: 8,
  eX: 9,
  eY: 11,
  grossB: 13,
  grossE: 14,
  length: 15,
} as const;

/**
 * A point at which the fields of spans are summed: B in µT, E in V/m, and emitted power. The gross sums add each
 * span's size without its phase or direction, and so show how much has cancelled.
 */
export class Probe {
  x = NaN;
  y = NaN;
  /** The share of the next span's fields that is added. */
  weight = NaN;
  readonly sums = new Float64Array(SUM.length);

  constructor(readonly heightM: number) {}

  /** Moves the probe, and clears its sums. */
  moveTo(x: number, y: number): this {
    this.x = x;
    this.y = y;
    this.weight = 1;
    for (let at = 0; at < SUM.length; at++) this.sums[at] = 0;
    return this;
  }

  /** The RMS resultant of B. */
  get bUt(): number {
    return resultantAt(this.sums, SUM.bX, SUM.bY, SUM.bZ);
  }

  get eVPerM(): number {
    return resultantAt(this.sums, SUM.eX, SUM.eY, SUM.eZ);
  }
}

function resultantAt(sums: Float64Array, x: number, y: number, z: number): number {
  const real = sums[x] * sums[x] + sums[y] * sums[y] + sums[z] * sums[z];
  return Math.sqrt(real + sums[x + 1] * sums[x + 1] + sums[y + 1] * sums[y + 1] + sums[z + 1] * sums[z + 1]);
}
