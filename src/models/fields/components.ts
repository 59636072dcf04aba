import * as C from "../../physics/complex.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { type CrossSection, MICROTESLA_PER_TESLA } from "../../physics/fields/cross-section.js";
import { majorAxisAngleRad, type PhasorVector, resultant } from "../../physics/fields/phasor-vector.js";
import { numberColumn, type Panel, type ResultPart, seriesOf } from "../model.js";
import { B_AXIS, E_AXIS, X_AXIS, X_COLUMN } from "./columns.js";
import type { FieldsSpec } from "./spec.js";

export const COMPONENT_COLUMNS = [
  numberColumn("b_x_ut", "µT", "RMS of B along x, which is across the line"),
  numberColumn("b_y_ut", "µT", "RMS of B along y"),
  numberColumn("b_z_ut", "µT", "RMS of B upwards"),
  numberColumn("e_x_v_per_m", "V/m", "RMS of E along x"),
  numberColumn("e_y_v_per_m", "V/m", "RMS of E along y"),
  numberColumn("e_z_v_per_m", "V/m", "RMS of E upwards"),
];

/** What a meter can read: the resultants, and the components one by one. */
export const QUANTITIES = ["b_ut", "e_v_per_m", ...COMPONENT_COLUMNS.map(({ name }) => name)];

/** Each of `QUANTITIES`, from fields along x, along y and upwards. */
export function quantitiesOf({ bUt, eVPerM }: { bUt: PhasorVector; eVPerM: PhasorVector }): Record<string, number> {
  const values = [resultant(bUt), resultant(eVPerM), ...bUt.map(C.abs), ...eVPerM.map(C.abs)];
  return Object.fromEntries(QUANTITIES.map((name, at) => [name, values[at]]));
}

/** Each of `QUANTITIES` for an endless line, which runs along y. */
export function sectionQuantities(section: CrossSection, xM: number, heightM: number): Record<string, number> {
  const [bX, bZ] = section.magneticField(xM, heightM).map((part) => C.scale(part, MICROTESLA_PER_TESLA));
  const [eX, eZ] = section.electricField(xM, heightM);
  return quantitiesOf({ bUt: [bX, C.ZERO, bZ], eVPerM: [eX, C.ZERO, eZ] });
}

export function componentsPart(section: CrossSection, { x_m, probe_height_m: heightM }: FieldsSpec): ResultPart {
  const tiltDeg = (field: PhasorVector): number =>
    resultant(field) > 0 ? majorAxisAngleRad(field.toReversed()) / RADIANS_PER_DEGREE : NaN;
  const rows = x_m.map((x): Record<string, number> => ({
    x_m: x,
    ...sectionQuantities(section, x, heightM),
    b_tilt_deg: tiltDeg(section.magneticField(x, heightM)),
    e_tilt_deg: tiltDeg(section.electricField(x, heightM)),
  }));
  const columns = [
    X_COLUMN,
    ...COMPONENT_COLUMNS.filter(({ name }) => !name.includes("_y_")),
    numberColumn("b_tilt_deg", "°", "The major axis of B, from the vertical towards +x: how to turn a one-axis meter"),
    numberColumn("e_tilt_deg", "°", "The same for E"),
  ];
  const panel = (title: string, y: Panel["y"], level: string, upright: string): Panel => ({
    kind: "lines",
    title,
    x: X_AXIS,
    y,
    series: [seriesOf("Vertical", rows, "x_m", upright), seriesOf("Horizontal", rows, "x_m", level, "dashed")],
  });
  return {
    tables: [{ name: "components", description: "What a one-axis meter reads across the line", columns, rows }],
    panels: [
      panel("Magnetic field, one axis at a time", B_AXIS, "b_x_ut", "b_z_ut"),
      panel("Electric field, one axis at a time", E_AXIS, "e_x_v_per_m", "e_z_v_per_m"),
      {
        kind: "lines",
        title: "Where a one-axis meter reads most",
        x: X_AXIS,
        y: { label: "Angle from the vertical (°)", domain: [-90, 90], wraps: true },
        series: [
          seriesOf<string>("Magnetic field", rows, "x_m", "b_tilt_deg"),
          seriesOf<string>("Electric field", rows, "x_m", "e_tilt_deg", "dashed"),
        ],
      },
    ],
  };
}
