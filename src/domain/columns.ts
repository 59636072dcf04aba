/** Short ways to declare the columns of a view. */
import type { ColumnSpec, ColumnType } from "./table.js";

const columnOf =
  (type: ColumnType) =>
  (name: string, description: string, unit?: string): ColumnSpec => ({
    name,
    type,
    ...(unit && { unit }),
    description,
  });

export const text = columnOf("text");
export const count = columnOf("integer");
export const real = columnOf("double");
export const flag = columnOf("boolean");
export const time = columnOf("time");
