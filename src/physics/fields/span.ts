import { type Probe, SUM } from "./probe.js";
import type { Wiring } from "./wiring.js";

/** A short span sags by no more than this share of its length. */
const MAX_SAG_SHARE = 0.1;
/** Past a turn of about 127° the cross-arm stops growing. */
const MAX_SKEW = 2;

export type PlanPoint = readonly [x: number, y: number];

/**
 * The wires between two towers on flat ground, each hanging as a parabola. At an angle the cross-arm lies on the
 * bisector and keeps the wires' spacing, so they meet those of the next span. Currents flow from `start` to `end`.
 */
export class Span {
  // Fields start as NaN so that V8 stores them as plain doubles, which the sums read faster.
  readonly lengthM: number = NaN;
  readonly sagM: number = NaN;
  private readonly startX: number = NaN;
  private readonly startY: number = NaN;
  private readonly cos: number = NaN;
  private readonly sin: number = NaN;
  /** How much shorter a wire is at each end, for each metre that it lies to the left. */
  private readonly startSkew: number = NaN;
  private readonly endSkew: number = NaN;

  /** Whether the line starts or ends here. */
  readonly isEnd: boolean;

  /** `before` and `after` are the neighbouring towers, where the line goes on. */
  constructor(
    readonly wiring: Wiring,
    start: PlanPoint,
    end: PlanPoint,
    before?: PlanPoint,
    after?: PlanPoint,
  ) {
    this.startX = start[0];
    this.startY = start[1];
    this.lengthM = Math.sqrt((end[0] - start[0]) ** 2 + (end[1] - start[1]) ** 2);
    this.cos = (end[0] - start[0]) / this.lengthM;
    this.sin = (end[1] - start[1]) / this.lengthM;
    this.sagM = Math.min(wiring.sagM, MAX_SAG_SHARE * this.lengthM);
    this.isEnd = !before || !after;
    this.startSkew = before ? skewAt(before, start, end) : 0;
    this.endSkew = after ? skewAt(start, end, after) : 0;
  }

  /** The distance over the ground from a point to the centre line. */
  distanceM(x: number, y: number): number {
    const along = (x - this.startX) * this.cos + (y - this.startY) * this.sin;
    const left = (y - this.startY) * this.cos - (x - this.startX) * this.sin;
    const beyond = along < 0 ? along : along > this.lengthM ? along - this.lengthM : 0;
    return Math.sqrt(left * left + beyond * beyond);
  }

  /**
   * Adds this span's fields to a probe.
   *
   * Each wire is cut into `pieces` straight ones that keep its mean height, and each of those carries the charge that
   * an endless line has at that height. Where the probe is `remote`, so that its height is as nothing to its distance,
   * an image is taken to give the same upright E as its wire, and the level E is left out.
   */
  addFields(probe: Probe, pieces: number, remote: boolean): void {
    const { x, y, heightM: z, weight, sums } = probe;
    const { cos, sin, lengthM } = this;
    const { wires, spreadM } = this.wiring;
    const along = (x - this.startX) * cos + (y - this.startY) * sin;
    const left = (y - this.startY) * cos - (x - this.startX) * sin;
    const step = 1 / pieces;
    // In the span's own frame: s along it, t to its left, z up.
    let bsRe = 0, bsIm = 0, btRe = 0, btIm = 0, bzRe = 0, bzIm = 0; // prettier-ignore
    let esRe = 0, esIm = 0, etRe = 0, etIm = 0, ezRe = 0, ezIm = 0; // prettier-ignore
    let emitted = 0;
    let wiresE = 0;

    for (let index = 0; index < wires.length; index++) {
      const wire = wires[index];
      const { leftM, heightM } = wire;
      const sagM = this.sagM * wire.sags;
      const meanDropM = (2 / 3) * sagM * step * step;
      const runM = (lengthM - leftM * (this.startSkew + this.endSkew)) * step;
      const chargedM = Math.abs(runM);
      const imaged = !remote && wire.sags > 0;
      const t = leftM - left;
      const tt = t * t;
      // From the point to the ends a and b of a piece; h is a height above ground, and m marks the image.
      let as = leftM * this.startSkew - along;
      let ah = heightM - meanDropM;
      let a = Math.sqrt(as * as + tt + (ah - z) * (ah - z));
      let am = imaged ? Math.sqrt(as * as + tt + (ah + z) * (ah + z)) : 0;
      // The current steps down from the tower to the first piece, and back up after the last.
      const stepDown = meanDropM / (a * a * a);
      let crossS = -stepDown;
      let crossT = as * stepDown;
      let inverseCubes = 0;

      for (let piece = 1; piece <= pieces; piece++) {
        const bs = as + runM;
        const bh = heightM - meanDropM - 4 * sagM * piece * step * (1 - piece * step);
        const az = ah - z;
        const bz = bh - z;
        const b = Math.sqrt(bs * bs + tt + bz * bz);
        const inverse = 1 / (a * b * (a * b + as * bs + tt + az * bz));
        const kernel = (a + b) * inverse;
        crossS += (bz - az) * kernel;
        crossT += (az * bs - as * bz) * kernel;
        inverseCubes += kernel;

        const dropM = heightM - (ah + bh) / 2;
        const qRe = chargedM * (wire.re0 + dropM * (wire.re1 + dropM * wire.re2));
        const qIm = chargedM * (wire.im0 + dropM * (wire.im1 + dropM * wire.im2));
        let ez: number;
        if (!imaged) ez = -2 * (ah * b + bh * a) * inverse;
        else {
          const bm = Math.sqrt(bs * bs + tt + (bh + z) * (bh + z));
          const inverseM = 1 / (am * bm * (am * bm + as * bs + tt + (ah + z) * (bh + z)));
          const es = (as * bm + bs * am) * inverseM - (as * b + bs * a) * inverse;
          const et = t * ((am + bm) * inverseM - kernel);
          ez = -((ah + z) * bm + (bh + z) * am) * inverseM - (az * b + bz * a) * inverse;
          esRe += qRe * es;
          esIm += qIm * es;
          etRe += qRe * et;
          etIm += qIm * et;
          wiresE += (Math.abs(qRe) + Math.abs(qIm)) * Math.abs(ez);
          am = bm;
        }
        ezRe += qRe * ez;
        ezIm += qIm * ez;
        as = bs;
        ah = bh;
        a = b;
      }

      const stepUp = meanDropM / (a * a * a);
      crossS += stepUp;
      crossT -= as * stepUp;
      const crossZ = -t * runM * inverseCubes;
      bsRe += wire.currentRe * t * crossS;
      bsIm += wire.currentIm * t * crossS;
      btRe += wire.currentRe * crossT;
      btIm += wire.currentIm * crossT;
      bzRe += wire.currentRe * crossZ;
      bzIm += wire.currentIm * crossZ;
      emitted += (wire.emission * chargedM * inverseCubes) / 2;
    }

    sums[SUM.bX] += weight * (bsRe * cos - btRe * sin);
    sums[SUM.bX + 1] += weight * (bsIm * cos - btIm * sin);
    sums[SUM.bY] += weight * (bsRe * sin + btRe * cos);
    sums[SUM.bY + 1] += weight * (bsIm * sin + btIm * cos);
    sums[SUM.bZ] += weight * bzRe;
    sums[SUM.bZ + 1] += weight * bzIm;
    sums[SUM.eZ] += weight * ezRe;
    sums[SUM.eZ + 1] += weight * ezIm;
    sums[SUM.emission] += weight * emitted;
    const bSquared = bsRe * bsRe + bsIm * bsIm + btRe * btRe + btIm * btIm + bzRe * bzRe + bzIm * bzIm;
    sums[SUM.grossB] += weight * Math.sqrt(bSquared);
    sums[SUM.grossE] += weight * Math.sqrt(ezRe * ezRe + ezIm * ezIm);
    if (remote) return;
    // The phases' errors cancel as their fields do: the more so, the farther away they are relative to their spread.
    sums[SUM.grossE] += (weight * wiresE * spreadM) / (spreadM + this.distanceM(x, y) + 1);
    sums[SUM.eX] += weight * (esRe * cos - etRe * sin);
    sums[SUM.eX + 1] += weight * (esIm * cos - etIm * sin);
    sums[SUM.eY] += weight * (esRe * sin + etRe * cos);
    sums[SUM.eY + 1] += weight * (esIm * sin + etIm * cos);
  }
}

/** The tangent of half the turn to the left at tower `b`. */
function skewAt(a: PlanPoint, b: PlanPoint, c: PlanPoint): number {
  const inX = b[0] - a[0];
  const inY = b[1] - a[1];
  const outX = c[0] - b[0];
  const outY = c[1] - b[1];
  const lengths = Math.sqrt((inX * inX + inY * inY) * (outX * outX + outY * outY));
  const skew = (inX * outY - inY * outX) / Math.max(lengths + inX * outX + inY * outY, 1e-9 * lengths);
  return Math.max(-MAX_SKEW, Math.min(MAX_SKEW, skew || 0));
}
