import { numberColumn, type Panel, type ResultPart, type Series, seriesOf } from "../model.js";
import { X_COLUMN } from "./columns.js";
import { type Residual, SHIELDED_M } from "./residuals.js";

const QUANTITY_COLUMN = {
  name: "quantity",
  type: "text",
  description: "The reading's column, which gives the unit",
} as const;
const AXIS_NAMES: Record<string, string> = { x: "Along x", y: "Along y", z: "Vertical" };

/** The readings of a resultant in the cross-section, to draw over its profile. */
export function measuredSeries(residuals: Residual[], quantity: string): Series[] {
  const rows = residuals.filter((row) => row.quantity === quantity && Number.isNaN(row.y_m));
  return rows.length > 0 ? [seriesOf("Readings", rows, "x_m", "measured", "dots")] : [];
}

/** Every reading of B or of E against its computed value. */
function agreementPanels(residuals: Residual[]): Panel[] {
  const fields = [
    { letter: "b", name: "magnetic flux density (µT)", title: "Readings of the magnetic field" },
    { letter: "e", name: "electric field (V/m)", title: "Readings of the electric field" },
  ];
  return fields.flatMap(({ letter, name, title }): Panel[] => {
    const rows = residuals.filter(({ quantity }) => quantity.startsWith(letter));
    if (rows.length === 0) return [];
    const groupOf = (row: Residual): string =>
      row.shielded ? "Beside a tower" : (AXIS_NAMES[row.quantity.split("_")[1]] ?? "Resultant");
    const dots = [...new Set(rows.map(groupOf))].map((group) =>
      seriesOf(
        group,
        rows.filter((row) => groupOf(row) === group),
        "computed",
        "measured",
        "dots",
      ),
    );
    const ends = [0, rows.reduce((most, row) => Math.max(most, row.computed), 0)];
    const series = [...dots, { name: "Agreement", x: ends, y: ends, style: "dashed" } as const];
    return [{ kind: "lines", title, x: { label: `Computed ${name}` }, y: { label: `Measured ${name}` }, series }];
  });
}

export function readingsPart(residuals: Residual[]): ResultPart {
  if (residuals.length === 0) return {};
  const inOpen = residuals.filter((row) => !row.shielded);
  const shielded = residuals.length - inOpen.length;
  const fits = [...new Set(inOpen.map((row) => row.quantity))].map((quantity) => {
    const rows = inOpen.filter((row) => row.quantity === quantity);
    const mean = (of: (row: Residual) => number): number => rows.reduce((sum, row) => sum + of(row), 0) / rows.length;
    return {
      quantity,
      readings: rows.length,
      mean_residual: mean((row) => row.residual),
      rms_residual: Math.sqrt(mean((row) => row.residual ** 2)),
      best_scale: mean((row) => row.measured * row.computed) / mean((row) => row.computed ** 2),
    };
  });
  return {
    tables: [
      {
        name: "residuals",
        description: "Each meter reading beside the model",
        columns: [
          QUANTITY_COLUMN,
          X_COLUMN,
          numberColumn("height_m", "m", "The meter's height"),
          numberColumn("measured", undefined, "The reading"),
          numberColumn("computed", undefined, "The model's value"),
          numberColumn("residual", undefined, "Measured minus computed"),
          numberColumn("residual_pct", "%", "The residual over the computed value"),
          numberColumn("y_m", "m", "The meter's place in the plan; NULL in the cross-section"),
          { name: "shielded", type: "boolean", description: "Whether it is a reading of E beside a tower" },
        ],
        rows: residuals,
      },
      {
        name: "fit",
        description: "How well the model meets the readings",
        columns: [
          QUANTITY_COLUMN,
          { name: "readings", type: "integer", description: "How many" },
          numberColumn("mean_residual", undefined, "The bias"),
          numberColumn("rms_residual", undefined, "The root mean square of the residuals"),
          numberColumn("best_scale", undefined, "The factor on the current (B) or voltage (E) that fits best"),
        ],
        rows: fits,
      },
    ],
    panels: agreementPanels(residuals),
    warnings:
      shielded === 0
        ? []
        : [
            `A tower shields E, and the model has no steel, so the fit leaves out readings of E within ${SHIELDED_M} m of one: ${shielded} here.`,
          ],
  };
}
