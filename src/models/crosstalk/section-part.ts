import { roundSignificant } from "../../domain/round.js";
import type { Table } from "../../domain/table.js";
import { SPEED_OF_LIGHT_M_PER_S } from "../../physics/constants.js";
import type { CoupledLines } from "../../physics/crosstalk/lines.js";
import { lineModes } from "../../physics/crosstalk/modes.js";
import { numberColumn, type Panel, type ResultPart } from "../model.js";
import { heightWarnings } from "./checks.js";
import type { CrosstalkSpec } from "./spec.js";

/** Beyond this many radii to the ground or between centres, a wire's L and C are right to about 1 %. */
const THIN_WIRE_RADII = 4;

export function sectionPart(spec: CrosstalkSpec, lines: CoupledLines): ResultPart {
  const modes = lineModes(lines).map(({ name, speedMPerS, impedanceOhm }) => ({
    mode: name,
    speed_m_per_s: speedMPerS,
    eps_eff: (SPEED_OF_LIGHT_M_PER_S / speedMPerS) ** 2,
    delay_s: lines.lengthM / speedMPerS,
    impedance_ohm: impedanceOhm,
  }));
  const tables: Table[] = [
    {
      name: "modes",
      description: "The modes of the lines without their losses",
      columns: [
        { name: "mode", type: "text", description: "even or odd for a symmetric pair; else from 1, the slowest" },
        numberColumn("speed_m_per_s", "m/s", "Its speed"),
        numberColumn("eps_eff", undefined, "Its effective permittivity"),
        numberColumn("delay_s", "s", "From end to end"),
        numberColumn("impedance_ohm", "Ω", "For a single line or a symmetric pair"),
      ],
      rows: modes,
    },
    {
      name: "matrices",
      description: "L and C, entry by entry",
      columns: [
        { name: "line", type: "integer", description: "The row, from 1" },
        { name: "other_line", type: "integer", description: "The column, from 1" },
        numberColumn("inductance_h_per_m", "H/m", "L"),
        numberColumn("capacitance_f_per_m", "F/m", "C in Maxwell's form"),
      ],
      rows: lines.inductanceHPerM.flatMap((entries, row) =>
        entries.map((henries, column) => ({
          line: row + 1,
          other_line: column + 1,
          inductance_h_per_m: henries,
          capacitance_f_per_m: lines.capacitanceFPerM[row][column],
        })),
      ),
    },
  ];
  const bars = modes.map(({ mode, eps_eff }) => ({ label: mode, value: eps_eff }));
  const panel: Panel = {
    kind: "bars",
    title: "Modes",
    x: { label: "Mode" },
    y: { label: "Effective permittivity" },
    bars,
  };
  const warnings = validityWarnings(spec);
  if (modes.some(({ eps_eff }) => eps_eff < 0.99)) {
    warnings.push("A mode of these matrices is faster than light. Check that they are in H/m and F/m.");
  }
  return { tables, panels: spec.frequency_hz || spec.time || spec.sweep ? [] : [panel], warnings };
}

function validityWarnings({ wires = [], microstrip, eps_r = 1, frequency_hz = [], sweep }: CrosstalkSpec): string[] {
  const warnings = [];
  const clearances = wires.flatMap((a) =>
    wires.map((b) => (a === b ? a.height_m : Math.hypot(a.x_m - b.x_m, a.height_m - b.height_m)) / a.radius_m),
  );
  if (Math.min(...clearances) < THIN_WIRE_RADII) {
    warnings.push(
      `A wire's centre is ${roundSignificant(Math.min(...clearances), 3)} radii from the ground or from another's. ` +
        `Below ${THIN_WIRE_RADII}, the thin-wire L and C can be several per cent off.`,
    );
  }
  const heightM = Math.max(microstrip?.height_m ?? 0, ...wires.map((wire) => wire.height_m));
  return [...warnings, ...heightWarnings(heightM, eps_r, [...frequency_hz, ...(sweep?.frequency_hz ?? [])])];
}
