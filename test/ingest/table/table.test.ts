import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { sourceOf } from "../../../src/ingest/source.js";
import { findColumn, parseHeading } from "../../../src/ingest/table/headings.js";
import { isBlank, parseDecimal, parseDegrees, parseNumber } from "../../../src/ingest/table/numbers.js";
import { openTable } from "../../../src/ingest/table/table.js";
import { STYLE, workbook } from "../../support/tables.js";

async function read(content, options = {}, chunkBytes = undefined) {
  const isHeader = (cells) => findColumn(cells, ["id"]) >= 0;
  const table = await openTable(sourceOf("t", content, chunkBytes), isHeader, options);
  const rows = [];
  for await (const some of table.rows()) rows.push(...some);
  return { table, rows, lines: rows.map(({ line, cells }) => [line, ...cells]) };
}

describe("delimited text", () => {
  it("numbers rows by their lines, past titles, units, comments and quoted line breaks", async () => {
    const { table, lines } = await read(
      'sep=;\nSites, 2024\n\nid;height\n;(m)\n# note\n1; "a;\nb"\n;\nid;height\n2;3,5\n',
    );
    expect(lines).toEqual([
      [7, "1", "a;\nb"],
      [11, "2", "3,5"],
    ]);
    expect([table.headings, table.headerLine, table.decimalMark]).toEqual([["id", "height (m)"], 4, ","]);
  });

  it("keeps the rows after a stray quote", async () => {
    expect((await read('id,note\n1,"open\n2,5" mast\n3,"ok"\n')).lines).toEqual([
      [2, "1", '"open'],
      [3, "2", '5" mast'],
      [4, "3", "ok"],
    ]);
  });

  it("names rows that are cut off or shifted", async () => {
    const { table, rows } = await read("id,a,b\n1,2,3\n1,2,3\n1,2\n1,2,5,3\n1,2,3\n1,2");
    expect(rows.map((row) => table.misfit(row)?.slice(0, 21))).toEqual([
      undefined,
      undefined,
      "The line is cut off: ",
      "The line has 4 fields",
      undefined,
      "The last line is cut ",
    ]);
  });

  it("parts at runs of spaces when told to", async () => {
    expect((await read("id   a\n 1 \t 2 \n", { delimiter: " " })).lines).toEqual([[2, "1", "2"]]);
  });

  it("refuses more columns than the limit", () =>
    expect(read(`id${",x".repeat(20_000)}\n`)).rejects.toThrow(/16384 columns/));

  it("reads back what Papa Parse writes, in any chunks", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a1,;"\né\t'), maxLength: 6 }).map((text) => `x${text}x`);
    const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(
      rows,
      fc.constantFrom(",", ";", "\t"),
      fc.integer({ min: 1, max: 40 }),
      async (data, delimiter, size) => {
        const found = await read(Papa.unparse([["id", "b"], ...data], { delimiter }), {}, size);
        expect(found.rows.map(({ cells }) => cells)).toEqual(data);
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 200 });
  });
});

describe("XLSX", () => {
  it("finds the sheet, and shows cells as their user sees them", async () => {
    const cells = ["R&D", null, 1.234, true, [45365.5, STYLE.dateTime], [0.25, STYLE.time], [0.07, STYLE.percent]];
    const { table, lines } = await read(workbook({ Notes: [["read me"]], Data: [["Title"], [], ["id"], cells] }));
    expect(lines).toEqual([[4, "R&D", "", "1.234", "true", "2024-03-14T12:00:00.000", "06:00:00.000", "7%"]]);
    expect([table.grid.sheet, table.number("1.234")]).toEqual(["Data", 1.234]);
  });

  it("counts days from 1904 where the workbook does", async () => {
    const bytes = workbook({ A: [["id"], [[43903.5, STYLE.dateTime]]] }, { from1904: true });
    expect((await read(bytes)).lines).toEqual([[2, "2024-03-14T12:00:00.000"]]);
  });

  it("reads inline and rich text, formulas' results, and cells with no reference", async () => {
    const header = '<row><c t="inlineStr"><is><r><t>i</t></r><r><t>d</t></r><rPh><t>x</t></rPh></is></c></row>';
    expect((await read(workbook({ A: `${header}<row><c><f>1+1</f><v>2</v></c><c><v>3</v></c></row>` }))).lines).toEqual(
      [[2, "2", "3"]],
    );
  });

  it("takes the named sheet, or lists the sheets", async () => {
    const bytes = workbook({ A: [["id"], [1]], B: [["id"], [2]] });
    expect((await read(bytes, { sheet: "b" })).lines).toEqual([[2, "2"]]);
    await expect(read(bytes, { sheet: "C" })).rejects.toThrow(/no sheet "C".*\["A","B"\]/);
  });

  it("notices a changed digit by the checksum", async () => {
    const bytes = Buffer.from(workbook({ A: [["id"], [4711]] }));
    bytes.write("5", bytes.indexOf("4711"));
    await expect(read(bytes)).rejects.toThrow(/damaged workbook.*checksum/);
  });

  it("refuses entities, bombs, cells off the sheet and a cut file", async () => {
    const entity = '<!DOCTYPE a [<!ENTITY e "id">]><sst><si><t>&e;</t></si></sst>';
    await expect(read(workbook({ A: [["id"]] }, { parts: { "xl/sharedStrings.xml": entity } }))).rejects.toThrow(
      /damaged.*entity/,
    );
    await expect(read(workbook({ A: " ".repeat(2 ** 25 + 1) }, { level: 6 }))).rejects.toThrow(/unpacks to/);
    await expect(read(workbook({ A: '<row><c r="ZZZZZZ1"><v>1</v></c></row>' }))).rejects.toThrow(/off the sheet/);
    await expect(read(workbook({ A: [["id"]] }).subarray(0, 300))).rejects.toThrow(/damaged workbook/);
  });
});

describe("cells", () => {
  it.each([
    ["RxLev (Sub) (dBm)", "rxlevsub", "dbm"],
    ["Rx Lev（D Bm）", "rxlev", "dbm"],
    ["QUALITÉ", "qualite", undefined],
    ["voltage_kV", "voltage", "kv"],
    ["Vitesse en km/h", "vitesse", "km/h"],
    ["Latitude [°]", "latitude", "deg"],
    ["Date (dd/mm/yyyy)", "date", undefined],
  ])("heading %s", (text, key, unit) => expect(parseHeading(text)).toMatchObject({ key, unit }));

  it.each([
    ["1,234", ".", 1234],
    ["1,234", ",", 1.234],
    ["1.234.567", ".", 1_234_567],
    ["1\u202f234,5", ",", 1234.5],
    ["12,5", ".", 12.5],
    ["0,123", ".", 0.123],
    ["−8.5e1", ".", -85],
    ["(85)", ".", -85],
    ["0x10", ".", NaN],
    ["1,23,4", ".", NaN],
    ["1e999", ".", NaN],
    ["", ".", NaN],
  ])("number %s with mark %s", (cell, mark, value) => expect(parseNumber(cell, mark)).toBe(value));

  it("reads decimals exactly as Number does", () => {
    const text = fc
      .tuple(fc.double({ min: -999, max: 999, noNaN: true }), fc.nat(16))
      .map(([value, digits]) => value.toFixed(digits));
    fc.assert(
      fc.property(text, (cell) => void expect(parseDecimal(cell) === Number(cell)).toBe(true)),
      { seed: 6, numRuns: 3000 },
    );
  });

  it("reads degrees", () => {
    expect(["8,5 W", "N 51.25", `51°15'36"N`, "8° 30' O", "-8:30", "51°75'", "-8 W"].map(parseDegrees)).toEqual([
      -8.5,
      51.25,
      51.26,
      -8.5,
      -8.5,
      NaN,
      NaN,
    ]);
  });

  it("tells a blank from a value", () => {
    expect(["", "-", "?", "N/A", "not valid", "#DIV/0!", undefined].every(isBlank)).toBe(true);
    expect(["0", "-1", "abc"].some(isBlank)).toBe(false);
  });
});
