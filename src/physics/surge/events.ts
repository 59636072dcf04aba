import * as C from "../complex.js";
import { type BaseCurrent, currentWaveform } from "../lightning/current.js";
import { solveTransient } from "../transient.js";
import { phaseWaves, type SequenceLine, sequenceLine, sourcePhasors, type SurgeNetwork, type Wave } from "./network.js";

/** The breaker at the source closes its three poles at once. The voltage across each dies as exp(−t/`frontS`). */
export interface Closing {
  kind: "closing";
  frontS: number;
  /** The voltage left on each phase before closing. Only a line with an open end holds any. */
  trappedV: readonly number[];
}

/** Phase A, or all three, go to earth through a resistance each. The voltage across the fault dies as in a closing. */
export interface Fault {
  kind: "fault";
  frontS: number;
  atM: number;
  resistanceOhm: number;
  allPhases: boolean;
}

/** Lightning's current enters phase A. */
export interface DirectStroke {
  kind: "stroke";
  atM: number;
  current: BaseCurrent;
}

/** An event at t = 0, when the source's phase A is at `angleRad` on its sine. */
export type SurgeEvent = (Closing | Fault | DirectStroke) & { angleRad: number };

/** Cutting the spectrum off at this divided by `frontS` rounds the front's corner by about 1 % of the peak. */
const BANDWIDTH_PER_FRONT = 20;

function sequencesAt(network: SurgeNetwork, s: C.Complex): [positive: SequenceLine, zero: SequenceLine] {
  return [sequenceLine(network, network.positive, s), sequenceLine(network, network.zero, s)];
}

/** The steady waves on each phase of the line with no fault, as phasors of their peaks. */
function steadyWaves(network: SurgeNetwork, angleRad: number, positionM: number): Wave[] {
  const [positive, zero] = sequencesAt(network, C.complex(0, 2 * Math.PI * network.frequencyHz));
  return phaseWaves(sourcePhasors(network, angleRad), positive.fromSource(positionM), zero.fromSource(positionM));
}

/** The currents that a fault injects, by Thévenin's theorem, from the voltages at its position before it. */
function faultCurrents(fault: Fault, [positive, zero]: SequenceLine[], soundVolts: C.Complex[]): C.Complex[] {
  const [z1, z0] = [positive, zero].map((line) => line.fromInjection(fault.atM, fault.atM).volts);
  const loop = C.add(C.complex(fault.resistanceOhm), fault.allPhases ? z1 : C.scale(C.sum([z0, z1, z1]), 1 / 3));
  return soundVolts.map((volts, phase) => (fault.allPhases || phase === 0 ? C.neg(C.div(volts, loop)) : C.ZERO));
}

function injected([positive, zero]: SequenceLine[], amperes: C.Complex[], atM: number, positionM: number): Wave[] {
  return phaseWaves(amperes, positive.fromInjection(atM, positionM), zero.fromInjection(atM, positionM));
}

/** The waves once a fault's transient has died, as phasors of their peaks, indexed by position and then by phase. */
export function sustainedFault(network: SurgeNetwork, fault: Fault, positionsM: readonly number[]): Wave[][] {
  const lines = sequencesAt(network, C.complex(0, 2 * Math.PI * network.frequencyHz));
  const amperes = faultCurrents(
    fault,
    lines,
    steadyWaves(network, 0, fault.atM).map(({ volts }) => volts),
  );
  return positionsM.map((positionM) => {
    const added = injected(lines, amperes, fault.atM, positionM);
    return steadyWaves(network, 0, positionM).map((wave, phase) => ({
      volts: C.add(wave.volts, added[phase].volts),
      amperes: C.add(wave.amperes, added[phase].amperes),
    }));
  });
}

/**
 * The transform of what an event adds, indexed by position and then by phase, and the highest frequency that matters in
 * it.
 */
function disturbanceOf(
  network: SurgeNetwork,
  event: SurgeEvent,
  positionsM: readonly number[],
): { wavesAt(s: C.Complex): Wave[][]; bandwidthHz: number } {
  const omega = 2 * Math.PI * network.frequencyHz;
  /** The transform of a sinusoid less a constant, times 1 − exp(−t/`frontS`). */
  const switchedOn = ({ re, im }: C.Complex, lessV: number, frontS: number, s: C.Complex): C.Complex => {
    const plain = (at: C.Complex): C.Complex =>
      C.sub(
        C.div(C.sub(C.scale(at, re), C.complex(im * omega)), C.add(C.mul(at, at), C.complex(omega * omega))),
        C.div(C.complex(lessV), at),
      );
    return C.sub(plain(s), plain(C.add(s, C.complex(1 / frontS))));
  };
  const fromInjection =
    (atM: number, amperesAt: (s: C.Complex, lines: SequenceLine[]) => C.Complex[]) => (s: C.Complex) => {
      const lines = sequencesAt(network, s);
      const amperes = amperesAt(s, lines);
      return positionsM.map((positionM) => injected(lines, amperes, atM, positionM));
    };

  if (event.kind === "stroke") {
    const { transform, bandwidthHz } = currentWaveform(event.current);
    return { bandwidthHz, wavesAt: fromInjection(event.atM, (s) => [transform(s), C.ZERO, C.ZERO]) };
  }
  const bandwidthHz = BANDWIDTH_PER_FRONT / event.frontS;
  if (event.kind === "fault") {
    const sound = steadyWaves(network, event.angleRad, event.atM);
    const amperesAt = (s: C.Complex, lines: SequenceLine[]): C.Complex[] =>
      faultCurrents(
        event,
        lines,
        sound.map(({ volts }) => switchedOn(volts, 0, event.frontS, s)),
      );
    return { bandwidthHz, wavesAt: fromInjection(event.atM, amperesAt) };
  }
  const sources = sourcePhasors(network, event.angleRad);
  return {
    bandwidthHz,
    wavesAt(s) {
      const [positive, zero] = sequencesAt(network, s);
      const drives = sources.map((source, phase) => switchedOn(source, event.trappedV[phase], event.frontS, s));
      return positionsM.map((positionM) =>
        phaseWaves(drives, positive.fromSource(positionM), zero.fromSource(positionM)),
      );
    },
  };
}

/** The voltage to earth and the current towards the far end, indexed by time, position and phase. */
export function surgeWaves(
  network: SurgeNetwork,
  event: SurgeEvent,
  positionsM: readonly number[],
  timesS: readonly number[],
): { volts: number; amperes: number }[][][] {
  const { wavesAt, bandwidthHz } = disturbanceOf(network, event, positionsM);
  const transforms = (s: C.Complex): C.Complex[] =>
    wavesAt(s)
      .flat()
      .flatMap(({ volts, amperes }) => [volts, amperes]);
  const plan = { bandwidthHz, signals: 6 * positionsM.length, costS: 2e-5 + 1e-5 * positionsM.length };
  const steady = positionsM.map((positionM) => steadyWaves(network, event.angleRad, positionM));
  return solveTransient(transforms, timesS, plan).map((added, step) => {
    const turn = C.polar(1, 2 * Math.PI * network.frequencyHz * timesS[step]);
    return steady.map((waves, position) =>
      waves.map((wave, phase) => {
        const [volts, amperes] =
          event.kind === "closing"
            ? [event.trappedV[phase], 0]
            : [C.mul(wave.volts, turn).re, C.mul(wave.amperes, turn).re];
        const at = 2 * (3 * position + phase);
        return { volts: volts + added[at], amperes: amperes + added[at + 1] };
      }),
    );
  });
}
