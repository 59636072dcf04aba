import { InputError } from "../../domain/errors.js";
import * as C from "../../physics/complex.js";
import { solveTransient } from "../../physics/transient.js";
import { heightWarnings } from "../crosstalk/checks.js";
import { type DataRow, type LinesPanel, numberColumn, type ResultPart, type Series, seriesOf } from "../model.js";
import { spansDecades } from "../range.js";
import { stationMap, timesOf } from "../time.js";
import type { Layout } from "./layout.js";
import type { CouplingSpec } from "./spec.js";

const MAX_WORK_S = 60;
const LINE_COLUMN = { name: "line", type: "integer", description: "The line, from 1" } as const;

/** A curve for each end of each line. Of several lines, each has one colour. */
function endCurves(count: number, curveOf: (line: number, end: "near" | "far") => Pick<Series, "x" | "y">): Series[] {
  return Array.from({ length: count }, (_, at) => at + 1).flatMap((line) =>
    (["near", "far"] as const).map((end): Series => ({
      ...curveOf(line, end),
      name: count === 1 ? `At the ${end} end` : `Line ${line}, ${end}`,
      style: end === "near" ? "line" : "dashed",
      colour: count === 1 ? undefined : line - 1,
    })),
  );
}

export function frequencyPart(
  { frequency_hz: frequencies, lightning }: CouplingSpec,
  { lines, response }: Layout,
): ResultPart {
  if (!frequencies) return {};
  const limit = Math.floor(MAX_WORK_S / response.costS);
  if (frequencies.length > limit) {
    const problem = `has ${frequencies.length} points, and the limit for this line is ${limit}`;
    throw new InputError(problem, { key: "frequency_hz", remedy: "Give fewer points." });
  }
  const rows = frequencies.flatMap((hz) => {
    const states = response.phasorsAt(hz);
    return states[0].map((near, at): DataRow => {
      const far = states.at(-1)![at];
      return {
        frequency_hz: hz,
        near_v: C.abs(near.voltage),
        near_deg: C.argDegrees(near.voltage),
        far_v: C.abs(far.voltage),
        far_deg: C.argDegrees(far.voltage),
        near_a: C.abs(near.current),
        far_a: C.abs(far.current),
        line: at + 1,
      };
    });
  });
  const source = lightning ? "1 A at the channel's foot" : "the wave";
  const x = { label: "Frequency (Hz)", log: spansDecades(frequencies) };
  const ends = (unit: "v" | "deg"): Series[] =>
    endCurves(lines.conductors.length, (line, end) =>
      seriesOf(
        "",
        rows.filter((row) => row.line === line),
        "frequency_hz",
        `${end}_${unit}`,
      ),
    );
  const highestM = Math.max(...lines.conductors.map(({ heightM }) => heightM));
  return {
    tables: [
      {
        name: "frequency",
        description: `The voltages and currents at the ends, for ${source}`,
        columns: [
          numberColumn("frequency_hz", "Hz", "Frequency"),
          numberColumn("near_v", "V", "The size of the near-end voltage"),
          numberColumn("near_deg", "°", "Its phase"),
          numberColumn("far_v", "V", "The size of the far-end voltage"),
          numberColumn("far_deg", "°", "Its phase"),
          numberColumn("near_a", "A", "The size of the near-end current"),
          numberColumn("far_a", "A", "The size of the far-end current"),
          LINE_COLUMN,
        ],
        rows,
      },
    ],
    panels: [
      { kind: "lines", title: `End voltages for ${source}`, x, y: { label: "Voltage (V)" }, series: ends("v") },
      {
        kind: "lines",
        title: "Their phase",
        x,
        y: { label: "Phase (°)", domain: [-180, 180], wraps: true },
        series: ends("deg"),
      },
    ],
    warnings: heightWarnings(highestM, lines.substrateEpsR ?? 1, frequencies),
  };
}

export function timePart({ time }: CouplingSpec, { lines, response, stationsM, waveform }: Layout): ResultPart {
  if (!time) return {};
  if (!waveform) {
    const remedy = "A result in time needs it, as in { shape: step, rise_s: 1.0e-9 }.";
    throw new InputError("is missing", { key: "plane_wave.waveform", remedy });
  }
  const transforms = (s: C.Complex): C.Complex[] => {
    const drive = waveform.transform(s);
    return response
      .statesAt(s)
      .flat()
      .flatMap(({ voltage, current }) => [C.mul(voltage, drive), C.mul(current, drive)]);
  };
  const count = lines.conductors.length;
  const probes = stationsM.flatMap((position_m) => lines.conductors.map((_, at) => ({ position_m, line: at + 1 })));
  const times = timesOf(time);
  const plan = { bandwidthHz: waveform.bandwidthHz, signals: 2 * probes.length, costS: response.costS };
  const rows = solveTransient(transforms, times, plan).flatMap((values, step) =>
    probes.map(({ position_m, line }, at): DataRow => ({
      time_s: response.startS + times[step],
      position_m,
      voltage_v: values[2 * at],
      current_a: values[2 * at + 1],
      line,
    })),
  );
  const quantities = [
    { name: "Voltage", label: "Voltage (V)", column: "voltage_v" },
    { name: "Current", label: "Current (A)", column: "current_a" },
  ];
  const ends = quantities.map(({ name, label, column }): LinesPanel => ({
    kind: "lines",
    title: `${name} at the ends`,
    x: { label: "Time (s)" },
    y: { label },
    series: endCurves(count, (line, end) => {
      const own = rows.filter((row) => row.line === line && row.position_m === (end === "near" ? 0 : lines.lengthM));
      return seriesOf("", own, "time_s", column);
    }),
  }));
  const firstLine = rows.filter((row) => row.line === 1);
  const maps = quantities.flatMap(({ name, label, column }) =>
    stationMap(`${name} along ${count === 1 ? "the line" : "line 1"}`, firstLine, column, label),
  );
  return {
    tables: [
      {
        name: "time",
        description: "The voltage and current at each station",
        columns: [
          numberColumn("time_s", "s", "From the stroke's start, or from when the wave passes the foot of the near end"),
          numberColumn("position_m", "m", "From the near end"),
          numberColumn("voltage_v", "V", "Over the ground"),
          numberColumn("current_a", "A", "Towards the far end"),
          LINE_COLUMN,
        ],
        rows,
      },
    ],
    panels: [...ends, ...maps],
  };
}
