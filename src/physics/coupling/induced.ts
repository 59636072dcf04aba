import * as C from "../complex.js";
import * as M from "../complex-matrix.js";
import { type ExposedLines, travellingModes } from "./line-modes.js";
import { type ExposedLine, type Illumination, type InducedState, sourceWaves } from "./line.js";

/** What a source of unit strength induces on some lines. */
export interface InducedResponse {
  /** When the field first reaches any of them, on its source's clock. */
  startS: number;
  /** The states, indexed by station and then by conductor, with time counted from `startS`. */
  statesAt(s: C.Complex): InducedState[][];
  /** The same as phasors, for a source whose phase is 0 on its own clock. */
  phasorsAt(frequencyHz: number): InducedState[][];
  /** About how long one call of `statesAt` or `phasorsAt` takes. */
  costS: number;
}

/** Each conductor has its own illumination. `stationsM` run from 0 to the lines' length, and are nodes of every one. */
export function inducedResponse(
  lines: ExposedLines,
  illuminations: readonly Illumination[],
  stationsM: readonly number[] = [0, lines.lengthM],
): InducedResponse {
  const modes = travellingModes(lines);
  const count = modes.length;
  const startS = Math.min(...illuminations.map((one) => one.startS));
  const nodes = illuminations.map(({ positionsM }) => stationsM.map((stationM) => positionsM.indexOf(stationM)));
  const toVolts = M.matrixOf(count, (line, mode) => C.complex(modes[mode].volts[line]));

  const statesAt = (s: C.Complex): InducedState[][] => {
    const constants = modes.map((mode) => mode.constantsAt(s));
    const fields = illuminations.map((one) => one.fieldsAt(s));
    const sourced = modes.map(({ amperes }, mode) => {
      const waves = illuminations.map((one, line) => ({
        ...sourceWaves(one, fields[line], s, constants[mode].propagation, lines.substrateEpsR),
        weight: C.scale(C.exp(C.scale(s, startS - one.startS)), amperes[line]),
      }));
      const total = (way: "forward" | "backward"): C.Complex[] =>
        stationsM.map((_, station) =>
          C.sum(waves.map((wave, line) => C.mul(wave.weight, wave[way][nodes[line][station]]))),
        );
      return { forward: total("forward"), backward: total("backward") };
    });

    const toAmperes = M.matrixOf(count, (line, mode) =>
      C.div(C.complex(modes[mode].amperes[line]), constants[mode].impedance),
    );
    const reflection = (ohms: readonly number[]): M.ComplexMatrix => {
      // Each row is scaled by its resistor, so that an open end beside a shorted one loses no digits.
      const volts = M.mul(M.diagonal(ohms.map((one) => 1 / (1 + one))), toVolts);
      const drop = M.mul(M.diagonal(ohms.map((one) => one / (1 + one))), toAmperes);
      return M.mul(M.inverse(M.add(drop, volts)), M.sub(drop, volts));
    };
    const over = (distanceM: number, mode: number): C.Complex =>
      C.exp(C.scale(constants[mode].propagation, -distanceM));
    const transit = M.matrixOf(count, (row, mode) => (row === mode ? over(lines.lengthM, mode) : C.ZERO));
    const [near, far] = [reflection(lines.nearOhm), reflection(lines.farOhm)];
    const plus = (a: C.Complex[], b: C.Complex[]): C.Complex[] => a.map((value, at) => C.add(value, b[at]));

    const atFar = sourced.map(({ forward }) => forward.at(-1)!);
    const returning = M.mul(transit, far);
    const firstArrivals = plus(
      sourced.map(({ backward }) => backward[0]),
      M.apply(returning, atFar),
    );
    const echoes = M.inverse(M.sub(M.identity(count), M.mul(M.mul(near, returning), transit)));
    const fromNear = M.apply(echoes, M.apply(near, firstArrivals));
    const fromFar = M.apply(far, plus(atFar, M.apply(transit, fromNear)));

    return stationsM.map((positionM, station) => {
      const out = sourced.map(({ forward }, mode) =>
        C.add(forward[station], C.mul(fromNear[mode], over(positionM, mode))),
      );
      const back = sourced.map(({ backward }, mode) =>
        C.add(backward[station], C.mul(fromFar[mode], over(lines.lengthM - positionM, mode))),
      );
      const currents = M.apply(toAmperes, plus(out, back.map(C.neg)));
      return M.apply(toVolts, plus(out, back)).map((voltage, line) => ({ voltage, current: currents[line] }));
    });
  };

  return {
    startS,
    statesAt,
    phasorsAt(frequencyHz) {
      const omega = 2 * Math.PI * frequencyHz;
      const lag = C.polar(1, -omega * startS);
      return statesAt(C.complex(0, omega)).map((states) =>
        states.map(({ voltage, current }) => ({ voltage: C.mul(voltage, lag), current: C.mul(current, lag) })),
      );
    },
    costS: illuminations.reduce(
      (sum, one) => sum + one.costS + 3e-6 * count * (one.positionsM.length + 2),
      2e-5 + 3e-7 * count ** 3,
    ),
  };
}

/** The state of a single line at each of the illumination's nodes, for a source of 1 whose phase is 0 on its own clock. */
export function inducedPhasors(line: ExposedLine, illumination: Illumination, frequencyHz: number): InducedState[] {
  const lines = {
    ...line,
    conductors: [{ xM: 0, heightM: line.heightM }],
    inductanceHPerM: [[line.inductanceHPerM]],
    capacitanceFPerM: [[line.capacitanceFPerM]],
    nearOhm: [line.nearOhm],
    farOhm: [line.farOhm],
  };
  return inducedResponse(lines, [illumination], illumination.positionsM).phasorsAt(frequencyHz).flat();
}
