import { roundSignificant } from "../../domain/round.js";
import * as C from "../../physics/complex.js";
import { type Fault, type SurgeEvent, surgeWaves, sustainedFault } from "../../physics/surge/events.js";
import { peakPhaseVoltageV, type SurgeNetwork } from "../../physics/surge/network.js";
import { numberColumn, type Panel, type ResultPart, seriesOf } from "../model.js";
import { timesOf } from "../time.js";
import type { SurgeSpec } from "./spec.js";

const PHASES = ["A", "B", "C"];
const MAX_CURVES = 6;
const POSITION_COLUMNS = [
  numberColumn("position_m", "m", "From the source"),
  { name: "phase", type: "text", description: "A, B or C" } as const,
];
const QUANTITIES = [
  { name: "Voltage", label: "Voltage to earth (V)", column: "voltage_v" },
  { name: "Current", label: "Current (A)", column: "current_a" },
] as const;

const positionText = (positionM: number): string => `${roundSignificant(positionM / 1000, 4)} km`;

export function wavesPart(
  network: SurgeNetwork,
  event: SurgeEvent,
  positionsM: number[],
  time: SurgeSpec["time"],
): ResultPart {
  const times = timesOf(time);
  const waves = surgeWaves(network, event, positionsM, times);
  const traces = positionsM.map((position_m, position) =>
    PHASES.map((phase, at) =>
      times.map((time_s, step) => {
        const { volts, amperes } = waves[step][position][at];
        return { position_m, phase, time_s, voltage_v: volts, current_a: amperes };
      }),
    ),
  );
  type Trace = (typeof traces)[number][number];
  const peakOf = (rows: Trace, column: "voltage_v" | "current_a"): Trace[number] =>
    rows.reduce((a, b) => (Math.abs(b[column]) > Math.abs(a[column]) ? b : a));
  const crestV = peakPhaseVoltageV(network);
  const peaks = traces.flat().map((rows) => {
    const highest = peakOf(rows, "voltage_v");
    const voltage_pu = crestV > 0 ? Math.abs(highest.voltage_v) / crestV : NaN;
    return { ...highest, voltage_pu, current_a: peakOf(rows, "current_a").current_a };
  });

  const stride = Math.ceil(positionsM.length / MAX_CURVES);
  const alongLine = QUANTITIES.map(({ name, label, column }): Panel => ({
    kind: "lines",
    title: `${name} of phase A along the line`,
    x: { label: "Time (s)" },
    y: { label },
    series: traces
      .filter((_, position) => position % stride === 0)
      .map(([rows]) => seriesOf(`At ${positionText(rows[0].position_m)}`, rows, "time_s", column)),
  }));
  const wherePeak = QUANTITIES.map(({ name, label, column }): Panel => {
    const { position_m } = peakOf(peaks, column);
    return {
      kind: "lines",
      title: `${name} of each phase where it peaks, at ${positionText(position_m)}`,
      x: { label: "Time (s)" },
      y: { label },
      series: traces[positionsM.indexOf(position_m)].map((rows) =>
        seriesOf(`Phase ${rows[0].phase}`, rows, "time_s", column),
      ),
    };
  });
  const [voltage, current] = [
    numberColumn("voltage_v", "V", "To earth"),
    numberColumn("current_a", "A", "Towards the far end"),
  ];
  return {
    tables: [
      {
        name: "peaks",
        description: "The largest voltage and current in the table time, with their signs",
        columns: [
          ...POSITION_COLUMNS,
          voltage,
          numberColumn("voltage_pu", undefined, "Its size over the source's crest voltage to earth"),
          numberColumn("time_s", "s", "When the voltage peaks"),
          current,
        ],
        rows: peaks,
      },
      {
        name: "time",
        description: "Each phase's voltage and current at each place",
        columns: [...POSITION_COLUMNS, numberColumn("time_s", "s", "From the event"), voltage, current],
        rows: traces.flat(2),
      },
    ],
    panels: [...alongLine, ...wherePeak],
    warnings: stepWarnings(network, times[1]),
  };
}

function stepWarnings({ lengthM, positive }: SurgeNetwork, stepS: number): string[] {
  const travelS = lengthM * Math.sqrt(positive.inductanceHPerM * positive.capacitanceFPerM);
  if (stepS <= travelS / 4) return [];
  return ["A wave crosses the line in under four time steps, so a peak may fall between them. Raise time.points."];
}

export function sustainedPart(network: SurgeNetwork, fault: Fault, positionsM: number[]): ResultPart {
  const rows = sustainedFault(network, fault, positionsM).flatMap((waves, position) =>
    waves.map(({ volts, amperes }, at) => ({
      position_m: positionsM[position],
      phase: PHASES[at],
      voltage_v: C.abs(volts) / Math.SQRT2,
      voltage_pu: C.abs(volts) / peakPhaseVoltageV(network),
      current_a: C.abs(amperes) / Math.SQRT2,
    })),
  );
  const columns = [
    ...POSITION_COLUMNS,
    numberColumn("voltage_v", "V", "RMS, to earth"),
    numberColumn("voltage_pu", undefined, "That over the source's: above 1 is a temporary overvoltage"),
    numberColumn("current_a", "A", "RMS"),
  ];
  return { tables: [{ name: "sustained", description: "The steady state while the fault lasts", columns, rows }] };
}
