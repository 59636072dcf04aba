import * as C from "../complex.js";
import { type Conductor, isBuried } from "./conductor.js";
import { CrossSection, MICROTESLA_PER_TESLA, MU_0_OVER_2_PI } from "./cross-section.js";

/** A conductor hung between towers, in the form that `Span.addFields` needs. */
export class HungWire {
  readonly leftM: number = NaN;
  /** The height at the tower. */
  readonly heightM: number = NaN;
  /** 1 for an overhead wire, 0 for a buried cable. */
  readonly sags: number = NaN;
  /** µ₀I/4π, in µT·m. */
  readonly currentRe: number = NaN;
  readonly currentIm: number = NaN;
  /** Where it hangs d metres below the tower, its charge per metre over 4πε₀ is re0 + re1·d + re2·d², and likewise im. */
  readonly re0: number = NaN;
  readonly re1: number = NaN;
  readonly re2: number = NaN;
  readonly im0: number = NaN;
  readonly im1: number = NaN;
  readonly im2: number = NaN;
  /** The strength of a source whose power, beside an endless wire, is this over the squared distance. */
  readonly emission: number = NaN;

  /** `sections` are the cross-sections at the tower's height, halfway down, and at the height of mid-span. */
  constructor(sections: readonly CrossSection[], index: number, sagM: number, emission: number) {
    const conductor = sections[0].conductors[index];
    const current = C.scale(sections[0].currentsA[index], (MICROTESLA_PER_TESLA * MU_0_OVER_2_PI) / 2);
    const fit = (part: keyof C.Complex): number[] => {
      const [top, middle, bottom] = sections.map(({ chargesV }) => chargesV[index][part] / 2);
      if (sagM === 0) return [top, 0, 0];
      return [top, (4 * middle - 3 * top - bottom) / sagM, (2 * (top - 2 * middle + bottom)) / sagM ** 2];
    };
    this.leftM = conductor.x_m;
    this.heightM = conductor.height_m;
    this.sags = isBuried(conductor) ? 0 : 1;
    this.currentRe = current.re;
    this.currentIm = current.im;
    [this.re0, this.re1, this.re2] = fit("re");
    [this.im0, this.im1, this.im2] = fit("im");
    this.emission = emission;
  }
}

/** A cross-section strung between towers, which hold each overhead wire `sagM` above its height at mid-span. */
export class Wiring {
  readonly wires: readonly HungWire[];
  /** The heights of the lowest overhead wire at mid-span, and of the highest at the tower. */
  readonly lowestM: number = NaN;
  readonly highestM: number = NaN;
  /** How far the outermost conductor lies from the centre line. */
  readonly halfWidthM: number = NaN;
  /** The distance across all conductors. */
  readonly spreadM: number = NaN;

  constructor(
    conductors: readonly Conductor[],
    readonly sagM: number,
    emissions: readonly number[] = [],
  ) {
    const sections = [sagM, sagM / 2, 0].map((riseM) => new CrossSection(raise(conductors, riseM)));
    this.wires = conductors.map((_, index) => new HungWire(sections, index, sagM, emissions[index] ?? 0));
    const heightsM = conductors.filter((conductor) => !isBuried(conductor)).map(({ height_m }) => height_m);
    this.lowestM = Math.min(...heightsM);
    this.highestM = Math.max(0, ...heightsM) + sagM;
    this.halfWidthM = Math.max(...conductors.map(({ x_m }) => Math.abs(x_m)));
    this.spreadM = Math.hypot(2 * this.halfWidthM, Math.max(0, this.highestM - sagM - this.lowestM));
  }
}

/** The same cross-section with its overhead wires higher. */
function raise(conductors: readonly Conductor[], riseM: number): Conductor[] {
  return conductors.map((one) => (isBuried(one) ? one : { ...one, height_m: one.height_m + riseM }));
}
