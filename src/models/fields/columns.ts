import { type Axis, numberColumn } from "../model.js";

export const X_COLUMN = numberColumn("x_m", "m", "Offset from the centre line");
export const B_COLUMN = numberColumn("b_ut", "µT", "RMS resultant of the magnetic flux density");
export const E_COLUMN = numberColumn("e_v_per_m", "V/m", "RMS resultant of the electric field");

export const X_AXIS: Axis = { label: "Offset from the centre line (m)" };
export const B_AXIS: Axis = { label: "Magnetic flux density (µT)" };
export const E_AXIS: Axis = { label: "Electric field (V/m)" };
