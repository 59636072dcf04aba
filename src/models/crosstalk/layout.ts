import { InputError } from "../../domain/errors.js";
import { type LineMatrices, type RealMatrix, wireMatrices } from "../../physics/crosstalk/cross-section.js";
import type { CoupledLines } from "../../physics/crosstalk/lines.js";
import { microstripMatrices } from "../../physics/crosstalk/microstrip.js";
import { eigenvalues } from "../../physics/crosstalk/modes.js";
import { onlyKeyOf } from "../model.js";
import { checkedWires, perLine, requireSolvable } from "./checks.js";
import type { CrosstalkSpec } from "./spec.js";

/** The lines that a spec describes. An impossible one is refused with its key. */
export function linesOf(spec: CrosstalkSpec): CoupledLines {
  const matrices = matricesOf(spec);
  const count = matrices.inductanceHPerM.length;
  if (spec.driven_line > count) {
    throw new InputError(`must be at most ${count}, the number of lines`, {
      key: "driven_line",
      value: spec.driven_line,
    });
  }
  const loss = (key: "resistance_ohm_per_m" | "skin_ohm_per_m_sqrt_hz" | "conductance_s_per_m"): RealMatrix => {
    const given = spec[key];
    if (typeof given !== "number") return checkedMatrix(given, count, key, "semi-definite");
    return matrices.inductanceHPerM.map((entries, row) => entries.map((_, column) => (row === column ? given : 0)));
  };
  return {
    ...matrices,
    lengthM: spec.length_m,
    nearOhm: perLine(spec.near_ohm, count, "near_ohm"),
    farOhm: perLine(spec.far_ohm, count, "far_ohm"),
    resistanceOhmPerM: loss("resistance_ohm_per_m"),
    skinOhmPerMSqrtHz: loss("skin_ohm_per_m_sqrt_hz"),
    conductanceSPerM: loss("conductance_s_per_m"),
    lossTangent: spec.loss_tangent,
  };
}

export function sourcesOf({ driven_line, source_v }: CrosstalkSpec, lines: CoupledLines): number[] {
  return lines.nearOhm.map((_, line) => (line + 1 === driven_line ? source_v : 0));
}

function matricesOf(spec: CrosstalkSpec): LineMatrices {
  onlyKeyOf(spec, ["wires", "microstrip", "matrices"], "cross-section");
  const { wires, microstrip, matrices, eps_r: epsR } = spec;
  if (wires) return wireMatrices(checkedWires(wires), epsR);
  if (microstrip) {
    if (epsR === undefined)
      throw new InputError("is missing", { key: "eps_r", remedy: "Give the substrate's permittivity." });
    const { count, width_m: widthM, gap_m: gapM, height_m: heightM } = microstrip;
    return microstripMatrices(requireSolvable({ count, widthM, gapM, heightM, epsR }, "microstrip"));
  }
  if (epsR !== undefined) throw new InputError("has no effect on matrices", { key: "eps_r", remedy: "Remove it." });

  const { inductance_h_per_m: inductance, capacitance_f_per_m: capacitance } = matrices!;
  const checked = {
    inductanceHPerM: checkedMatrix(inductance, inductance.length, "matrices.inductance_h_per_m", "definite"),
    capacitanceFPerM: checkedMatrix(capacitance, inductance.length, "matrices.capacitance_f_per_m", "definite"),
  };
  for (const [row, entries] of capacitance.entries()) {
    const column = entries.findIndex((value, at) => at !== row && value > 0);
    if (column < 0) continue;
    throw new InputError("must not be positive off the diagonal", {
      key: `matrices.capacitance_f_per_m[${row}][${column}]`,
      value: entries[column],
      remedy: "Give C in Maxwell's form: minus the mutual capacitance there, and each line's total on the diagonal.",
    });
  }
  return checked;
}

function checkedMatrix(matrix: RealMatrix, count: number, key: string, kind: "definite" | "semi-definite"): RealMatrix {
  if (matrix.length !== count || matrix.some((row) => row.length !== count)) {
    throw new InputError(`must have ${count} rows of ${count} numbers, one for each line`, { key });
  }
  const largest = Math.max(...matrix.flat().map(Math.abs));
  for (const [row, entries] of matrix.entries()) {
    const column = entries.findIndex((value, at) => Math.abs(value - matrix[at][row]) > 1e-6 * largest);
    if (column < 0) continue;
    throw new InputError(`must equal the entry [${column}][${row}], since the matrix is symmetric`, {
      key: `${key}[${row}][${column}]`,
      value: entries[column],
    });
  }
  const [least] = eigenvalues(matrix);
  if (kind === "definite" ? !(least > 1e-9 * largest) : !(least >= -1e-9 * largest)) {
    throw new InputError(`is not positive ${kind}, so no real lines have it`, {
      key,
      remedy: "Check that the diagonal is positive and outweighs the other entries.",
    });
  }
  return matrix;
}
