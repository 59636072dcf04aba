import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packagePath } from "../../src/domain/package.js";
import { expectWithin, tablesOf } from "../physics/fields/support.js";

/** Each file has a spec, its `source`, and by name a value, its tolerance and the cell in which to `read` it. */
const FOLDER = packagePath("test", "fixtures", "model-faults");

it.each(readdirSync(FOLDER))("meets %s", async (file) => {
  const { model, spec, expected, tolerance, read } = JSON.parse(readFileSync(join(FOLDER, file), "utf8"));
  const tables = await tablesOf(model, spec);
  for (const [name, values] of Object.entries(expected)) {
    const { table, column, where = {} } = read[name];
    const rows = tables[table].filter((row) => Object.entries(where).every(([key, value]) => row[key] === value));
    expect(rows, name).toHaveLength(values.length);
    rows.forEach((row, at) => expectWithin(row[column], values[at], tolerance[name].relative));
  }
});
