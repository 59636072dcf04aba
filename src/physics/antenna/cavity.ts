import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { EPSILON_0_F_PER_M, SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { type CavityGrid, cavityGrid, type Hole } from "./cavity-grid.js";
import { edgeExtensionM, effectiveLengthM, type Patch, turned } from "./patch.js";
import { type Radiation, radiationOf } from "./radiation.js";
import { effectiveSlot, type Slot } from "./slot.js";

/** A resonance that a feed on the centre line can drive. Its voltages have a mean square of 1 over the cavity. */
export interface CavityMode {
  /** The mode of the plain patch that it is most like: `m` half waves along the length, `n` across the width. */
  m: number;
  n: number;
  frequencyHz: number;
  /** The mode's voltage at each node of the grid. */
  volts: number[];
  radiation: Radiation;
  /** All its losses, as a conductance beside the cavity's capacitance. */
  conductanceS: number;
  quality: number;
}

/** The space under a patch and its fringes, closed by magnetic walls at its edge and round its slot. */
export interface PatchCavity {
  patch: Patch;
  grid: CavityGrid;
  capacitanceF: number;
  /** The lowest modes, in rising order. */
  modes: CavityMode[];
  /** The mode that is most like TM10. */
  dominant: CavityMode;
  /** For a feed at each node, the inductance that all higher modes add. */
  restInductanceH: number[];
}

const RESONANT_MODES = 16;

/** The modes of a plain patch that are even about its centre line, as far as the resonant ones reach. */
const PLAIN_MODES = Array.from({ length: 10 }, (_, m) => [0, 2, 4, 6, 8].map((n) => ({ m, n }))).flat();

/** No part of the grid is thinner than this share of the cavity, since its modes would lose their digits. */
const THINNEST_SHARE = 1e-3;

export function patchCavity(patch: Patch, slot?: Slot, lossTangent = 0): PatchCavity {
  const [lengthM, widthM] = [effectiveLengthM(patch), effectiveLengthM(turned(patch))];
  const grid = cavityGrid(lengthM, widthM / 2, slot && holeOf(patch, slot, lengthM, widthM));
  const areaM2 = 2 * grid.nodes.reduce((sum, { area }) => sum + area, 0);
  const capacitanceF = (EPSILON_0_F_PER_M * patch.epsR * areaM2) / patch.heightM;
  const speedMPerS = SPEED_OF_LIGHT_M_PER_S / Math.sqrt(patch.epsR);
  const shapes = shapesOf(grid).map(({ radiansPerM, volts }) => ({ omega: speedMPerS * radiansPerM, volts }));

  const product = (a: number[], b: number[]): number =>
    grid.nodes.reduce((sum, { area }, node) => sum + area * a[node] * b[node], 0);
  const plainShapes = PLAIN_MODES.map(({ m, n }) =>
    grid.nodes.map(({ x, y }) => Math.cos((m * Math.PI * x) / lengthM) * Math.cos((n * Math.PI * y) / widthM)),
  );
  const likeness = (volts: number[], plain: number[]): number => product(volts, plain) ** 2 / product(plain, plain);
  const halfWave = plainShapes[PLAIN_MODES.findIndex(({ m, n }) => m === 1 && n === 0)];
  const dominantAt = indexOfLargest(shapes.map(({ volts }) => likeness(volts, halfWave)));
  const count = Math.max(RESONANT_MODES, dominantAt + 1);

  const modes = shapes.slice(0, count).map(({ omega, volts }): CavityMode => {
    const frequencyHz = omega / (2 * Math.PI);
    const edge = grid.edge.map((piece) => ({ ...piece, volts: (volts[piece.nodes[0]] + volts[piece.nodes[1]]) / 2 }));
    const radiation = radiationOf(edge, patch, frequencyHz);
    const conductanceS = radiation.spaceW + radiation.surfaceW + omega * capacitanceF * lossTangent;
    const nearest = PLAIN_MODES[indexOfLargest(plainShapes.map((plain) => likeness(volts, plain)))];
    return { ...nearest, frequencyHz, volts, radiation, conductanceS, quality: (omega * capacitanceF) / conductanceS };
  });
  const higher = shapes.slice(count);
  const restInductanceH = grid.nodes.map(
    (_, node) => higher.reduce((sum, { omega, volts }) => sum + (volts[node] / omega) ** 2, 0) / capacitanceF,
  );
  return { patch, grid, capacitanceF, modes, dominant: modes[dominantAt], restInductanceH };
}

function holeOf(patch: Patch, slot: Slot, cavityLengthM: number, cavityWidthM: number): Hole {
  const { startM, lengthM, widthM } = effectiveSlot(patch, slot);
  const between = (low: number, value: number, high: number): number => Math.min(high, Math.max(low, value));
  const [alongM, acrossM] = [THINNEST_SHARE * cavityLengthM, THINNEST_SHARE * cavityWidthM];
  const start = between(alongM, startM + edgeExtensionM(patch), cavityLengthM - 2 * alongM);
  return {
    start,
    end: between(start + alongM, start + lengthM, cavityLengthM - alongM),
    halfWidth: between(acrossM, widthM / 2, cavityWidthM / 2 - acrossM),
  };
}

/** The standing waves of the grid from the longest, without the uniform voltage that is no wave. */
function shapesOf({ nodes, links }: CavityGrid): { radiansPerM: number; volts: number[] }[] {
  const roots = nodes.map(({ area }) => Math.sqrt(area));
  const stiffness = Matrix.zeros(nodes.length, nodes.length);
  for (const { from, to, weight } of links) {
    for (const a of [from, to]) {
      for (const b of [from, to])
        stiffness.set(a, b, stiffness.get(a, b) + (a === b ? weight : -weight) / (roots[a] * roots[b]));
    }
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(stiffness, { assumeSymmetric: true });
  const scale = Math.hypot(...roots);
  return realEigenvalues
    .map((value, index) => ({
      radiansPerM: Math.sqrt(value),
      volts: eigenvectorMatrix.getColumn(index).map((entry, node) => (scale * entry) / roots[node]),
    }))
    .slice(1);
}

function indexOfLargest(values: readonly number[]): number {
  return values.indexOf(Math.max(...values));
}
