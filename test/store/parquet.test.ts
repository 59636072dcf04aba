import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { expect, test } from "vitest";
import { batchFromRows, rowsOfBatch } from "../../src/domain/table.js";
import { pack, unpack } from "../../src/store/pack.js";
import { decodeParquet, encodeParquet } from "../../src/store/parquet/file.js";
import { scratch } from "../support/scratch.js";

const COLUMNS = [
  ...["text", "integer", "float", "double", "time", "boolean"].map((type) => ({ name: `a_${type}`, type })),
  { name: "a_length", type: "double", decimals: 3 },
];
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 4 });
const row = fc.record({
  a_text: orNull(fc.string({ unit: "grapheme", maxLength: 4 })),
  a_integer: orNull(fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -300, max: 300 }))),
  a_float: orNull(fc.float({ noNaN: true }).map((value) => value + 0)),
  a_double: orNull(fc.double({ noNaN: true }).map((value) => value + 0)),
  a_time: orNull(fc.integer({ min: -1e12, max: 4e12 })),
  a_length: orNull(fc.integer({ min: -1e9, max: 1e9 }).map((mm) => mm / 1000)),
  a_boolean: orNull(fc.constantFrom(0, 1)),
});
const runs = fc.array(fc.tuple(row, fc.constantFrom(1, 1, 7, 8, 9, 70)), { maxLength: 12 });
const batch = runs.map((all) => all.flatMap(([one, times]) => Array(times).fill({ ...one })));

async function expectRoundTrip(batches, connection, file) {
  const bytes = Buffer.concat(
    [
      ...encodeParquet(
        COLUMNS,
        batches.map((rows) => batchFromRows(COLUMNS, rows)),
      ),
    ].flat(),
  );
  expect([...decodeParquet(COLUMNS, bytes)].flatMap((decoded) => rowsOfBatch(COLUMNS, decoded))).toEqual(
    batches.flat(),
  );
  writeFileSync(file, bytes);
  const numbers =
    "a_integer::DOUBLE a_integer, epoch_ms(a_time)::DOUBLE a_time, a_boolean::INT a_boolean, a_length::DOUBLE a_length";
  const result = await connection.runAndReadAll(`SELECT a_text, a_float, a_double, ${numbers} FROM '${file}'`);
  expect(result.getRowObjects()).toEqual(batches.flat());
}

test("DuckDB, and our own reader, read back whatever is written", async () => {
  const connection = await (await DuckDBInstance.create()).connect();
  const folder = scratch();
  let count = 0;
  const property = fc.asyncProperty(fc.array(batch, { maxLength: 3 }), (batches) =>
    expectRoundTrip(batches, connection, join(folder, `${count++}.parquet`)),
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });

  // Dictionaries of every width, and columns with too many values for one.
  for (const size of [1, 2, 129, 130, 256, 257, 2048, 2049, 66_000]) {
    const rows = Array.from({ length: size }, (_, n) => ({
      a_text: `t${n}`,
      a_integer: -n - 1,
      a_float: n / 4,
      a_double: n / 7,
      a_time: n,
      a_boolean: n % 2,
      a_length: ((n * n) % 1_000_003) / 1000,
    }));
    await expectRoundTrip([rows], connection, join(folder, `wide-${size}.parquet`));
    if (size < 3000)
      await expectRoundTrip([Array(4).fill(rows).flat()], connection, join(folder, `again-${size}.parquet`));
  }
});

test("steps of every width are read back, and a file states each column's least and greatest value", async () => {
  const connection = await (await DuckDBInstance.create()).connect();
  const file = join(scratch(), "steps.parquet");
  const blank = Object.fromEntries(COLUMNS.map(({ name }) => [name, null]));
  const batches = Array.from({ length: 34 }, (_, bits) =>
    Array.from({ length: 140 }, (_, n) => {
      const value = n % 3 === 0 ? -n - 1 : Math.floor(2 ** bits * ((n * 0.618) % 1));
      return { ...blank, a_integer: value, a_time: value, a_length: value / 1000, a_double: value / 3 };
    }),
  );
  await expectRoundTrip(batches, connection, file);
  const bounds = await connection.runAndReadAll(`
    SELECT path_in_schema, stats_min_value::DOUBLE, stats_max_value::DOUBLE FROM parquet_metadata('${file}')
    WHERE row_group_id = 20 AND path_in_schema IN ('a_integer', 'a_double', 'a_length')`);
  const expected = ["a_integer", "a_double", "a_length"].map((name) => {
    const values = batches[20].map((row) => row[name]);
    return [name, Math.min(...values), Math.max(...values)];
  });
  expect(bounds.getRows()).toEqual(expected);
});

test("a file's bytes do not depend on what was written before it", () => {
  const bytesOf = (rows) => Buffer.concat([...encodeParquet(COLUMNS, [batchFromRows(COLUMNS, rows)])].flat());
  const batches = fc.sample(batch, { seed: 2, numRuns: 200 });
  expect(batches.toReversed().map(bytesOf).reverse()).toEqual(batches.map(bytesOf));
});

test("packed values come back whole, from any alignment", () => {
  const value = {
    é: [1, NaN, -Infinity, null],
    bytes: Uint8Array.of(1, 2, 3),
    nested: { doubles: Float64Array.of(0.1, NaN).subarray(1) },
  };
  for (const lossy of [Buffer.of(7), new Map()]) expect(() => pack([lossy])).toThrow(TypeError);
  const bytes = Buffer.concat(pack(value));
  expect(unpack(bytes)).toEqual(value);
  expect(unpack(Buffer.concat([Buffer.of(0), bytes]).subarray(1))).toEqual(value);
});
