import type { Row } from "../../table/grid.js";
import { isBlank } from "../../table/numbers.js";
import type { Table } from "../../table/table.js";
import type { Column } from "./columns.js";

const ENOUGH_VALUES = 200;

/** The first values of each column. It reads on past the table's sample, once, for the columns that are sparse. */
export async function firstValues(table: Table, columns: Column[]): Promise<Map<Column, string[]>> {
  const values = new Map(columns.map((column) => [column, filled(table.sample, column.index)]));
  let sparse = columns.filter((column) => values.get(column)!.length <= table.sample.length / 2);
  if (sparse.length === 0) return values;
  for (const column of sparse) values.set(column, []);
  await table.scan({ texts: sparse.map(({ index }) => index), numbers: [] }, ({ cells }) => {
    let isEnough = false;
    for (const column of sparse) {
      if (isBlank(cells[column.index])) continue;
      if (values.get(column)!.push(cells[column.index]) === ENOUGH_VALUES) isEnough = true;
    }
    if (isEnough) sparse = sparse.filter((column) => values.get(column)!.length < ENOUGH_VALUES);
    return sparse.length === 0 ? "stop" : undefined;
  });
  return values;
}

export function filled(rows: Row[], index: number): string[] {
  return rows.map(({ cells }) => cells[index]).filter((cell) => !isBlank(cell));
}

export function mostly<Value>(values: Value[], test: (value: Value) => boolean): boolean {
  return values.filter(test).length > values.length / 2;
}
