import * as C from "../complex.js";

/** The constants of one sequence, per metre of line. */
export interface SequenceConstants {
  resistanceOhmPerM: number;
  inductanceHPerM: number;
  capacitanceFPerM: number;
}

/** A balanced three-phase line between an earthed source, at 0, and a load of three earthed resistors. */
export interface SurgeNetwork {
  /** RMS, line to line. */
  voltageV: number;
  frequencyHz: number;
  /** The source's resistance and inductance in each phase. */
  sourceOhm: number;
  sourceH: number;
  lengthM: number;
  /** `positive` is for waves between the phases, and `zero` for those of all phases against the earth. */
  positive: SequenceConstants;
  zero: SequenceConstants;
  /** Infinity leaves the far end open. */
  loadOhm: number;
}

/** A voltage to earth, and a current towards the far end. */
export interface Wave {
  volts: C.Complex;
  amperes: C.Complex;
}

/** One sequence of the network at one complex frequency. */
export interface SequenceLine {
  /** The wave for 1 V at the source. */
  fromSource(positionM: number): Wave;
  /** The wave for 1 A that enters at `atM`. At `atM` itself, the current is the one on the source's side. */
  fromInjection(atM: number, positionM: number): Wave;
}

export function sequenceLine(network: SurgeNetwork, constants: SequenceConstants, s: C.Complex): SequenceLine {
  const { lengthM } = network;
  const rootL = C.sqrt(C.add(C.complex(constants.inductanceHPerM), C.div(C.complex(constants.resistanceOhmPerM), s)));
  const rootC = Math.sqrt(constants.capacitanceFPerM);
  const [propagation, impedance] = [C.scale(C.mul(s, rootL), rootC), C.scale(rootL, 1 / rootC)];
  const over = (distanceM: number): C.Complex => C.exp(C.scale(propagation, -distanceM));
  const reflection = (end: C.Complex): C.Complex => C.div(C.sub(end, impedance), C.add(end, impedance));
  const source = C.add(C.complex(network.sourceOhm), C.scale(s, network.sourceH));
  const near = reflection(source);
  const far = network.loadOhm === Infinity ? C.ONE : reflection(C.complex(network.loadOhm));
  const echoes = C.sub(C.ONE, C.mul(C.mul(near, far), over(2 * lengthM)));

  /** A wave and its reflection from the end ahead, `goneM` from where it set out and `leftM` short of that end. */
  const travelling = (launched: C.Complex, ahead: C.Complex, goneM: number, leftM: number, sign: number): Wave => {
    const out = C.div(C.mul(launched, over(goneM)), echoes);
    const back = C.mul(out, C.mul(ahead, over(2 * leftM)));
    return { volts: C.add(out, back), amperes: C.scale(C.div(C.sub(out, back), impedance), sign) };
  };
  const launchedBy = (behind: C.Complex, behindM: number): C.Complex =>
    C.mul(C.scale(impedance, 0.5), C.add(C.ONE, C.mul(behind, over(2 * behindM))));
  return {
    fromSource: (positionM) =>
      travelling(C.div(impedance, C.add(impedance, source)), far, positionM, lengthM - positionM, 1),
    fromInjection: (atM, positionM) =>
      positionM > atM
        ? travelling(launchedBy(near, atM), far, positionM - atM, lengthM - positionM, 1)
        : travelling(launchedBy(far, lengthM - atM), near, atM - positionM, positionM, -1),
  };
}

/** The waves on the three phases for a drive on each: its mean travels as the zero sequence, the rest as the positive. */
export function phaseWaves(drives: readonly C.Complex[], positive: Wave, zero: Wave): Wave[] {
  const mean = C.scale(C.sum(drives), 1 / 3);
  return drives.map((drive) => {
    const total = (part: keyof Wave): C.Complex =>
      C.add(C.mul(C.sub(drive, mean), positive[part]), C.mul(mean, zero[part]));
    return { volts: total("volts"), amperes: total("amperes") };
  });
}

export function peakPhaseVoltageV({ voltageV }: SurgeNetwork): number {
  return voltageV * Math.sqrt(2 / 3);
}

/** The source's three voltages as phasors of their peaks. Phase A goes as sin(ωt + `angleRad`), and B lags it. */
export function sourcePhasors(network: SurgeNetwork, angleRad: number): C.Complex[] {
  return [0, 1, 2].map((phase) =>
    C.polar(peakPhaseVoltageV(network), angleRad - Math.PI / 2 - (2 * Math.PI * phase) / 3),
  );
}
