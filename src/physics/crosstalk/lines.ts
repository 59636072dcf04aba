import * as C from "../complex.js";
import * as M from "../complex-matrix.js";
import type { LineMatrices, RealMatrix } from "./cross-section.js";

/** Uniform coupled lines over a common return, each with a resistor to it at both ends. */
export interface CoupledLines extends LineMatrices {
  lengthM: number;
  nearOhm: readonly number[];
  farOhm: readonly number[];
  resistanceOhmPerM?: RealMatrix;
  conductanceSPerM?: RealMatrix;
  /** The skin effect's resistance at 1 Hz. It grows with the root of the frequency, and brings an equal reactance. */
  skinOhmPerMSqrtHz?: RealMatrix;
  /** The dielectric's loss tangent. With it, the given capacitance is that at 1 GHz. */
  lossTangent?: number;
}

/** Each line's voltage over the return, and its current towards the far end. */
export interface LineState {
  voltages: C.Complex[];
  currents: C.Complex[];
}

const LOSS_REFERENCE_RAD_PER_S = 2 * Math.PI * 1e9;

/**
 * Solves the telegrapher's equations at the complex frequency `s`, with `sourcesV` in series with the near resistors,
 * and gives the state at equally spaced stations from the near end to the far end.
 *
 * The unknowns are the waves that leave each end. Unlike the chain matrix they only ever decay along the line, so a
 * long lossy line, or an `s` far to the right, loses no digits.
 */
export function solveLines(lines: CoupledLines, sourcesV: readonly number[], s: C.Complex, stations = 2): LineState[] {
  const { inductance, capacitance } = lossyMatrices(lines, s);
  const slowness = M.sqrt(M.mul(inductance, capacitance));
  const admittance = M.mul(M.inverse(inductance), slowness);
  const step = M.exp(M.scale(slowness, C.scale(s, -lines.lengthM / (stations - 1))));
  let transit = step;
  for (let station = 2; station < stations; station++) transit = M.mul(transit, step);

  const one = M.identity(sourcesV.length);
  const endOf = (ohms: readonly number[]): { launch: M.ComplexMatrix; bounce: M.ComplexMatrix } => {
    const load = M.mul(M.diagonal(ohms), admittance);
    const launch = M.inverse(M.add(load, one));
    return { launch, bounce: M.mul(M.mul(launch, M.sub(load, one)), transit) };
  };
  const near = endOf(lines.nearOhm);
  const far = endOf(lines.farOhm);
  const echoes = M.inverse(M.sub(one, M.mul(near.bounce, far.bounce)));

  const forward = [
    M.apply(
      echoes,
      M.apply(
        near.launch,
        sourcesV.map((volts) => C.complex(volts)),
      ),
    ),
  ];
  const backward = [M.apply(far.bounce, forward[0])];
  while (forward.length < stations) {
    forward.push(M.apply(step, forward.at(-1)!));
    backward.unshift(M.apply(step, backward[0]));
  }
  return forward.map((waves, station) => ({
    voltages: waves.map((wave, line) => C.add(wave, backward[station][line])),
    currents: M.apply(
      admittance,
      waves.map((wave, line) => C.sub(wave, backward[station][line])),
    ),
  }));
}

/** Z/s and Y/s. The skin effect goes as √s and the dielectric's loss as a small power of s, so both are causal. */
function lossyMatrices(
  lines: CoupledLines,
  s: C.Complex,
): { inductance: M.ComplexMatrix; capacitance: M.ComplexMatrix } {
  const overS = C.div(C.ONE, s);
  const skin = C.sqrt(C.scale(overS, 1 / Math.PI));
  const exponent = (-2 * Math.atan(lines.lossTangent ?? 0)) / Math.PI;
  const dielectric = C.exp(C.scale(C.log(C.scale(s, 1 / LOSS_REFERENCE_RAD_PER_S)), exponent));
  const combine = (...terms: [C.Complex, RealMatrix | undefined][]): M.ComplexMatrix =>
    M.matrixOf(lines.inductanceHPerM.length, (row, column) =>
      C.sum(terms.map(([factor, matrix]) => C.scale(factor, matrix?.[row][column] ?? 0))),
    );
  return {
    inductance: combine(
      [C.ONE, lines.inductanceHPerM],
      [overS, lines.resistanceOhmPerM],
      [skin, lines.skinOhmPerMSqrtHz],
    ),
    capacitance: combine([dielectric, lines.capacitanceFPerM], [overS, lines.conductanceSPerM]),
  };
}

/** About how long `solveLines` takes on one core. */
export function solveCostS(count: number, stations = 2): number {
  return 4e-5 + 3e-7 * count ** 3 + stations * (1e-6 + 1e-7 * count ** 2 + 4e-9 * count ** 3);
}
