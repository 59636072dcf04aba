import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import type { CoupledLines } from "../../physics/crosstalk/lines.js";
import { type DataRow, type LinesPanel, numberColumn, type ResultPart, seriesOf } from "../model.js";
import { spansDecades } from "../range.js";
import { CROSSTALK_COLUMNS, crosstalkRows, decibelAxis, limitSolutions } from "./frequency-part.js";
import { linesOf } from "./layout.js";
import type { CrosstalkSpec } from "./spec.js";

const LABELS = { eps_r: "Relative permittivity", height_m: "Height (m)", gap_m: "Gap (m)" };
const NOUNS = { eps_r: "permittivity", height_m: "height", gap_m: "gap" };
type Swept = keyof typeof LABELS;

/** The time to solve a microstrip's cross-section grows with the cube of its strips. */
const MAX_STRIP_WORK = 60_000;

export function sweepPart(spec: CrosstalkSpec, lines: CoupledLines): ResultPart {
  const { sweep } = spec;
  if (!sweep) return {};
  const count = lines.nearOhm.length;
  const keys = (Object.keys(LABELS) as Swept[]).filter((key) => sweep[key]);
  if (spec.matrices || count < 2) {
    throw new InputError("needs two or more lines, given as wires or as microstrip", { key: "sweep" });
  }
  if (keys.length === 0)
    throw new InputError("varies nothing", { key: "sweep", remedy: "Give eps_r, height_m or gap_m." });
  const values = keys.flatMap((key) => sweep[key]!).length;
  limitSolutions(values * sweep.frequency_hz.length, count, "sweep");
  if (spec.microstrip && values * count ** 3 > MAX_STRIP_WORK) {
    const problem = `has ${values} values, and the limit for ${count} strips is ${Math.floor(MAX_STRIP_WORK / count ** 3)}`;
    throw new InputError(problem, { key: "sweep", remedy: "Give fewer points." });
  }

  const sweeps = keys.map((key) => {
    const rows = sweep[key]!.flatMap((value) => {
      const varied = linesWith(spec, key, value);
      const solved = sweep.frequency_hz.flatMap((hz) => crosstalkRows(spec, varied, hz));
      return solved.filter(({ line }) => line !== spec.driven_line).map((row): DataRow => ({ value, ...row }));
    });
    return { key, rows };
  });
  const neighbour = spec.driven_line === count ? count - 1 : spec.driven_line + 1;
  return {
    tables: [
      {
        name: "sweep",
        description: "NEXT and FEXT as one quantity at a time is varied",
        columns: [
          { name: "parameter", type: "text", description: "eps_r, height_m or gap_m" },
          numberColumn("value", undefined, "Its value"),
          ...CROSSTALK_COLUMNS,
        ],
        rows: sweeps.flatMap(({ key, rows }) => rows.map((row) => ({ parameter: key, ...row }))),
      },
    ],
    panels: sweeps.map(({ key, rows }) =>
      panelOf(
        key,
        rows.filter(({ line }) => line === neighbour),
      ),
    ),
  };
}

function linesWith(spec: CrosstalkSpec, key: Swept, value: number): CoupledLines {
  try {
    if (key === "eps_r") return linesOf({ ...spec, eps_r: value });
    if (spec.microstrip) return linesOf({ ...spec, microstrip: { ...spec.microstrip, [key]: value } });
    const wires = spec.wires!.map((wire) => ({ ...wire }));
    if (key === "height_m") {
      for (const wire of wires) wire.height_m = value;
    } else {
      const inOrder = wires.toSorted((a, b) => a.x_m - b.x_m);
      for (const [before, wire] of inOrder.slice(1).entries()) {
        wire.x_m = inOrder[before].x_m + inOrder[before].radius_m + value + wire.radius_m;
      }
    }
    return linesOf({ ...spec, wires });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`at this value, ${error.place.key} ${error.problem}`, { key: `sweep.${key}`, value });
  }
}

/** Plots against the swept value, or against frequency where there are more frequencies than values. */
function panelOf(key: Swept, rows: readonly DataRow[]): LinesPanel {
  const distinct = (column: string): number[] => [...new Set(rows.map((row) => row[column]))];
  const byFrequency = distinct("frequency_hz").length > distinct("value").length;
  const [across, between] = byFrequency ? ["frequency_hz", "value"] : ["value", "frequency_hz"];
  const series = distinct(between).flatMap((held, colour) => {
    const own = rows.filter((row) => row[between] === held);
    const value = key === "eps_r" ? roundSignificant(held, 4) : `${roundSignificant(1000 * held, 4)} mm`;
    const name = byFrequency ? `${NOUNS[key]} ${value}` : `${roundSignificant(held / 1e6, 4)} MHz`;
    return [
      { ...seriesOf(`Near end, ${name}`, own, across, "next_db"), colour },
      { ...seriesOf(`Far end, ${name}`, own, across, "fext_db", "dashed"), colour },
    ];
  });
  return {
    kind: "lines",
    title: `Line ${rows[0].line}, as the ${NOUNS[key]} varies`,
    x: { label: byFrequency ? "Frequency (Hz)" : LABELS[key], log: spansDecades(distinct(across)) },
    y: decibelAxis("Crosstalk (dB)", series),
    series,
  };
}
