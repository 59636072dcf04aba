import { roundSignificant } from "../../domain/round.js";
import * as C from "../../physics/complex.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { CrossSection } from "../../physics/fields/cross-section.js";
import { lateralProfile } from "../../physics/fields/profile.js";
import { distortionOf, frameRateOffsets, type Harmonic } from "../../physics/harmonics/distortion.js";
import { conductorsAtOrder } from "../../physics/harmonics/harmonic-fields.js";
import { sequenceComponents } from "../../physics/harmonics/unbalance.js";
import { requireClear } from "../fields/checks.js";
import { B_AXIS, B_COLUMN, X_AXIS, X_COLUMN } from "../fields/columns.js";
import { numberColumn, type ResultPart, seriesOf } from "../model.js";
import type { HarmonicsSpec } from "./spec.js";

/** A signal's harmonics. A spectrum that the spec gives directly has no phases, constant or residual. */
export interface Signal {
  /** The frequency of the fundamental. */
  frequency_hz: number;
  spectrum: (Harmonic & { phase_deg?: number })[];
  dc?: number;
  residual_rms?: number;
}

/** A residual above this share of the RMS value is worth a warning. */
const POOR_FIT = 0.05;
const MAX_CURVES = 6;
const ORDER_COLUMN = { name: "order", type: "integer", description: "1 is the fundamental" } as const;
const FREQUENCY_COLUMN = numberColumn("frequency_hz", "Hz", "The order times the fundamental");

export function spectrumPart(
  { frequency_hz, spectrum, dc, residual_rms }: Signal,
  { base_a }: HarmonicsSpec,
): ResultPart {
  const distortion = distortionOf(spectrum);
  const rows = spectrum.map((term) => ({
    ...term,
    frequency_hz: term.order * frequency_hz,
    share_pct: (100 * term.rms) / distortion.fundamental_rms,
    current_a: base_a * term.rms,
    ...frameRateOffsets(term.order * frequency_hz),
  }));
  const residualShare = (residual_rms ?? 0) / distortion.rms;
  const bars = rows.map((row) => ({ label: String(row.order), value: row.share_pct }));
  return {
    tables: [
      {
        name: "distortion",
        description: "The whole signal",
        columns: [
          numberColumn("fundamental_rms", undefined, "Order 1"),
          numberColumn("harmonic_rms", undefined, "All other orders"),
          numberColumn("rms", undefined, "All orders, without the constant"),
          numberColumn("thd", undefined, "Harmonics over the fundamental, as a ratio"),
          numberColumn("td", undefined, "Harmonics over the whole, as a ratio"),
          numberColumn("current_a", "A", "rms times base_a"),
          numberColumn("dc", undefined, "A waveform's constant part"),
          numberColumn("residual_rms", undefined, "The part of a waveform that no fitted order accounts for"),
          numberColumn("frequency_hz", "Hz", "The fundamental, as given or as found in a waveform"),
        ],
        rows: [
          {
            ...distortion,
            frequency_hz,
            current_a: base_a * distortion.rms,
            dc: dc ?? null,
            residual_rms: residual_rms ?? null,
          },
        ],
      },
      {
        name: "spectrum",
        description: "Each order",
        columns: [
          ORDER_COLUMN,
          FREQUENCY_COLUMN,
          numberColumn("rms", undefined, "Its size"),
          numberColumn("phase_deg", "°", "The phase of its cosine at a waveform's first sample"),
          numberColumn("share_pct", "%", "Its size over that of the fundamental"),
          numberColumn("current_a", "A", "rms times base_a"),
          numberColumn("frame_offset_hz", "Hz", "Its frequency minus GSM's frame rate of 216.67 Hz"),
          numberColumn("frame_multiple_offset_hz", "Hz", "Its frequency minus the nearest multiple of that rate"),
        ],
        rows: rows.map((row) => ({ phase_deg: null, ...row })),
      },
    ],
    panels: [
      {
        kind: "bars",
        title: "Spectrum",
        x: { label: "Harmonic order" },
        y: { label: "Share of the fundamental (%)" },
        bars,
      },
    ],
    warnings:
      residualShare > POOR_FIT
        ? [
            `The part of the waveform that is no harmonic of ${roundSignificant(frequency_hz, 6)} Hz is ` +
              `${roundSignificant(100 * residualShare, 2)} % of the part that is. Check frequency_hz and max_order, or shorten a record over which the mains drifts.`,
          ]
        : [],
  };
}

export function unbalancePart({ phases }: HarmonicsSpec): ResultPart {
  if (!phases) return {};
  const components = sequenceComponents(
    phases.map(({ rms, phase_deg }) => C.polar(rms, phase_deg * RADIANS_PER_DEGREE)),
  );
  const rows = (["positive", "negative", "zero"] as const).map((sequence) => ({
    sequence,
    rms: C.abs(components[sequence]),
    phase_deg: C.argDegrees(components[sequence]),
    unbalance_pct: (100 * C.abs(components[sequence])) / C.abs(components.positive),
  }));
  const columns = [
    { name: "sequence", type: "text", description: "positive, negative or zero" } as const,
    numberColumn("rms", undefined, "Its size"),
    numberColumn("phase_deg", "°", "Its angle in phase A"),
    numberColumn("unbalance_pct", "%", "Its size over that of the positive sequence"),
  ];
  const bars = rows.map((row) => ({ label: row.sequence, value: row.rms }));
  return {
    tables: [{ name: "unbalance", description: "Fortescue's symmetrical components", columns, rows }],
    panels: [
      {
        kind: "bars",
        title: "Symmetrical components",
        x: { label: "Sequence" },
        y: { label: "RMS value, in the unit given" },
        bars,
      },
    ],
    warnings: rows[1].rms > rows[0].rms ? ["The negative sequence is the larger. Phase B should lag A by 120°."] : [],
  };
}

export function fieldsPart({ spectrum, frequency_hz }: Signal, { line }: HarmonicsSpec): ResultPart {
  if (!line) return {};
  const { conductors, x_m, probe_height_m } = line;
  requireClear(conductors, x_m, probe_height_m, "line.probe_height_m");
  const { fundamental_rms } = distortionOf(spectrum);
  const profiles = spectrum.map(({ order, rms }) => {
    const section = new CrossSection(conductorsAtOrder(conductors, order, rms / fundamental_rms));
    const rows = lateralProfile(section, x_m, probe_height_m);
    return {
      order,
      rms,
      rows: rows.map(({ x_m, b_ut }) => ({ order, frequency_hz: order * frequency_hz, x_m, b_ut })),
    };
  });
  const series = profiles
    .toSorted((a, b) => b.rms - a.rms)
    .slice(0, MAX_CURVES)
    .sort((a, b) => a.order - b.order)
    .map(({ order, rows }) => seriesOf(`${roundSignificant(order * frequency_hz, 6)} Hz`, rows, "x_m", "b_ut"));
  const columns = [ORDER_COLUMN, FREQUENCY_COLUMN, X_COLUMN, B_COLUMN];
  return {
    tables: [{ name: "fields", description: "B of each order", columns, rows: profiles.flatMap(({ rows }) => rows) }],
    panels: [{ kind: "lines", title: "Field of the strongest orders", x: X_AXIS, y: { ...B_AXIS, log: true }, series }],
  };
}
