import * as C from "../../physics/complex.js";
import { type CrossSection, KV_PER_CM } from "../../physics/fields/cross-section.js";
import { icnirpLimits, LIMITS_RANGE_HZ } from "../../physics/fields/limits.js";
import type { ProfileRow } from "../../physics/fields/profile.js";
import { numberColumn, type ResultPart, type Series, seriesOf } from "../model.js";
import { B_AXIS, B_COLUMN, E_AXIS, E_COLUMN, X_AXIS, X_COLUMN } from "./columns.js";
import type { FieldsSpec } from "./spec.js";

/** `measured` are drawn as dots over the curves. */
export function profilePart(rows: ProfileRow[], measured: { b: Series[]; e: Series[] }): ResultPart {
  const columns = [
    X_COLUMN,
    B_COLUMN,
    numberColumn("b_max_ut", "µT", "RMS along the major axis of B's ellipse"),
    E_COLUMN,
    numberColumn("e_max_v_per_m", "V/m", "RMS along the major axis of E's ellipse"),
  ];
  const curves = (total: keyof ProfileRow, major: keyof ProfileRow): Series[] => [
    seriesOf("Resultant", rows, "x_m", total),
    seriesOf("Major axis", rows, "x_m", major, "dashed"),
  ];
  const b = [...curves("b_ut", "b_max_ut"), ...measured.b];
  const e = [...curves("e_v_per_m", "e_max_v_per_m"), ...measured.e];
  return {
    tables: [{ name: "profile", description: "E and B across the line", columns, rows }],
    panels: [
      { kind: "lines", title: "Magnetic field", x: X_AXIS, y: B_AXIS, series: b },
      { kind: "lines", title: "Electric field", x: X_AXIS, y: E_AXIS, series: e },
    ],
  };
}

export function limitsPart(profile: ProfileRow[], frequencyHz: number): ResultPart {
  const limits = icnirpLimits(frequencyHz);
  if (limits.length === 0) {
    return { warnings: [`The ICNIRP reference levels are given only from ${LIMITS_RANGE_HZ.join(" to ")} Hz.`] };
  }
  const peakE = Math.max(...profile.map((row) => row.e_v_per_m));
  const peakB = Math.max(...profile.map((row) => row.b_ut));
  const rows = limits.map(({ name, e_v_per_m, b_ut }) => ({
    limit: name,
    peak_e_v_per_m: peakE,
    limit_e_v_per_m: e_v_per_m,
    e_share_pct: (100 * peakE) / e_v_per_m,
    peak_b_ut: peakB,
    limit_b_ut: b_ut,
    b_share_pct: (100 * peakB) / b_ut,
  }));
  const columns = [
    { name: "limit", type: "text", description: "The guideline, and whom it protects" } as const,
    numberColumn("peak_e_v_per_m", "V/m", "The largest E of the profile"),
    numberColumn("limit_e_v_per_m", "V/m", "The reference level for E"),
    numberColumn("e_share_pct", "%", "The one over the other"),
    numberColumn("peak_b_ut", "µT", "The largest B of the profile"),
    numberColumn("limit_b_ut", "µT", "The reference level for B"),
    numberColumn("b_share_pct", "%", "The one over the other"),
  ];
  return { tables: [{ name: "limits", description: "The profile's peaks against ICNIRP's levels", columns, rows }] };
}

export function gradientsPart(section: CrossSection): ResultPart {
  const rows = section.surfaceGradients().map((gradient, conductor) => {
    const { x_m, height_m } = section.conductors[conductor];
    return { conductor, x_m, height_m, gradient_kv_per_cm: gradient / KV_PER_CM };
  });
  const columns = [
    { name: "conductor", type: "integer", description: "Its place in conductors, from 0" } as const,
    X_COLUMN,
    numberColumn("height_m", "m", "Its height"),
    numberColumn("gradient_kv_per_cm", "kV/cm", "The largest RMS field on its surface"),
  ];
  return { tables: [{ name: "gradients", description: "The surface gradient of each conductor", columns, rows }] };
}

export function lengthwisePart(section: CrossSection, spec: FieldsSpec): ResultPart {
  const rows = spec.x_m.map((x_m) => ({
    x_m,
    e_lengthwise_v_per_m: C.abs(section.lengthwiseField(x_m, spec.probe_height_m, spec.frequency_hz, spec.soil_ohm_m)),
  }));
  const columns = [X_COLUMN, numberColumn("e_lengthwise_v_per_m", "V/m", "RMS field along the line")];
  const series = [seriesOf("Lengthwise field", rows, "x_m", "e_lengthwise_v_per_m")];
  return {
    tables: [
      { name: "lengthwise", description: 'The E that B induces: the thesis\'s "Maxwell" method', columns, rows },
    ],
    panels: [{ kind: "lines", title: "Lengthwise field, induced by the currents", x: X_AXIS, y: E_AXIS, series }],
  };
}
