import { inverse, Matrix } from "ml-matrix";
import { EPSILON_0_F_PER_M, MU_0_H_PER_M } from "../constants.js";

export type RealMatrix = readonly (readonly number[])[];

/** The inductance and capacitance of parallel conductors, per metre. C is in Maxwell's form: negative off its diagonal. */
export interface LineMatrices {
  inductanceHPerM: RealMatrix;
  capacitanceFPerM: RealMatrix;
}

/** A round wire, given by the position of its centre over the ground plane. */
export interface Wire {
  xM: number;
  heightM: number;
  radiusM: number;
}

/** Thin wires over a ground plane, in one medium. */
export function wireMatrices(wires: readonly Wire[], epsR = 1): LineMatrices {
  const logarithms = new Matrix(
    wires.map((a, row) =>
      wires.map((b, column) => {
        if (row === column) return Math.log((2 * a.heightM) / a.radiusM);
        return Math.log1p((4 * a.heightM * b.heightM) / ((a.xM - b.xM) ** 2 + (a.heightM - b.heightM) ** 2)) / 2;
      }),
    ),
  );
  return {
    inductanceHPerM: Matrix.mul(logarithms, MU_0_H_PER_M / (2 * Math.PI)).to2DArray(),
    capacitanceFPerM: inverse(logarithms)
      .mul(2 * Math.PI * EPSILON_0_F_PER_M * epsR)
      .to2DArray(),
  };
}
