import { InputError } from "../../domain/errors.js";
import * as C from "../complex.js";
import { MU_0_H_PER_M } from "../constants.js";
import {
  bundleRadiusM,
  type Conductor,
  currentPhasorA,
  equivalentRadiusM,
  findFault,
  isBuried,
  voltagePhasorV,
} from "./conductor.js";
import type { PhasorVector } from "./phasor-vector.js";

export const MU_0_OVER_2_PI = MU_0_H_PER_M / (2 * Math.PI);
export const MICROTESLA_PER_TESLA = 1e6;
/** 1 kV/cm in V/m. */
export const KV_PER_CM = 1e5;

/** Endless straight conductors over flat conducting ground. A field is given as its x and its upward component. */
export class CrossSection {
  /** Each conductor's charge per metre over 2πε₀, in volts; 0 for a buried cable. */
  readonly chargesV: readonly C.Complex[];
  readonly currentsA: readonly C.Complex[];

  constructor(readonly conductors: readonly Conductor[]) {
    const fault = findFault(conductors);
    if (fault) throw new InputError(fault.problem, { key: `conductors[${fault.index}].${fault.key}` });
    this.chargesV = solveCharges(conductors);
    this.currentsA = conductors.map(currentPhasorA);
  }

  /** In V/m, by the method of images. */
  electricField(xM: number, heightM: number): PhasorVector {
    const term = (dx: number, dz: number, along: number): number => along / (dx * dx + dz * dz);
    return [
      this.superpose(this.chargesV, xM, (dx, h) => term(dx, heightM - h, dx) - term(dx, heightM + h, dx)),
      this.superpose(
        this.chargesV,
        xM,
        (dx, h) => term(dx, heightM - h, heightM - h) - term(dx, heightM + h, heightM + h),
      ),
    ];
  }

  /** In tesla, by Biot and Savart, with no current in the ground. */
  magneticField(xM: number, heightM: number): PhasorVector {
    const perMetre = (dx: number, h: number): number => MU_0_OVER_2_PI / (dx * dx + (heightM - h) ** 2);
    return [
      this.superpose(this.currentsA, xM, (dx, h) => (h - heightM) * perMetre(dx, h)),
      this.superpose(this.currentsA, xM, (dx, h) => dx * perMetre(dx, h)),
    ];
  }

  /** The potential of a point, which a floating wire there takes. */
  potentialV(xM: number, heightM: number): C.Complex {
    return this.superpose(this.chargesV, xM, (dx, h) => potentialCoefficient(dx, heightM, h));
  }

  /** The largest RMS field on each conductor's surface, in V/m. */
  surfaceGradients(): number[] {
    return this.conductors.map((conductor, index) => {
      const { subconductors = 1, diameter_m } = conductor;
      const radiusM = diameter_m / 2;
      const crowding = subconductors > 1 ? 1 + ((subconductors - 1) * radiusM) / bundleRadiusM(conductor) : 1;
      return (C.abs(this.chargesV[index]) / (subconductors * radiusM)) * crowding;
    });
  }

  /**
   * The field along the line that the changing flux induces, -jωA, in V/m. Each current returns through the soil as
   * if in an image below a plane at the complex depth √(ρ/jωµ₀).
   */
  lengthwiseField(xM: number, heightM: number, frequencyHz: number, soilOhmM: number): C.Complex {
    const omega = 2 * Math.PI * frequencyHz;
    const twiceDepthM = C.scale(C.sqrt(C.complex(0, -soilOhmM / (omega * MU_0_H_PER_M))), 2);
    const linkages = this.conductors.map(({ x_m, height_m }, index) => {
      const toImageM = C.add(twiceDepthM, C.complex(heightM + height_m));
      const imageSquared = C.add(C.mul(toImageM, toImageM), C.complex((xM - x_m) ** 2));
      const ratio = C.scale(imageSquared, 1 / ((xM - x_m) ** 2 + (heightM - height_m) ** 2));
      return C.mul(this.currentsA[index], C.scale(C.log(ratio), 0.5));
    });
    return C.mul(C.complex(0, -omega * MU_0_OVER_2_PI), C.sum(linkages));
  }

  /**
   * Adds up each conductor's source times its weight. A source of 0 is skipped: a point may lie on the image of a
   * buried cable, where the weight is infinite.
   */
  private superpose(sources: readonly C.Complex[], xM: number, weight: (dx: number, h: number) => number): C.Complex {
    const terms = this.conductors.map(({ x_m, height_m }, index) =>
      C.absSquared(sources[index]) > 0 ? C.scale(sources[index], weight(xM - x_m, height_m)) : C.ZERO,
    );
    return C.sum(terms);
  }
}

/** ln(D′/D), where D is the distance between two points and D′ that from one to the other's image. */
function potentialCoefficient(dxM: number, height1M: number, height2M: number): number {
  return Math.log((dxM ** 2 + (height1M + height2M) ** 2) / (dxM ** 2 + (height1M - height2M) ** 2)) / 2;
}

function solveCharges(conductors: readonly Conductor[]): C.Complex[] {
  const overhead = conductors.filter((conductor) => !isBuried(conductor));
  const coefficients = overhead.map((a, row) =>
    overhead.map((b, column) =>
      row === column
        ? Math.log((2 * a.height_m) / equivalentRadiusM(a))
        : potentialCoefficient(a.x_m - b.x_m, a.height_m, b.height_m),
    ),
  );
  const charges = solvePositiveDefinite(coefficients, overhead.map(voltagePhasorV));
  return conductors.map((conductor) => (isBuried(conductor) ? C.ZERO : charges[overhead.indexOf(conductor)]));
}

/**
 * Gauss-Jordan elimination in place, which needs no pivoting here. Every thread of a run solves a few of these, and
 * loading a matrix library would cost each of them 50 ms.
 */
function solvePositiveDefinite(matrix: number[][], known: C.Complex[]): C.Complex[] {
  for (const [pivot, pivotRow] of matrix.entries()) {
    for (const [index, row] of matrix.entries()) {
      if (index === pivot) continue;
      const factor = row[pivot] / pivotRow[pivot];
      for (let column = pivot; column < row.length; column++) row[column] -= factor * pivotRow[column];
      known[index] = C.sub(known[index], C.scale(known[pivot], factor));
    }
  }
  return known.map((value, index) => C.scale(value, 1 / matrix[index][index]));
}
