import { inverse, Matrix, solve } from "ml-matrix";
import { EPSILON_0_F_PER_M, MU_0_H_PER_M } from "../constants.js";
import type { LineMatrices } from "./cross-section.js";

/** Equal strips of no thickness, side by side on a grounded substrate, with air above. */
export interface Microstrip {
  count: number;
  widthM: number;
  /** The gap between neighbouring strips, from edge to edge. */
  gapM: number;
  heightM: number;
  epsR: number;
}

const PIECES = 40;
const SMALLEST_IMAGE = 1e-10;

/** The quasi-static matrices. The substrate does not change L, which therefore follows from C with air in its place. */
export function microstripMatrices(strips: Microstrip): LineMatrices {
  const inAir = capacitance({ ...strips, epsR: 1 });
  return {
    inductanceHPerM: inverse(inAir)
      .mul(MU_0_H_PER_M * EPSILON_0_F_PER_M)
      .to2DArray(),
    capacitanceFPerM: capacitance(strips).to2DArray(),
  };
}

/**
 * The capacitance matrix, by the method of moments: each strip is cut into pieces of uniform charge, finer towards its
 * edges.
 */
function capacitance({ count, widthM, gapM, heightM, epsR }: Microstrip): Matrix {
  const across = (piece: number): number => (widthM / heightM) * Math.sin((Math.PI * piece) / (2 * PIECES)) ** 2;
  const pitch = (widthM + gapM) / heightM;

  // The strips are equal, so the potentials depend only on how many strips lie between two of them.
  const potentials = new Matrix(count * PIECES, count * PIECES);
  for (let apart = 0; apart < count; apart++) {
    for (let target = 0; target < PIECES; target++) {
      const x = apart * pitch + across(target + 0.5);
      const upToEdge = Array.from({ length: PIECES + 1 }, (_, edge) => potentialIntegral(x - across(edge), epsR));
      for (let source = 0; source < PIECES; source++) {
        const potential = (upToEdge[source] - upToEdge[source + 1]) / (across(source + 1) - across(source));
        for (let strip = 0; strip + apart < count; strip++) {
          const [row, column] = [(strip + apart) * PIECES + target, strip * PIECES + source];
          potentials.set(row, column, potential);
          potentials.set(potentials.rows - 1 - row, potentials.rows - 1 - column, potential);
        }
      }
    }
  }

  const membership = Matrix.zeros(count * PIECES, count);
  for (let piece = 0; piece < membership.rows; piece++) membership.set(piece, Math.floor(piece / PIECES), 1);
  const charges = membership.transpose().mmul(solve(potentials, membership));
  return Matrix.add(charges, charges.transpose()).mul(Math.PI * EPSILON_0_F_PER_M * (1 + epsR));
}

/**
 * The integral from 0 to `x` (in substrate heights) of the potential along the substrate's surface that a line charge
 * on it gives, times 2πε₀(1 + εr). The charge has an endless row of images, each weaker by (1 - εr)/(1 + εr).
 */
function potentialIntegral(x: number, epsR: number): number {
  if (x === 0) return 0;
  const logIntegral = (depth: number): number => x * Math.log1p((depth / x) ** 2) + 2 * depth * Math.atan2(x, depth);
  let sum = 0;
  let above = 0;
  for (let depth = 2, strength = 1; Math.abs(strength) > SMALLEST_IMAGE; depth += 2) {
    const below = logIntegral(depth);
    sum += strength * (below - above);
    above = below;
    strength *= (1 - epsR) / (1 + epsR);
  }
  return sum;
}
