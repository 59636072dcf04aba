import { roundSignificant } from "../../domain/round.js";
import { matchedBands } from "../../physics/antenna/bands.js";
import { reflection } from "../../physics/antenna/probe-feed.js";
import * as C from "../../physics/complex.js";
import { amplitudeDb } from "../../physics/decibels.js";
import { type DataRow, numberColumn, type Panel, type ResultPart, seriesOf } from "../model.js";
import type { Layout } from "./layout.js";
import type { AntennaSpec } from "./spec.js";

/** The input impedance is good to about 20 %, which alone reflects this much. */
const DEEPEST_SUPPORTED_DB = -20;

export const WITHIN_RANGE_COLUMN = {
  name: "within_range",
  type: "boolean",
  description: "Whether the cavity model holds at this frequency",
} as const;

export function matchPart(layout: Layout, spec: AntennaSpec): ResultPart {
  const { cavity, frequenciesHz, insetM, limitHz } = layout;
  const rowAt = (hz: number): DataRow => {
    const impedance = layout.impedanceOhm(hz);
    const [admittance, s11] = [C.div(C.ONE, impedance), reflection(impedance, spec.feed_ohm)];
    return {
      frequency_hz: hz,
      conductance_s: admittance.re,
      susceptance_s: admittance.im,
      s11_db: amplitudeDb(C.abs(s11)),
      s11_deg: C.argDegrees(s11),
      resistance_ohm: impedance.re,
      reactance_ohm: impedance.im,
    };
  };
  const rows = frequenciesHz.map(rowAt);
  const dominantHz = cavity.dominant.frequencyHz;
  const found = matchedBands(
    (hz) => rowAt(hz).s11_db,
    Math.min(dominantHz / 2, ...frequenciesHz),
    Math.max(dominantHz * 1.5, ...frequenciesHz),
    spec.match_db,
    cavity.modes.map((mode) => mode.frequencyHz),
  );
  const bands = found.filter(({ bestHz }) => bestHz <= limitHz);
  const warnings = [];
  if (found.length > bands.length) {
    const megahertz = found.slice(bands.length).map(({ bestHz }) => roundSignificant(bestHz / 1e6, 3));
    warnings.push(`S11 dips at ${megahertz.join(", ")} MHz, beyond the model's range, so bands claims no match there.`);
  }
  if (found.length === 0) {
    const { re, im } = layout.impedanceOhm(dominantHz);
    const [resistance, reactance] = [re, im].map((ohms) => roundSignificant(ohms, 2));
    warnings.push(
      `S11 is nowhere below ${spec.match_db} dB. At the dominant resonance the feed meets ${resistance} Ω of ` +
        `resistance and ${reactance} Ω of reactance.`,
    );
  } else if (bands.some(({ bestDb }) => bestDb < DEEPEST_SUPPORTED_DB)) {
    warnings.push(`The model cannot tell how deep a match is beyond ${DEEPEST_SUPPORTED_DB} dB.`);
  }
  return {
    tables: [
      {
        name: "match",
        description: "What the feed meets, by the cavity model, with the slot and the probe's inductance",
        columns: [
          numberColumn("frequency_hz", "Hz", "Frequency"),
          numberColumn("conductance_s", "S", "The input admittance's real part"),
          numberColumn("susceptance_s", "S", "Its imaginary part"),
          numberColumn("s11_db", "dB", "The size of the reflection on the feed"),
          numberColumn("s11_deg", "°", "Its phase"),
          numberColumn("resistance_ohm", "Ω", "The input impedance's real part"),
          numberColumn("reactance_ohm", "Ω", "Its imaginary part"),
          WITHIN_RANGE_COLUMN,
        ],
        rows: rows.map((row) => ({ ...row, within_range: row.frequency_hz <= limitHz })),
      },
      {
        name: "bands",
        description: "Where S11 is below match_db, within the model's range",
        columns: [
          numberColumn("best_hz", "Hz", "Where the match is best"),
          numberColumn("low_hz", "Hz", "The lower edge"),
          numberColumn("high_hz", "Hz", "The upper edge"),
          numberColumn("bandwidth_pct", "%", "The band's width over best_hz"),
          numberColumn("s11_db", "dB", "S11 at best_hz"),
          numberColumn("feed_inset_m", "m", "The feed's distance from the radiating edge"),
        ],
        rows: bands.map(({ bestHz, lowHz, highHz, bestDb }) => ({
          best_hz: bestHz,
          low_hz: lowHz,
          high_hz: highHz,
          bandwidth_pct: (100 * (highHz - lowHz)) / bestHz,
          s11_db: bestDb,
          feed_inset_m: insetM,
        })),
      },
    ],
    panels: panelsOf(rows, layout, spec),
    warnings,
  };
}

function panelsOf(rows: readonly DataRow[], { insetM, limitHz }: Layout, spec: AntennaSpec): Panel[] {
  const x = { label: "Frequency (Hz)" };
  // The reactance runs away at low frequencies, and would flatten the rest.
  const ohms = rows.flatMap((row) => [row.resistance_ohm, row.reactance_ohm]);
  const domain: [number, number] = [
    Math.max(-4 * spec.feed_ohm, Math.min(0, ...ohms)),
    Math.min(8 * spec.feed_ohm, Math.max(spec.feed_ohm, ...ohms)),
  ];
  const shadeFrom = { x: limitHz, label: "Beyond the model's range" };
  return [
    {
      kind: "lines",
      title: `Reflection on a ${spec.feed_ohm} Ω feed, ${roundSignificant(insetM * 1e3, 3)} mm from the edge`,
      x,
      y: { label: "Reflection, S11 (dB)", domain: [Math.min(DEEPEST_SUPPORTED_DB, spec.match_db - 5), 0] },
      series: [seriesOf("S11", rows, "frequency_hz", "s11_db")],
      levels: [{ label: `Matched below ${spec.match_db} dB`, y: spec.match_db }],
      shadeFrom,
    },
    {
      kind: "lines",
      title: "Input impedance",
      x,
      y: { label: "Impedance (Ω)", domain },
      series: [
        seriesOf("Resistance", rows, "frequency_hz", "resistance_ohm"),
        seriesOf("Reactance", rows, "frequency_hz", "reactance_ohm", "dashed"),
      ],
      shadeFrom,
    },
  ];
}
