import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/domain/errors.js";
import { hasShared, sharedJson, sharedPath } from "../../support/shared.js";
import { readTable, workbook } from "../../support/tables.js";

const AT = "2024-03-14 10:00:00";
const failure = (name, content) =>
  readTable(content, {}, name).then(
    () => "read",
    (error) => `${error.name} ${error.message}`,
  );
const bytes = (text) => Buffer.from(text, "latin1");

describe("files that are no logs", () => {
  it.each([
    ["README.md", `Logs look so:\n\nTime,RxLev\n${AT},-70\n`, /document/],
    ["notes.txt", "Drives of March, with RxLev, RxQual and FER.\nAsk the night shift.\n", /known format/],
    [".DS_Store", bytes("\0\0\0\x01Bud1\0\0\x10\0"), /macOS/],
    ["._log.csv", bytes("\0\x05\x16\x07\0\x02\0\0"), /macOS/],
    ["car.csv", bytes("\x89PNG\r\n\x1a\n\0\0"), /picture/],
    [".gitkeep", "", /empty/],
    ["a.csv", "Site,Lat,Lon,Azimuth\nRAD,36.5,10.2,120\n", /sites.*--sites/],
    ["b.csv", 'id,voltage,WKT\n1,150,"LINESTRING (10 36, 11 36)"\n', /power lines.*--lines/],
    ["c.csv", `time,lat,lon,ele,speed\n${AT},36.5,10.2,4,50\n`, /GPS track.*--gps/],
    ["d.txt", '<?xml version="1.0"?>\n<gpx version="1.1">', /GPS track/],
  ])("%s is a stray", async (name, content, reason) => {
    expect(await failure(name, content)).toMatch(new RegExp(`^StrayFileError .*${reason.source}`));
  });

  it.each([
    ["a.nmf", "NMFS\0\x01", /save it as \.nmf/],
    ["b.nmf", bytes("\x01\x02\x03\xfe\x04".repeat(50)), /not a text file/],
    ["c.csv", "", /is empty/],
    ["d.txt", "Lat,Lon,RxLev\n36.5,10.2,-70\n", /line 1: .*no column of times.*columns.time/],
    ["e.txt", `Time,Lat,Lon,Feld\n${AT},36.5,10.2,-70\n`, /no radio column.*Feld.*ingest.columns/],
    ["f.txt", `${AT},36.5,10.2,-70\n`, /no header.*by position/],
    ["g.txt", "Time,RxLev\nnoon,-70\n", /line 2: .*"noon"/],
  ])("%s is refused", async (name, content, reason) => {
    expect(await failure(name, content)).toMatch(new RegExp(`^InputError .*${reason.source}`));
  });

  it("goes by content, not by the ending", async () => {
    expect(await failure("log.png", `Time,RxLev\n${AT},-70\n`)).toBe("read");
    expect(
      await failure(
        "log.csv",
        workbook({
          A: [
            ["Time", "RxLev"],
            [AT, -70],
          ],
        }),
      ),
    ).toBe("read");
  });

  it("warns of a header with no rows", async () => {
    expect((await readTable(["Time,RxLev"])).facts).toMatchObject({
      samples: 0,
      warnings: [expect.stringContaining("no samples")],
    });
  });
});

describe("properties", () => {
  const text = [
    "Relevé à Radès\r\n",
    "Date;Heure;MS;Longitude;Latitude;Opérateur;Technologie;Cell Id;Event;RxLev Sub;RxQual;C/I\r\n",
    '27/10/2024;01:59:58;MS1;10,275;36,768;"Télé;\ncom";GSM;4711;Call Established;-71;0;14,5\r\n',
    "\r",
    "27/10/2024;01:59:59;MS2;;;Net;2G;;;-999;x;\n",
    "27/10/2024;02:00:00;MS2;10,276;36,769;Net;GSM;12;Handover;-80;3;9\r\n",
    "27/10/2024;02:00:01;MS1;10,2",
  ].join("");
  const sheet = workbook({
    A: [
      ["Time", "Lon", "Lat", "RxLev"],
      [AT, 10.2, 36.7, -70],
      [45365.5, 10.3, 36.7, -71],
    ],
  });
  const files = [Buffer.from(text), bytes(text), Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(sheet)];
  const options = { timezone: "Europe/Paris" };
  const edit = fc.record({
    at: fc.nat(2000),
    drop: fc.oneof(fc.nat(3), fc.nat(200)),
    add: fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'"|;|,|\r|\n|\0|-|1e999|9999999999|__proto__|<|&'.split("|")).map(bytes),
    ),
  });
  const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
  const mutate = (original, changes) =>
    changes.reduce((file, { at, drop, add }) => {
      const start = at % (file.length + 1);
      return Buffer.concat([file.subarray(0, start), add, file.subarray(start + drop)]);
    }, original);
  const outcome = (content, chunkBytes = undefined) =>
    readTable(content, options, "log.csv", chunkBytes).then(
      ({ column, ...log }) => log,
      (error) => (error instanceof InputError ? error.message : Promise.reject(error)),
    );

  it("the unchanged files read", async () => {
    const logs = await Promise.all(files.map((file) => outcome(file)));
    expect(logs.map(({ samples, rejects }) => [samples.length, rejects.length])).toEqual([
      [2, 2],
      [2, 2],
      [2, 2],
      [2, 0],
    ]);
  });

  it("any chunking gives the same result, whole or damaged", async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(...files),
      fc.array(edit, { maxLength: 2 }),
      fc.integer({ min: 1, max: 90 }),
      async (file, changes, size) => {
        const content = mutate(file, changes);
        expect(await outcome(content, size)).toEqual(await outcome(content));
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it("no mutation throws anything but an InputError, or loses count", async () => {
    let logs = 0;
    const property = fc.asyncProperty(fc.constantFrom(...files), edits, async (file, changes) => {
      const log = await outcome(mutate(file, changes));
      if (typeof log === "string") return;
      logs++;
      expect(log.rejects.length).toBe(log.facts.records.rejected);
      expect(log.samples.length).toBeGreaterThanOrEqual(log.facts.records.measurement);
    });
    await fc.assert(property, { seed: 6, numRuns: 400 });
    expect(logs, "mutants that were read").toBeGreaterThan(100);
  });

  it("nor does one inside a sheet's XML", async () => {
    const text = (words) => words.map((word) => `<c t="inlineStr"><is><t>${word}</t></is></c>`).join("");
    const xml = bytes(
      `<row r="1">${text(["Time", "RxLev"])}</row><row r="2"><c r="A2" s="1"><v>45365.5</v></c><c r="B2"><v>-70</v></c></row>`,
    );
    const property = fc.asyncProperty(edits, async (changes) => {
      expect(await outcome(workbook({ A: mutate(xml, changes).toString() }))).toBeDefined();
    });
    await fc.assert(property, { seed: 6, numRuns: 100 });
  });
});

describe.skipIf(!hasShared)("real logs", () => {
  const read = (path, options = {}) => readTable(readFileSync(sharedPath("data", path)), options);
  const tally = (counts, key) => (counts[key] = (counts[key] ?? 0) + 1);

  // The counts by technology are awk's, over the column NetworkMode.
  it("Cork", { timeout: 60_000, tags: "full" }, async () => {
    const counts = {};
    for (const name of readdirSync(sharedPath("data/cork/logs"))) {
      const log = await read(`cork/logs/${name}`);
      expect([log.facts.format, log.rejects, log.facts.fixes]).toEqual(["G-NetTrack", [], log.samples.length]);
      for (const sample of log.samples) {
        tally(counts, "samples");
        tally(counts, sample.tech);
        if (sample.mode) tally(counts, "with a mode");
        if ((sample.rsrp_dbm ?? sample.rscp_dbm ?? sample.rxlev_dbm) === undefined) tally(counts, "no level");
      }
      if (name === "B_2019.11.21_15.38.35.csv")
        expect(log.samples[0]).toMatchObject({ source_line: 2, cell: "87966209", rsrp_dbm: -90 });
    }
    const { samples } = sharedJson("data/cork/expected.json");
    expect(counts).toEqual({ samples, GSM: 91, UMTS: 14_507, LTE: 30_692, NR: 58_255, "no level": 3 });
  });

  it("Shanghai", async () => {
    const log = await read("tems-gsm/shanghai.csv", { date: "2015-06-01" });
    const levels = log.column("rxlev_dbm");
    expect([levels.length, log.facts.fixes]).toEqual([6041, 6100]);
    expect(levels.reduce((sum, level) => sum + level) / levels.length).toBeCloseTo(-58.0608, 4);
  });

  it.each([
    ["Orange", 2625, { rscp_dbm: 1401, rsrp_dbm: 156 }],
    ["Yas", 2719, { rxlev_dbm: 118 }],
  ])("G-NetTrack, %s", async (name, samples, nulled) => {
    expect((await read(`gnettrack/${name}_log.txt`)).facts).toMatchObject({
      samples,
      nulled,
      records: { rejected: 0 },
    });
  });
});
