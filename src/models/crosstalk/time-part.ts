import * as C from "../../physics/complex.js";
import { type CoupledLines, solveCostS, solveLines } from "../../physics/crosstalk/lines.js";
import { linearSteps } from "../../physics/steps.js";
import { solveTransient } from "../../physics/transient.js";
import { waveformOf } from "../../physics/waveform.js";
import { type DataRow, type Panel, numberColumn, type ResultPart, seriesOf } from "../model.js";
import { stationMap, timesOf } from "../time.js";
import { sourcesOf } from "./layout.js";
import type { CrosstalkSpec } from "./spec.js";

export function timePart(spec: CrosstalkSpec, lines: CoupledLines): ResultPart {
  if (!spec.time) return {};
  const { stations } = spec.time;
  const times = timesOf(spec.time);
  const waveform = waveformOf(spec.time.waveform);
  const sources = sourcesOf(spec, lines);
  const transforms = (s: C.Complex): C.Complex[] => {
    const drive = waveform.transform(s);
    const signals = [];
    for (const { voltages, currents } of solveLines(lines, sources, s, stations)) {
      for (const [line, voltage] of voltages.entries())
        signals.push(C.mul(voltage, drive), C.mul(currents[line], drive));
    }
    return signals;
  };
  const probes = linearSteps(0, lines.lengthM, stations).flatMap((position_m) =>
    sources.map((_, index) => ({ position_m, line: index + 1 })),
  );
  const rows = solveTransient(transforms, times, {
    bandwidthHz: waveform.bandwidthHz,
    signals: 2 * probes.length,
    costS: solveCostS(sources.length, stations),
  }).flatMap((values, step) =>
    probes.map((probe, at) => ({
      time_s: times[step],
      ...probe,
      voltage_v: values[2 * at],
      current_a: values[2 * at + 1],
    })),
  );
  const table = {
    name: "time",
    description: "Each line's voltage and current at each station",
    columns: [
      numberColumn("time_s", "s", "From the source's start"),
      numberColumn("position_m", "m", "From the near end"),
      { name: "line", type: "integer", description: "The line, from 1" } as const,
      numberColumn("voltage_v", "V", "Over the return"),
      numberColumn("current_a", "A", "Towards the far end"),
    ],
    rows,
  };
  return { tables: [table], panels: panelsOf(rows, spec, sources.length) };
}

function panelsOf(rows: readonly DataRow[], spec: CrosstalkSpec, count: number): Panel[] {
  const driven = [spec.driven_line];
  const victims = Array.from({ length: count }, (_, index) => index + 1).filter((line) => line !== spec.driven_line);
  const groups = [
    { name: "the driven line", lines: driven },
    ...(count > 1 ? [{ name: "the other lines", lines: victims }] : []),
  ];
  const quantities = [
    { name: "Voltage", unit: "V", column: "voltage_v" },
    { name: "Current", unit: "A", column: "current_a" },
  ];
  const ends = quantities.flatMap((quantity) =>
    groups.map(({ name, lines }): Panel => {
      const series = lines.flatMap((line) => {
        const at = (positionM: number): DataRow[] =>
          rows.filter((row) => row.line === line && row.position_m === positionM);
        return [
          seriesOf(`Line ${line}, near`, at(0), "time_s", quantity.column),
          seriesOf(`Line ${line}, far`, at(spec.length_m), "time_s", quantity.column, "dashed"),
        ];
      });
      const y = { label: `${quantity.name} (${quantity.unit})` };
      return { kind: "lines", title: `${quantity.name} on ${name}`, x: { label: "Time (s)" }, y, series };
    }),
  );
  const maps = groups.flatMap(({ lines: [line] }) =>
    stationMap(
      `Voltage along line ${line}`,
      rows.filter((row) => row.line === line),
      "voltage_v",
      "Voltage (V)",
    ),
  );
  return [...ends, ...maps];
}
