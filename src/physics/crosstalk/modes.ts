import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import * as C from "../complex.js";
import type { LineMatrices, RealMatrix } from "./cross-section.js";

export interface LineMode {
  /** `even` and `odd` for a symmetric pair; else a number, from the slowest. */
  name: string;
  speedMPerS: number;
  /** Only a single line and a symmetric pair have modes with one impedance each. */
  impedanceOhm?: number;
}

/** The eigenvalues of a symmetric matrix, in rising order. */
export function eigenvalues(matrix: RealMatrix): number[] {
  return new EigenvalueDecomposition(new Matrix(matrix as number[][]), { assumeSymmetric: true }).realEigenvalues;
}

export function isSymmetricPair({ inductanceHPerM, capacitanceFPerM }: LineMatrices): boolean {
  const hasEqualDiagonal = (matrix: RealMatrix): boolean => Math.abs(matrix[0][0] / matrix[1][1] - 1) < 1e-9;
  return inductanceHPerM.length === 2 && hasEqualDiagonal(inductanceHPerM) && hasEqualDiagonal(capacitanceFPerM);
}

function modeOf(name: string, henries: number, farads: number): Required<LineMode> {
  return { name, speedMPerS: 1 / Math.sqrt(henries * farads), impedanceOhm: Math.sqrt(henries / farads) };
}

function pairModes({ inductanceHPerM: [l], capacitanceFPerM: [c] }: LineMatrices): Required<LineMode>[] {
  return [modeOf("even", l[0] + l[1], c[0] + c[1]), modeOf("odd", l[0] - l[1], c[0] - c[1])];
}

/** The modes of the lines without their losses. */
export function lineModes(matrices: LineMatrices): LineMode[] {
  const { inductanceHPerM: l, capacitanceFPerM: c } = matrices;
  if (l.length === 1) return [modeOf("1", l[0][0], c[0][0])];
  if (isSymmetricPair(matrices)) return pairModes(matrices);
  // With C = G·Gᵀ, the symmetric Gᵀ·L·G has the eigenvalues of L·C.
  const capacitance = new Matrix(c as number[][]);
  const root = new CholeskyDecomposition(Matrix.add(capacitance, capacitance.transpose()).div(2)).lowerTriangularMatrix;
  const squaredSlowness = eigenvalues(
    root
      .transpose()
      .mmul(new Matrix(l as number[][]))
      .mmul(root)
      .to2DArray(),
  ).reverse();
  return squaredSlowness.map((value, index) => ({ name: String(index + 1), speedMPerS: 1 / Math.sqrt(value) }));
}

/** The closed forms for a symmetric pair that is lossless, weakly coupled and matched at all four ends. */
export function weakCoupling(
  pair: LineMatrices,
  lengthM: number,
  frequencyHz: number,
): { next: C.Complex; fext: C.Complex } {
  const [even, odd] = pairModes(pair);
  const alone = modeOf("1", pair.inductanceHPerM[0][0], pair.capacitanceFPerM[0][0]);
  const lagOf = ({ speedMPerS }: LineMode): number => (2 * Math.PI * frequencyHz * lengthM) / speedMPerS;
  const split = (lagOf(even) - lagOf(odd)) / 2;
  const roundTrip = C.polar(Math.cos(2 * split), -2 * lagOf(alone));
  return {
    next: C.scale(C.sub(C.ONE, roundTrip), (even.impedanceOhm - odd.impedanceOhm) / (4 * alone.impedanceOhm)),
    fext: C.polar(Math.sin(split), -lagOf(alone) - Math.PI / 2),
  };
}
