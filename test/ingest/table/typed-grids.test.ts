import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { utils, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { guessRole } from "../../../src/ingest/files/guess-role.js";
import { readLog } from "../../../src/ingest/logs/read-log.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { zipOf } from "../../support/geodata.js";
import { scratch } from "../../support/scratch.js";

const OPTIONS = { timezone: "Africa/Tunis" };
/** 13:45:10.25 in Tunis, which is an hour ahead of UTC. */
const FIRST_MS = Date.UTC(2024, 2, 14, 12, 45, 10, 250);
const SERIAL = 45365 + (13 * 3600 + 45 * 60 + 10.25) / 86400;
const EXPECTED = { times: [FIRST_MS, FIRST_MS + 1000], levels: [-93.1, -94], operator: "Télécom", lon: 10.1234567 };

async function summaryOf(name, content) {
  expect(await guessRole(sourceOf(name, content))).toBe("log");
  const { batches, fixes } = await readLog(sourceOf(name, content, 1000), OPTIONS);
  const [{ numbers, texts }] = batches;
  return {
    times: [...numbers.time],
    levels: [...numbers.rsrp_dbm],
    operator: texts.operator.values[0],
    lon: fixes.lon[0],
  };
}

describe("workbooks", () => {
  function workbookOf(bookType, date1904 = false, format = "yyyy-mm-dd hh:mm:ss.00") {
    const time = (seconds) => ({
      t: "n",
      v: SERIAL + seconds / 86400 - (date1904 ? 1462 : 0),
      z: format,
    });
    const rows = [0, 1].map((row) => [time(row), EXPECTED.lon, 36.8, EXPECTED.levels[row], "Télécom"]);
    const book = utils.book_new(utils.aoa_to_sheet([["Notes"]]), "About");
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([["Time", "Longitude", "Latitude", "RSRP", "Operator"], ...rows]),
      "Log",
    );
    book.Workbook = { WBProps: { date1904 } };
    return write(book, { bookType, type: "buffer" });
  }

  it.each([["xls"], ["xls", true], ["xlsb"], ["xlsx", true], ["xlml"]])(
    "reads %s (1904: %s)",
    async (type, date1904) => {
      expect(await summaryOf("log", workbookOf(type, date1904))).toEqual(EXPECTED);
    },
  );

  it.each([
    ["xlsx", false],
    ["xlsx", true],
    ["xls", true],
  ])("counts a time with no format as %s does (1904: %s)", async (type, date1904) => {
    expect(await summaryOf("log", workbookOf(type, date1904, "General"))).toEqual(EXPECTED);
  });

  it("reads an OpenDocument sheet with a date and a time of day, as LibreOffice writes them", async () => {
    const text = (value) => `<table:table-cell office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
    const typed = (type, name, value) =>
      `<table:table-cell office:value-type="${type}" office:${name}="${value}"><text:p>x</text:p></table:table-cell>`;
    const row = (...cells) => `<table:table-row>${cells.join("")}</table:table-row>`;
    const sheetOf = (headings, timeCells) => {
      const rows = [0, 1].map((at) =>
        row(
          ...timeCells(at),
          ...[EXPECTED.lon, 36.8, EXPECTED.levels[at]].map((value) => typed("float", "value", value)),
          text("Télécom"),
        ),
      );
      const content = `<?xml version="1.0" encoding="UTF-8"?><office:document-content><office:body><office:spreadsheet><table:table table:name="Log">
        ${row(...[...headings, "Longitude", "Latitude", "RSRP", "Operator"].map(text))}${rows.join("")}
        <table:table-row table:number-rows-repeated="1048573"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>
        </table:table></office:spreadsheet></office:body></office:document-content>`;
      const type = "application/vnd.oasis.opendocument.spreadsheet";
      const manifest = `<manifest:manifest><manifest:file-entry manifest:full-path="/" manifest:media-type="${type}"/></manifest:manifest>`;
      return zipOf({ mimetype: type, "content.xml": content, "META-INF/manifest.xml": manifest });
    };
    const inOne = sheetOf(["Time"], (at) => [typed("date", "date-value", `2024-03-14T13:45:1${at}.25`)]);
    const inTwo = sheetOf(["Date", "Time"], (at) => [
      typed("date", "date-value", "2024-03-14"),
      typed("time", "time-value", `PT13H45M1${at}.25S`),
    ]);
    expect(await summaryOf("log", inOne)).toEqual(EXPECTED);
    expect(await summaryOf("log", inTwo)).toEqual(EXPECTED);
  });

  it("reads a page of HTML that is called .xls", async () => {
    const rows = [
      ["Time", "Longitude", "Latitude", "RSRP", "Operator"],
      ...[0, 1].map((at) => [`14/03/2024 13:45:1${at}.25`, EXPECTED.lon, 36.8, EXPECTED.levels[at], "Télécom"]),
    ];
    const html = `<html><body><table>${rows.map((cells) => `<tr><td>${cells.join("</td><td>")}</td></tr>`).join("")}</table></body></html>`;
    expect(await summaryOf("log.xls", html)).toEqual(EXPECTED);
  });

  it("refuses one that is cut short", async () => {
    await expect(readLog(sourceOf("log.xls", workbookOf("xls").subarray(0, 1500)))).rejects.toThrow(/damaged workbook/);
  });
});

describe("Parquet, as DuckDB writes it", () => {
  async function parquetOf(columns, options = "", rows = 2) {
    const path = join(scratch(), "log.parquet");
    const connection = await (await DuckDBInstance.create()).connect();
    await connection.run(`COPY (SELECT ${columns}, 10.1234567::DECIMAL(10, 7) AS lon, 36.8::DOUBLE AS lat, 'Télécom' AS operator,
      if(i = 0, -93.1, -94)::FLOAT AS rsrp, NULL::INT AS rsrq, 7001::BIGINT AS cell_id
      FROM (SELECT i, TIMESTAMP '2024-03-14 13:45:10.25' + to_seconds(i) AS t FROM range(${rows}) r(i))) TO '${path}' (FORMAT parquet${options})`);
    connection.closeSync();
    return readFileSync(path);
  }

  it.each([
    ["t AS time", ""],
    ["t::TIMESTAMP_NS AS time", ", COMPRESSION zstd"],
    ["(t || '+01')::TIMESTAMPTZ AS time", ", COMPRESSION gzip"],
    ["t::DATE AS date, t::TIME AS time", ""],
  ])("reads %s%s", async (columns, options) => {
    expect(await summaryOf("log", await parquetOf(columns, options))).toEqual(EXPECTED);
  });

  it("reads every row group, warns of what is nested, and refuses a file that is cut short", async () => {
    const bytes = await parquetOf("t AS time, [{'pci': i}] AS neighbours", ", ROW_GROUP_SIZE 2048", 5000);
    const { facts } = await readLog(sourceOf("log", bytes), OPTIONS);
    expect(facts).toMatchObject({
      samples: 5000,
      last_time_ms: FIRST_MS + 4_999_000,
      format: expect.stringMatching(/Parquet/),
    });
    expect(facts.warnings).toEqual([expect.stringMatching(/nested.*neighbours/)]);
    await expect(readLog(sourceOf("log", bytes.subarray(0, -9)))).rejects.toThrow(/damaged Parquet/);
  });
});

describe("JSON lines", () => {
  const record = (at, more) => JSON.stringify({ time: FIRST_MS + 1000 * at, lon: EXPECTED.lon, lat: 36.8, ...more });
  const LINES = [
    record(-1),
    record(0, { rsrp: -93.1, operator: "Télécom", rsrq: null }),
    record(1, { operator: "Télécom", rsrp: "-94" }),
  ];

  it("reads keys that come late, in any order", async () => {
    expect(await summaryOf("log", LINES.join("\r\n"))).toEqual(EXPECTED);
  });

  it("takes Python's NaN as no value, in the first line too", async () => {
    expect(await summaryOf("log", LINES.slice(1).join("\n").replace("null", "NaN"))).toEqual(EXPECTED);
  });

  it("rejects a line that is cut off, by its number", async () => {
    const { facts, rejects } = await readLog(sourceOf("log", [...LINES, "", LINES[2].slice(0, -3)].join("\n")));
    expect([facts.samples, rejects]).toMatchObject([
      2,
      [{ source_line: 5, reason: expect.stringMatching(/not a whole JSON/) }],
    ]);
  });
});
