import { InputError } from "../../domain/errors.js";
import * as C from "../../physics/complex.js";
import { type CoupledLines, solveCostS, solveLines } from "../../physics/crosstalk/lines.js";
import { isSymmetricPair, weakCoupling } from "../../physics/crosstalk/modes.js";
import { amplitudeDb, FLOOR_DB } from "../../physics/decibels.js";
import { type Axis, type DataRow, type LinesPanel, numberColumn, type ResultPart, seriesOf } from "../model.js";
import { spansDecades } from "../range.js";
import { sourcesOf } from "./layout.js";
import type { CrosstalkSpec } from "./spec.js";

const MAX_WORK_S = 60;
const MAX_ROWS = 500_000;
const SHOWN_DEPTH_DB = 45;

export const CROSSTALK_COLUMNS = [
  numberColumn("frequency_hz", "Hz", "Frequency"),
  { name: "line", type: "integer", description: "The line, from 1" } as const,
  numberColumn(
    "next_db",
    "dB",
    "Its near-end voltage over the driven line's near-end voltage; NULL on the driven line",
  ),
  numberColumn("next_deg", "°", "That ratio's phase"),
  numberColumn("fext_db", "dB", "Its far-end voltage over the driven line's near-end voltage; NULL on the driven line"),
  numberColumn("fext_deg", "°", "That ratio's phase"),
];

/** Refuses, under `key`, more frequencies than can be solved in reasonable time. */
export function limitSolutions(solutions: number, count: number, key: string): void {
  const limit = Math.floor(Math.min(MAX_WORK_S / solveCostS(count), MAX_ROWS / count));
  if (solutions <= limit) return;
  const problem = `asks for ${solutions} solutions, and the limit for ${count} lines is ${limit}`;
  throw new InputError(problem, { key, remedy: "Give fewer points." });
}

/** The crosstalk at one frequency, with a row for each line. */
export function crosstalkRows(spec: CrosstalkSpec, lines: CoupledLines, frequencyHz: number): DataRow[] {
  const [near, far] = solveLines(lines, sourcesOf(spec, lines), C.complex(0, 2 * Math.PI * frequencyHz));
  return near.voltages.map((nearV, index) => {
    const farV = far.voltages[index];
    const reference = index + 1 === spec.driven_line ? C.complex(NaN) : near.voltages[spec.driven_line - 1];
    const [next, fext] = [C.div(nearV, reference), C.div(farV, reference)];
    return {
      frequency_hz: frequencyHz,
      line: index + 1,
      next_db: amplitudeDb(C.abs(next)),
      next_deg: C.argDegrees(next),
      fext_db: amplitudeDb(C.abs(fext)),
      fext_deg: C.argDegrees(fext),
      near_v: C.abs(nearV),
      near_deg: C.argDegrees(nearV),
      far_v: C.abs(farV),
      far_deg: C.argDegrees(farV),
    };
  });
}

/** An axis in dB on which a deep null does not flatten the rest. */
export function decibelAxis(label: string, series: LinesPanel["series"]): Axis {
  const peaks = series.map(({ y }) => y.reduce((a, b) => Math.max(a, b), -Infinity));
  const floor = 10 * Math.floor((Math.min(...peaks) - SHOWN_DEPTH_DB) / 10);
  const hasNull = series.some(({ y }) => y.some((value) => value < floor));
  return { label, domain: hasNull ? [floor, 10 * Math.ceil(Math.max(...peaks) / 10)] : undefined };
}

export function frequencyPart(spec: CrosstalkSpec, lines: CoupledLines): ResultPart {
  const frequencies = spec.frequency_hz;
  if (!frequencies) return {};
  limitSolutions(frequencies.length, lines.nearOhm.length, "frequency_hz");
  const isPair = isSymmetricPair(lines);
  const rows = frequencies.flatMap((hz) =>
    crosstalkRows(spec, lines, hz).map((row): DataRow => {
      if (!isPair || row.line === spec.driven_line) return row;
      const { next, fext } = weakCoupling(lines, lines.lengthM, hz);
      return { ...row, weak_next_db: amplitudeDb(C.abs(next)), weak_fext_db: amplitudeDb(C.abs(fext)) };
    }),
  );
  const columns = [
    ...CROSSTALK_COLUMNS,
    numberColumn("near_v", "V", "The size of the near-end voltage"),
    numberColumn("near_deg", "°", "Its phase, from the source's"),
    numberColumn("far_v", "V", "The size of the far-end voltage"),
    numberColumn("far_deg", "°", "Its phase, from the source's"),
  ];
  if (isPair) {
    columns.push(
      numberColumn("weak_next_db", "dB", "NEXT by the closed form for weak coupling, matched ends and no loss"),
      numberColumn("weak_fext_db", "dB", "FEXT by the same"),
    );
  }
  const table = { name: "frequency", description: "Each line's end voltages, NEXT and FEXT", columns, rows };
  return { tables: [table], panels: panelsOf(rows, spec, isPair) };
}

function panelsOf(rows: readonly DataRow[], spec: CrosstalkSpec, isPair: boolean): LinesPanel[] {
  const x = { label: "Frequency (Hz)", log: spansDecades(spec.frequency_hz!) };
  const victims = [...new Set(rows.map(({ line }) => line))].filter((line) => line !== spec.driven_line);
  if (victims.length === 0) {
    const series = [
      seriesOf("Near end", rows, "frequency_hz", "near_v"),
      seriesOf("Far end", rows, "frequency_hz", "far_v"),
    ];
    return [{ kind: "lines", title: "End voltages", x, y: { label: "Voltage (V)" }, series }];
  }
  const curves = (column: string, name?: string): LinesPanel["series"] =>
    victims.map((victim) => {
      const own = rows.filter(({ line }) => line === victim);
      return seriesOf(name ?? `Line ${victim}`, own, "frequency_hz", column, name ? "dashed" : "line");
    });
  const ends = [
    { key: "next", title: "Near-end crosstalk" },
    { key: "fext", title: "Far-end crosstalk" },
  ];
  const sizes = ends.map(({ key, title }): LinesPanel => {
    const exact = curves(`${key}_db`);
    // In a uniform medium the closed form's FEXT is zero, which a decibel axis cannot show.
    const weak = isPair
      ? curves(`weak_${key}_db`, "Weak coupling, matched").filter(({ y }) => y.some((db) => db > FLOOR_DB))
      : [];
    const series = [...exact, ...weak];
    return { kind: "lines", title, x, y: decibelAxis(`${title}, ${key.toUpperCase()} (dB)`, series), series };
  });
  const phases = ends.map(({ key, title }): LinesPanel => {
    const y: Axis = { label: "Phase (°)", domain: [-180, 180], wraps: true };
    return { kind: "lines", title: `${title}: phase`, x, y, series: curves(`${key}_deg`) };
  });
  return [...sizes, ...phases];
}
