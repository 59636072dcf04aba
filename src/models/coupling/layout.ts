import { InputError } from "../../domain/errors.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { inducedResponse, type InducedResponse } from "../../physics/coupling/induced.js";
import type { ExposedLines } from "../../physics/coupling/line-modes.js";
import { planeWaveOn } from "../../physics/coupling/plane-wave.js";
import { closestApproachM, strokeOn } from "../../physics/coupling/stroke-field.js";
import { type LineMatrices, wireMatrices } from "../../physics/crosstalk/cross-section.js";
import { microstripMatrices } from "../../physics/crosstalk/microstrip.js";
import { currentWaveform } from "../../physics/lightning/current.js";
import { linearSteps } from "../../physics/steps.js";
import { type Waveform, waveformOf } from "../../physics/waveform.js";
import { checkedWires, perLine, requireAboveGround, requireSolvable } from "../crosstalk/checks.js";
import { strokeOf } from "../lightning/spec.js";
import { onlyKeyOf } from "../model.js";
import type { CouplingSpec } from "./spec.js";

/** Lines and the field on them, as a spec describes them. */
export interface Layout {
  lines: ExposedLines;
  stationsM: number[];
  response: InducedResponse;
  /** What drives the field in time, where the spec says. */
  waveform?: Waveform;
}

/** Builds the layout. An impossible spec is refused, with the key at fault. */
export function layoutOf(spec: CouplingSpec): Layout {
  const lines = linesOf(spec);
  const lengthM = spec.length_m;
  const stationsM = linearSteps(0, lengthM, spec.time?.stations ?? 2);
  if (onlyKeyOf(spec, ["plane_wave", "lightning"], "source") === "plane_wave") {
    const given = spec.plane_wave!;
    const wave = {
      amplitudeVPerM: given.amplitude_v_per_m,
      elevationRad: given.elevation_deg * RADIANS_PER_DEGREE,
      azimuthRad: given.azimuth_deg * RADIANS_PER_DEGREE,
      polarisationRad: given.polarisation_deg * RADIANS_PER_DEGREE,
    };
    const illuminations = lines.conductors.map((one) => planeWaveOn({ ...one, lengthM }, wave, stationsM));
    const waveform = given.waveform && waveformOf(given.waveform);
    return { lines, stationsM, response: inducedResponse(lines, illuminations, stationsM), waveform };
  }

  const { offset_m: offsetM, along_m: alongM = lengthM / 2 } = spec.lightning!;
  const { channel, current, ground } = strokeOf(spec.lightning!);
  if (ground && spec.microstrip) {
    const remedy = "Remove it, or give the line as a wire.";
    throw new InputError("cannot be given for a microstrip, whose ground is metal", {
      key: "lightning.ground",
      remedy,
    });
  }
  const illuminations = lines.conductors.map(({ xM, heightM }) => {
    const place = { offsetM: offsetM - xM, alongM };
    const leastM = Math.max(1, 2 * heightM);
    if (closestApproachM(lines, place) >= leastM)
      return strokeOn({ lengthM, heightM, ground }, channel, place, stationsM);
    throw new InputError(`must keep the stroke at least ${leastM} m from the line`, {
      key: "lightning.offset_m",
      value: offsetM,
      remedy: "A closer stroke hits the line, which the model surge covers.",
    });
  });
  const response = inducedResponse({ ...lines, ground }, illuminations, stationsM);
  return { lines, stationsM, response, waveform: currentWaveform(current) };
}

/** Each line's √(L/C), which is the matched load where the line is alone. */
export function ownImpedancesOhm({ inductanceHPerM, capacitanceFPerM }: LineMatrices): number[] {
  return inductanceHPerM.map((row, line) => Math.sqrt(row[line] / capacitanceFPerM[line][line]));
}

function linesOf(spec: CouplingSpec): ExposedLines {
  const section = sectionOf(spec);
  const ownOhm = ownImpedancesOhm(section);
  return {
    ...section,
    lengthM: spec.length_m,
    nearOhm: perLine(spec.near_ohm ?? ownOhm, ownOhm.length, "near_ohm"),
    farOhm: perLine(spec.far_ohm ?? ownOhm, ownOhm.length, "far_ohm"),
    resistanceOhmPerM: spec.resistance_ohm_per_m,
    conductanceSPerM: spec.conductance_s_per_m,
    substrateEpsR: spec.microstrip?.eps_r,
  };
}

function sectionOf(spec: CouplingSpec): LineMatrices & Pick<ExposedLines, "conductors"> {
  onlyKeyOf(spec, ["wire", "wires", "microstrip"], "cross-section");
  const { wire, wires, microstrip } = spec;
  if (microstrip) {
    const { count, width_m: widthM, height_m: heightM, eps_r: epsR, gap_m: gapM = widthM } = microstrip;
    if (count > 1 && microstrip.gap_m === undefined) {
      throw new InputError("is missing", {
        key: "microstrip.gap_m",
        remedy: "Give the gap between the strips' edges.",
      });
    }
    const conductors = Array.from({ length: count }, (_, strip) => ({ xM: strip * (widthM + gapM), heightM }));
    return { conductors, ...microstripMatrices(requireSolvable({ count, widthM, gapM, heightM, epsR }, "microstrip")) };
  }
  const conductors = wire
    ? [requireAboveGround({ xM: 0, heightM: wire.height_m, radiusM: wire.radius_m }, "wire")]
    : checkedWires(wires!);
  return { conductors, ...wireMatrices(conductors) };
}
