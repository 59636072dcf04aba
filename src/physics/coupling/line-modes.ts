import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import * as C from "../complex.js";
import { MU_0_H_PER_M, SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import type { LineMatrices, RealMatrix } from "../crosstalk/cross-section.js";
import { type Ground, groundIndex } from "../lightning/channel.js";
import type { ExposedLine } from "./line.js";

/** Parallel conductors over a ground plane. A resistor grounds each end of each, and all have the same losses. */
export interface ExposedLines
  extends
    LineMatrices,
    Pick<ExposedLine, "lengthM" | "resistanceOhmPerM" | "conductanceSPerM" | "substrateEpsR" | "ground"> {
  /** `xM` is positive to the left, seen from the near end. */
  conductors: readonly { xM: number; heightM: number }[];
  nearOhm: readonly number[];
  farOhm: readonly number[];
}

/** A pattern of voltages and currents that travels along the lines as if on a single one. */
export interface TravellingMode {
  /**
   * Each conductor's voltage and current for 1 V and 1 A of the mode. The currents also weigh each conductor's share in
   * driving it.
   */
  volts: number[];
  amperes: number[];
  constantsAt(s: C.Complex): { propagation: C.Complex; impedance: C.Complex };
}

/**
 * In a uniform medium every pattern is a mode. Adding this share of self-inductance picks the modes that equal losses
 * do not couple.
 */
const TIE_BREAK = 1e-8;

/** The modes of the lossless lines. Each takes its own share of the losses; coupling through losses is left out. */
export function travellingModes(lines: ExposedLines): TravellingMode[] {
  const [inductance, capacitance] = [lines.inductanceHPerM, lines.capacitanceFPerM].map(
    (rows) => new Matrix(rows as number[][]),
  );
  // With C = G·Gᵀ, the currents are G times the eigenvectors of the symmetric Gᵀ·L·G.
  const root = new CholeskyDecomposition(
    Matrix.add(capacitance, capacitance.transpose()).div(2 * capacitance.get(0, 0)),
  ).lowerTriangularMatrix;
  const nudged = Matrix.div(inductance, inductance.get(0, 0)).add(Matrix.eye(inductance.rows).mul(TIE_BREAK));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(root.transpose().mmul(nudged).mmul(root), {
    assumeSymmetric: true,
  });
  const currents = root.mmul(eigenvectorMatrix);
  const voltages = inverse(currents).transpose();

  return lines.conductors.map((_, mode) => {
    const [volts, amperes] = [voltages.getColumn(mode), currents.getColumn(mode)];
    const henries = quadraticForm(lines.inductanceHPerM, amperes);
    const farads = quadraticForm(lines.capacitanceFPerM, volts);
    const ohms = (lines.resistanceOhmPerM ?? 0) * Math.hypot(...amperes) ** 2;
    const siemens = (lines.conductanceSPerM ?? 0) * Math.hypot(...volts) ** 2;
    return {
      volts,
      amperes,
      constantsAt(s) {
        const withLoss = (reactive: number, loss: number): C.Complex =>
          C.add(C.complex(reactive), C.div(C.complex(loss), s));
        const inSoil = lines.ground ? groundInductance(lines, lines.ground, amperes, s) : C.ZERO;
        const [rootL, rootC] = [C.sqrt(C.add(withLoss(henries, ohms), inSoil)), C.sqrt(withLoss(farads, siemens))];
        return { propagation: C.mul(s, C.mul(rootL, rootC)), impedance: C.div(rootL, rootC) };
      },
    };
  });
}

function quadraticForm(matrix: RealMatrix, vector: readonly number[]): number {
  return matrix.reduce(
    (sum, row, a) => sum + row.reduce((inner, entry, b) => inner + vector[a] * entry * vector[b], 0),
    0,
  );
}

/** Sunde's approximation of the ground's impedance over s, summed over every pair of conductors for these currents. */
function groundInductance({ conductors }: ExposedLines, ground: Ground, amperes: number[], s: C.Complex): C.Complex {
  const perMetre = C.scale(C.mul(s, groundIndex(ground, s)), 1 / SPEED_OF_LIGHT_M_PER_S);
  const terms = conductors.flatMap((a, row) =>
    conductors.map((b, column) => {
      const depth = C.mul(perMetre, C.complex((a.heightM + b.heightM) / 2, (a.xM - b.xM) / 2));
      return C.scale(C.log(C.add(C.ONE, C.div(C.ONE, depth))), amperes[row] * amperes[column]);
    }),
  );
  return C.scale(C.sum(terms), MU_0_H_PER_M / (2 * Math.PI));
}
