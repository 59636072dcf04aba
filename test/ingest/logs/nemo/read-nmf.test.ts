import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../../src/domain/errors.js";
import { READ_COLUMNS } from "../../../../src/domain/sample.js";
import { rowsOfBatch } from "../../../../src/domain/table.js";
import { readLog } from "../../../../src/ingest/logs/read-log.js";
import { sourceOf } from "../../../../src/ingest/source.js";
import { crossing, gps, gsmCell, HEADER } from "../../../support/nemo.js";
import { hasShared, sharedJson, sharedPath } from "../../../support/shared.js";

async function readBytes(content, options = {}, chunkBytes = undefined) {
  const log = await readLog(sourceOf("a.nmf", content, chunkBytes), options);
  return { ...log, rows: log.batches.flatMap((batch) => rowsOfBatch(READ_COLUMNS, batch)) };
}
const read = (records, header = HEADER, options = {}) => readBytes(`${[...header, ...records].join("\n")}\n`, options);
const times = ({ rows }) => rows.map((row) => new Date(row.time).toISOString());

describe("rows", () => {
  test("the records of one GSM report make one row, Sub before Full", async () => {
    const { rows, facts } = await read([
      "SEI,10:00:00.000,,1,1,421,605,2",
      gsmCell("10:00:00.480", -71, { sub: -70.5 }),
      "RXQ,10:00:00.480,,1,2,1",
      "FER,10:00:00.500,,1,4.0,,0.0,1",
      "CI,10:00:00.900,,1,17.5,0,1,3,20,17.5,-71.0",
      "MSP,10:00:00.900,,1,7",
      "TAD,10:00:00.900,,1,3",
    ]);
    expect(rows).toMatchObject([
      {
        ...{ source_line: 6, time: Date.parse("2026-03-09T09:00:00.480Z"), tech: "GSM", operator: "605-02" },
        ...{ cell: "1234", area_code: 421, channel: 20, carrier_mhz: 900, ms_power_level: 7, timing_advance: 3 },
        ...{
          rxlev_dbm: -70.5,
          rxlev_full_dbm: -71,
          rxqual: 1,
          rxqual_full: 2,
          fer_pct: 4,
          fer_full_pct: 4,
          ci_db: 17.5,
        },
      },
    ]);
    expect(facts).toMatchObject({ synthetic: true, verified: false, complete: false, zone_assumed: false });
  });

  test("no value is carried forward, overwritten or dropped as a duplicate", async () => {
    const { rows } = await read([
      "RXQ,10:00:00.000,,1,5,5",
      gsmCell("10:00:00.000", -70),
      "RXQ,10:00:00.000,,1,5,5",
      gsmCell("10:00:00.480", -80),
      gsmCell("10:00:00.480", -80),
      "RXQ,10:00:00.960,,1,3,3",
    ]);
    expect(rows.map((row) => [row.source_line, row.rxlev_dbm, row.rxqual])).toEqual([
      [6, -70, 5],
      [7, null, 5],
      [8, -80, null],
      [9, -80, null],
      [10, null, 3],
    ]);
  });

  test("lists are stepped by their declared sizes, after any context ids", async () => {
    const { rows } = await read([
      "CELLMEAS,10:00:01.000,2,7,,1,1,99,2,7,0,10900,1,1,-100,,x,1,11800,600,9,-65,-64,y",
      "CELLMEAS,10:00:02.000,,5,0,1,3,10563,-56,50001,3,7,1,50001,10563,1,-3,,-50,0,50001,10563,2,-9,,-75,0,50001,10563,3,-8,,-70",
      "CELLMEAS,10:00:03.000,,7,0,2,9,2,70007,3350,258,-88,-113,-15,,,0,70007,3350,29,-75,-104.1,-6.6,,",
      "CI,10:00:03.000,,7,2,8.0,0,0,2",
      "CI,10:00:03.000,,7,2,30.0,1,0,2",
      "CELLMEAS,10:00:04.000,,7,0,1,9,2,70007,3350,258,-88,-113,-15,,",
      "CELLMEAS,10:00:05.000,,9,1,0,1,11,0,1,90078,640000,12,1,0,-90,-11,14,-60",
    ]);
    expect(rows).toMatchObject([
      { tech: "GSM", rxlev_dbm: -64, cell: "600/9", carrier_mhz: 1800 },
      { tech: "UMTS", rscp_dbm: -70, ecno_db: -8, cell: "10563/3" },
      { tech: "LTE", rsrp_dbm: -104.1, rsrq_db: -6.6, sinr_db: 8, ci_db: null, cell: "3350/29" },
      { tech: "NR", rsrp_dbm: -90, rsrq_db: -11, sinr_db: 14 },
    ]);
  });

  test("a value out of range is NULL and counted, and an empty one is not 0", async () => {
    const { rows, facts } = await read([
      gsmCell("10:00:01.000", -200),
      "RXQ,10:00:01.000,,1,3,99",
      gsmCell("10:00:02.000", ""),
    ]);
    expect(rows).toMatchObject([{ rxlev_dbm: null, rxqual: 3 }, { rxlev_dbm: null }]);
    expect(facts.nulled).toEqual({ rxlev_dbm: 1, rxlev_full_dbm: 1, rxqual: 1 });
  });
});

test("mode follows the call, and no identity is kept", async () => {
  const log = await read([
    '#EI,,,"356938035643809"',
    '#SI,,,"605021234567890"',
    gsmCell("10:00:01.000", -70),
    'CAA,10:00:02.000,1,5,1,1,1,"+21698765432","+21691111111"',
    ...[1, 2, 3].map((status) => `CAC,10:00:03.000,1,5,1,1,${status},0`),
    gsmCell("10:00:04.000", -70),
    "HOA,10:00:05.000,1,6,1,101,1,2,20,1,1,2,27,3",
    "HOF,10:00:05.100,1,6,",
    "CAD,10:00:06.000,1,5,1,1,2,",
    gsmCell("10:00:07.000", -70),
    'CAA,10:00:08.000,3,7,1,1,1,"+21698765432"',
    "CAF,10:00:09.000,1,7,1,1,1,16",
  ]);
  expect(log.rows.map((row) => row.mode)).toEqual(["idle", "dedicated", "idle"]);
  const kinds = ["call_attempt", "call_connected", "handover_attempt", "handover_failure", "call_drop"];
  expect(log.events.map((event) => event.kind)).toEqual([...kinds, "call_attempt", "call_failure"]);
  expect(JSON.stringify([log.facts, log.rows, log.events, log.rejects])).not.toMatch(
    /35693803|60502123|98765432|91111111/,
  );
});

test("a lost fix is counted, and is no position", async () => {
  const { fixes, facts } = await read([
    gps("10:00:00.000", -8.5, 51.9),
    "GPS,10:00:01.000,,0.000000,0.000000,0,0,0,0,0",
  ]);
  expect([[...fixes.lon], [...fixes.lat], facts.lost_fixes]).toEqual([[-8.5], [51.9], 1]);
});

describe("time", () => {
  const late = ['#PRODUCT,,,"X","1"', "#UT,,,120,0", '#START,23:59:58.000,,"31.12.2025"'];
  const [before, after] = [gsmCell("23:59:59.500", -70), gsmCell("00:00:00.500", -70)];

  test.each([
    ["unannounced", [before, after]],
    ["announced at midnight", [before, 'DATE,00:00:00.000,,"1.1.2026"', after]],
    ["announced just before", [before, 'DATE,23:59:59.999,,"1.1.2026"', after]],
    ["announced after", [before, gps("00:00:00.100", 1, 1), 'DATE,00:00:00.200,,"1.1.2026"', after]],
    ["with records out of order", [gps("00:00:00.010", 1, 1), before, after]],
  ])("midnight counts once: %s", async (_, records) => {
    expect(times(await read(records, late))).toEqual(["2025-12-31T23:59:59.500Z", "2026-01-01T00:00:00.500Z"]);
  });

  test("the log's own offset outranks the zone, which outranks UTC", async () => {
    const records = [gsmCell("10:00:01.000", -70)];
    const zoneless = HEADER.filter((record) => !record.startsWith("#UT"));
    expect(times(await read(records, HEADER, { timezone: "Asia/Tokyo" }))).toEqual(["2026-03-09T09:00:01.000Z"]);
    expect(times(await read(records, zoneless, { timezone: "Asia/Tokyo" }))).toEqual(["2026-03-09T01:00:01.000Z"]);
    expect((await read(records, zoneless)).facts.zone_assumed).toBe(true);
  });

  test("the repeated hour is settled by the fall of the clock, or else by a setting", async () => {
    const header = ['#PRODUCT,,,"X","1"', '#START,01:59:00.000,,"25.10.2026"'];
    const records = ["01:59:00.000", "02:59:00.000", "02:00:00.000"].map((time) => gsmCell(time, -70));
    const paris = { timezone: "Europe/Paris" };
    expect(times(await read(records, header, paris)).map((time) => time.slice(11, 16))).toEqual([
      "23:59",
      "00:59",
      "01:00",
    ]);
    await expect(read(records.slice(1, 2), header, paris)).rejects.toThrow(/line 3.*repeated_hour/);
  });

  test("a log with no date asks for one", async () => {
    const records = [gsmCell("10:00:01.000", -70)];
    await expect(read(records, HEADER.slice(0, 3))).rejects.toThrow(/a\.nmf, line 4: has no date.*--date/);
    expect(times(await read(records, HEADER.slice(0, 3), { date: "2020-02-29" }))).toEqual([
      "2020-02-29T09:00:01.000Z",
    ]);
  });
});

describe("damage", () => {
  test("a bad record is rejected with its line and value, and the rest is read", async () => {
    const { rows, rejects, facts } = await read([
      gsmCell("10:00:01.000", "loud"),
      gsmCell("25:00:00.000", -70),
      gsmCell("10:00:02.000", -70).slice(0, -20),
      gps("10:00:03.000", 200, 10),
      "%% noise",
      "",
      "FUTURE,10:00:03.000,,1,2",
      gsmCell("10:00:04.000", -60),
    ]);
    expect(rows.map((row) => [row.source_line, row.rxlev_dbm])).toEqual([[12, -60]]);
    expect(rejects.map((reject) => reject.source_line)).toEqual([5, 6, 7, 8, 9]);
    expect(rejects[0].reason).toMatch(/CELLMEAS.*RxLev.*"loud"/);
    expect(facts.records).toEqual({ measurement: 1, position: 0, event: 0, context: 4, passed_over: 1, rejected: 5 });
  });

  test("a number cut off by the end of the file is not read as a shorter one", async () => {
    const { rows, rejects } = await readBytes(`${HEADER.join("\n")}\nCI,10:00:01.000,,1,1`);
    expect([rows, rejects.length]).toEqual([[], 1]);
  });

  test("an endless line and a binary log are refused", async () => {
    await expect(read(["x".repeat(2 ** 21)])).rejects.toThrow(/line 5: has a line of more than/);
    await expect(readBytes("NMFS\u0001\u0000")).rejects.toThrow(/save it as \.nmf/);
  });
});

describe("any saving and any chunking give the same rows", () => {
  const text = crossing({ seconds: 6 });

  test("property", async () => {
    const { rows, fixes } = await readBytes(text);
    expect(rows).toHaveLength(6);
    const savings = fc.record({
      end: fc.constantFrom("\n", "\r\n", "\r"),
      encoding: fc.constantFrom("utf8", "utf16le"),
      mark: fc.constantFrom("", "\ufeff"),
      lower: fc.boolean(),
      chunkBytes: fc.integer({ min: 1, max: 300 }),
    });
    const property = fc.asyncProperty(savings, async ({ end, encoding, mark, lower, chunkBytes }) => {
      const saved = Buffer.from(mark + (lower ? text.toLowerCase() : text).replaceAll("\n", end), encoding);
      expect(await readBytes(saved, {}, chunkBytes)).toMatchObject({ rows, fixes, rejects: [] });
    });
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test("no mutation gives anything but a log or an input error, with every line accounted for", async () => {
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(4),
      fc.constantFrom("", ",", '"', "9999999999", "-", "\n", "1e999", "é", "."),
    );
    let logs = 0;
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 8 }), async (edits) => {
      const mutated = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text);
      const log = await readBytes(mutated).catch((error) => void expect(error).toBeInstanceOf(InputError));
      if (log?.facts?.format !== "nemo") return;
      logs++;
      const counted = Object.values(log.facts.records).reduce((a, b) => a + b);
      expect(counted).toBe(mutated.split("\n").filter((line) => /[^\s,]/.test(line)).length);
    });
    await fc.assert(property, { seed: 2, numRuns: 400 });
    expect(logs, "mutants that were read").toBeGreaterThan(200);
  });
});

test("a 1.x log is read, and marked as unverified", async () => {
  const at = (time) => `10.27 36.77 12 0 1 9 40 ${time}`;
  const lines = [
    "*** NEMO     1.86     09.03.2026",
    `RXL ${at("10:00:01.00")} 1 20 43 -71 39 0 0`,
    `RXQ ${at("10:00:01.00")} 2 1`,
    "RXQ 1 2",
    "",
  ];
  const { rows, fixes, rejects, facts } = await readBytes(lines.join("\r\n"));
  expect(rows).toMatchObject([
    { rxlev_full_dbm: -71, rxlev_dbm: -71, rxqual: 1, time: Date.parse("2026-03-09T10:00:01Z") },
  ]);
  expect([[...fixes.lon], rejects.length, facts.verified, facts.format]).toEqual([[10.27], 1, false, "nemo-1.x"]);
});

describe.skipIf(!hasShared)("real logs", () => {
  test("give their published counts and means", async () => {
    for (const [name, expected] of Object.entries(sharedJson("data", "nemo", "expected.json").logs)) {
      const { rows, events, facts, rejects } = await readBytes(readFileSync(sharedPath("data", "nemo", "logs", name)));
      for (const level of ["rsrp", "rscp"]) {
        const values = rows.flatMap((row) => row[`${level}_dbm`] ?? []);
        expect(values.length, name).toBe(expected[`${level}_count`]);
        if (values.length > 0)
          expect(values.reduce((a, b) => a + b) / values.length).toBeCloseTo(expected[`${level}_mean_dbm`], 3);
      }
      expect(events.filter(({ kind }) => kind === "call_attempt").length).toBe(expected.call_attempts);
      expect([facts.fixes, rejects]).toEqual([expected.valid_fixes, []]);
      expect(facts.warnings.some((warning) => warning.includes("scanner"))).toBe(name.startsWith("scanner"));
    }
  });
});

test("a number is read exactly as JavaScript reads it, and anything else is rejected", async () => {
  const texts = fc.sample(fc.stringMatching(/^[-+ ]?[0-9]{0,2}(\.[0-9]{0,17})?[.e-]?[01]?$/), {
    seed: 3,
    numRuns: 3000,
  });
  const { fixes, rejects } = await read(texts.map((text) => gps("10:00:00.000", text, 36)));
  const numbers = texts.filter((text) => text.trim() !== "").map(Number);
  const valid = numbers.filter((value) => Math.abs(value) <= 180);
  expect([...fixes.lon]).toEqual(valid);
  expect([rejects.length, valid.length > 1000]).toEqual([numbers.length - valid.length, true]);
});
