import { roundSignificant } from "../../domain/round.js";
import { modePattern } from "../../physics/antenna/mode-pattern.js";
import { modeResistanceOhm, reflection } from "../../physics/antenna/probe-feed.js";
import * as C from "../../physics/complex.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { amplitudeDb, powerDb } from "../../physics/decibels.js";
import { linearSteps } from "../../physics/steps.js";
import { numberColumn, type Panel, type ResultPart, seriesOf } from "../model.js";
import type { Layout } from "./layout.js";
import { WITHIN_RANGE_COLUMN } from "./match-part.js";
import type { AntennaSpec } from "./spec.js";

const MAX_CURVES = 5;
const ANGLES_DEG = linearSteps(-90, 90, 181);

const MODE_COLUMNS = [
  { name: "mode", type: "text", description: "The mode of the plain patch that it is most like" } as const,
  numberColumn("frequency_hz", "Hz", "Its resonance"),
];

const SUMMARY_COLUMNS = [
  ...MODE_COLUMNS,
  numberColumn("quality", undefined, "Its unloaded Q"),
  numberColumn("resistance_ohm", "Ω", "What it adds to the input resistance there"),
  numberColumn("s11_db", "dB", "The reflection on the feed there"),
  numberColumn("matched_bandwidth_pct", "%", "Its band at match_db, if a network matched the feed to it alone"),
  numberColumn("efficiency_pct", "%", "The share of its power that goes into space, not surface waves or heat"),
  numberColumn("directivity_dbi", "dBi", "Of the array, at the peak"),
  numberColumn("gain_dbi", "dBi", "That, times the efficiency; the mismatch is left out"),
  numberColumn("beam_h_deg", "°", "The peak's angle from the normal, along the array"),
  numberColumn("beam_e_deg", "°", "Its angle around the array's axis"),
  WITHIN_RANGE_COLUMN,
];

const PATTERN_COLUMNS = [
  ...MODE_COLUMNS,
  numberColumn("angle_deg", "°", "From the normal"),
  numberColumn("directivity_h_dbi", "dBi", "Along the array, through the peak"),
  numberColumn("directivity_e_dbi", "dBi", "Around its axis, through the peak"),
  numberColumn("gain_h_dbi", "dBi", "The first, times the efficiency"),
  numberColumn("gain_e_dbi", "dBi", "The second, times the efficiency"),
];

/** The resonances that the feed can drive, up to the highest frequency asked for. */
export function modesPart(layout: Layout, spec: AntennaSpec): ResultPart {
  const { patch, cavity, array } = layout;
  const highestHz = Math.max(cavity.dominant.frequencyHz, ...layout.frequenciesHz);
  const edgePower = 10 ** (spec.match_db / 10);
  const modes = cavity.modes
    .filter((mode) => mode.frequencyHz <= highestHz)
    .map((mode) => {
      const { directivity, peakTiltRad, peakAroundRad } = modePattern(patch, mode, array);
      const efficiency = mode.radiation.spaceW / mode.conductanceS;
      const peak = directivity(peakTiltRad, peakAroundRad);
      const name = { mode: `TM${mode.m}${mode.n}`, frequency_hz: mode.frequencyHz };
      const summary = {
        ...name,
        quality: mode.quality,
        resistance_ohm: modeResistanceOhm(cavity, mode, layout.insetM),
        s11_db: amplitudeDb(C.abs(reflection(layout.impedanceOhm(mode.frequencyHz), spec.feed_ohm))),
        matched_bandwidth_pct: (200 * Math.sqrt(edgePower / (1 - edgePower))) / mode.quality,
        efficiency_pct: 100 * efficiency,
        directivity_dbi: powerDb(peak),
        gain_dbi: powerDb(efficiency * peak),
        beam_h_deg: peakTiltRad / RADIANS_PER_DEGREE,
        beam_e_deg: peakAroundRad / RADIANS_PER_DEGREE,
        within_range: mode.frequencyHz <= layout.limitHz,
      };
      const cuts = ANGLES_DEG.map((angle_deg) => {
        const radians = angle_deg * RADIANS_PER_DEGREE;
        const [h, e] = [directivity(radians, peakAroundRad), directivity(peakTiltRad, radians)];
        return {
          ...name,
          angle_deg,
          directivity_h_dbi: powerDb(h),
          directivity_e_dbi: powerDb(e),
          gain_h_dbi: powerDb(efficiency * h),
          gain_e_dbi: powerDb(efficiency * e),
        };
      });
      return { summary, cuts };
    });

  const drawn = modes.slice(0, MAX_CURVES);
  const topDbi = 5 * Math.ceil(Math.max(...drawn.map(({ summary }) => summary.gain_dbi)) / 5 + 0.1);
  const panel = (where: string, column: "gain_h_dbi" | "gain_e_dbi"): Panel => ({
    kind: "lines",
    title: `Gain at each resonance, ${where}`,
    x: { label: "Angle from the normal (°)" },
    y: { label: "Gain (dBi)", domain: [topDbi - 40, topDbi] },
    series: drawn.map(({ summary, cuts }) =>
      seriesOf(`${summary.mode}, ${roundSignificant(summary.frequency_hz / 1e6, 3)} MHz`, cuts, "angle_deg", column),
    ),
  });
  return {
    tables: [
      {
        name: "modes",
        description: "The resonances of the patch with its slot, by the cavity model",
        columns: SUMMARY_COLUMNS,
        rows: modes.map(({ summary }) => summary),
      },
      {
        name: "mode_patterns",
        description: "The array's pattern at each of those resonances",
        columns: PATTERN_COLUMNS,
        rows: modes.flatMap(({ cuts }) => cuts),
      },
    ],
    panels: [panel("along the array (H plane)", "gain_h_dbi"), panel("across the array (E plane)", "gain_e_dbi")],
  };
}
