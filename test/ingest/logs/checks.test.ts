// All files here are synthetic.
import { describe, expect, it } from "vitest";
import { readTrack } from "../../../src/ingest/gps/read-track.js";
import { readLog } from "../../../src/ingest/logs/read-log.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { readTable } from "../../support/tables.js";
import { readFileSync } from "node:fs";

const timeAt = (second) => new Date(Date.UTC(2024, 2, 14, 10, 0, second)).toISOString();
const linesOf = (header, rows) => [`Time,${header}`, ...rows.map((row, second) => `${timeAt(second)},${row}`)];
const table = (header, rows, options = {}) => readTable(linesOf(header, rows), options);
const times = (count, row) => Array.from({ length: count }, (_, at) => row(at));
const filled = (log, column) => log.column(column).filter((value) => value !== undefined);

describe("markers", () => {
  it("give no second sample, whichever technology has them", async () => {
    const log = await table("RSRP,SINR,SS-RSRP,SS-RSRQ,SS-SINR", [
      "-90,-1,-1,-1,-1",
      "-1,-1,-95,-11,-1",
      "0,0,0,0,0",
      "-90,5,,-1,-1",
    ]);
    expect(log.samples.map(({ tech, rsrp_dbm, sinr_db }) => [tech, rsrp_dbm, sinr_db])).toEqual([
      ["LTE", -90, -1],
      ["NR", -95, -1],
      ["LTE", undefined, undefined],
      ["LTE", -90, 5],
    ]);
  });

  it("are any word that keeps standing for a number, from the first row on", async () => {
    const log = await table("RSRP,SINR", ["-90,brak", "-91,brak", "-92,x", "-93,brak", "-94,7"]);
    expect([log.column("rsrp_dbm"), filled(log, "sinr_db")]).toEqual([[-90, -91, -93, -94], [7]]);
    expect([log.rejects.length, log.facts.warnings.join()]).toEqual([1, expect.stringContaining('"brak"')]);
  });
});

describe("a ratio that never moves", () => {
  const moving = (at) => -80 - ((at * 7) % 20);

  it.each([
    ["RSRP,RSRQ", "rsrq_db", -3],
    ["RSCP,Ec/No", "ecno_db", -24],
    ["RxLev,C/I", "ci_db", 0],
  ])("is NULL under %s, unless a setting keeps it", async (header, column, value) => {
    const rows = times(20, (at) => `${moving(at)},${value}`);
    const log = await table(header, rows);
    expect([log.samples.length, filled(log, column), log.facts.nulled]).toEqual([20, [], { [column]: 20 }]);
    expect(log.facts.warnings.join()).toMatch(/constant_values/);
    expect(filled(await table(header, rows, { constant_values: "keep" }), column)).toHaveLength(20);
  });

  it("stays where the level is still too, where rows are few, and where C/I is at its ceiling", async () => {
    expect(
      filled(
        await table(
          "RSRP,SINR",
          times(40, (at) => `${-80 - (at % 2)},12`),
        ),
        "sinr_db",
      ),
    ).toHaveLength(40);
    expect(
      filled(
        await table(
          "RSRP,SINR",
          times(6, (at) => `${moving(at)},12`),
        ),
        "sinr_db",
      ),
    ).toHaveLength(6);
    expect(
      filled(
        await table(
          "RxLev,C/I",
          times(40, (at) => `${moving(at)},25`),
        ),
        "ci_db",
      ),
    ).toHaveLength(40);
  });

  it("is judged for each handset", async () => {
    const log = await table(
      "MS,RSRP,SINR",
      times(40, (at) => (at % 2 ? `MS1,${moving(at)},0` : `MS2,${moving(at)},${at}`)),
    );
    expect(filled(log, "sinr_db")).toEqual(times(20, (at) => 2 * at));
  });
});

it("leaves out an RSRQ with no sign and a SINR in tenths, but not ones with a marker", async () => {
  const log = await table(
    "RSRP,RSRQ,RSSNR",
    times(8, (at) => `-90,${8 + at},${30 * at}`),
  );
  expect([filled(log, "rsrq_db"), filled(log, "sinr_db"), log.facts.warnings.length]).toEqual([[], [], 2]);
  const marked = await table(
    "RSRP,RSRQ,RSSNR",
    times(8, (at) => (at < 6 ? "-90,99,255" : "-90,-9,5")),
  );
  expect([filled(marked, "rsrq_db"), filled(marked, "sinr_db")]).toEqual([
    [-9, -9],
    [5, 5],
  ]);
});

describe("technology against channel", () => {
  const levels = async (rows, options) =>
    (await table("Tech,Cell Id,PSC,ARFCN,Level", rows, options)).samples.map(
      (sample) => `${sample.tech} ${sample.rxlev_dbm ?? sample.rscp_dbm ?? sample.rsrp_dbm}`,
    );

  it("takes the technology under which the file has that cell, even further down", async () => {
    const rows = ["2G,77,,3060,-70", "3G,77,,3060,-71", "3G,88,,39150,-90", "4G,88,,39150,-91"];
    expect(await levels(rows)).toEqual(["UMTS -70", "UMTS -71", "LTE -90", "LTE -91"]);
    expect(await levels(rows, { contradictions: "trust" })).toEqual(["GSM -70", "UMTS -71", "UMTS -90", "LTE -91"]);
  });

  it("takes the only technology that has the channel", async () => {
    expect(await levels(["2G,77,,10612,-70", "4G,88,,636666,-90"])).toEqual(["UMTS -70", "NR -90"]);
  });

  it("keeps the label of a new cell with a stale channel, and of NR on its anchor's", async () => {
    expect(await levels(["3G,77,,3060,-70", "2G,55,,3060,-71", "5G,99,,1300,-90"])).toEqual([
      "UMTS -70",
      "GSM -71",
      "NR -90",
    ]);
  });

  it("gives no technology to a row that is surely not its label's, and may be either of two", async () => {
    expect(await levels(["2G,77,429,3060,-70"])).toEqual(["undefined undefined"]);
  });
});

describe("positions", () => {
  /** 50 km/h northwards, with the position of each second given by `shown`. */
  const drive = (count, shown, speed = () => 50) =>
    times(count, (at) => `10.25,${(36.5 + 0.000125 * shown(at)).toFixed(6)},${speed(at)},-70`);
  const placed = async (rows, options) => filled(await table("Lon,Lat,Speed,RxLev", rows, options), "lat").length;
  const tunnel = drive(60, (at) => (at > 10 && at < 40 ? 10 : at));

  it("are left out while they are frozen, and their samples stay", async () => {
    const log = await table("Lon,Lat,Speed,RxLev", tunnel);
    expect([filled(log, "lat").length, filled(log, "rxlev_dbm").length]).toEqual([31, 60]);
    expect(log.facts).toMatchObject({
      fixes: 31,
      lost_fixes: 29,
      warnings: [expect.stringMatching(/29, the first on line 13/)],
    });
    expect(await placed(tunnel, { contradictions: "trust" })).toBe(60);
  });

  it("are left out of a track too", async () => {
    const text = linesOf("Lon,Lat,Speed (km/h),Note", tunnel).join("\n");
    expect((await readTrack(sourceOf("track.csv", text))).facts.fixes).toBe(31);
  });

  it("stay at a red light, under a stale speed, and where the logger moves in steps", async () => {
    const waiting = (at) => (at < 10 ? at : Math.max(10, at - 30));
    expect(await placed(drive(60, waiting, (at) => (at > 10 && at <= 40 ? 2 : 50)))).toBe(60);
    expect(await placed(drive(60, waiting))).toBe(60);
    expect(await placed(drive(120, (at) => Math.min(64, at - (at % 8))))).toBe(120);
  });

  it.each([
    ["GPS Fix", "3D", "No Fix"],
    ["Fix Quality", "1", "0"],
    ["Fix Type", "3", "1"],
    ["Valid", "A", "V"],
    ["Provider", "gps", "network"],
    ["Location", "G", "N"],
    ["Satellites", "8", "0"],
    ["Accuracy", "4", "1500"],
    ["HDOP", "0.9", "99.9"],
  ])("are left out where %s is not %s but %s", async (heading, good, bad) => {
    const log = await table(`Lon,Lat,${heading},RxLev`, [`10.25,36.5,${good},-70`, `10.26,36.6,${bad},-71`]);
    expect([log.column("lat"), log.facts.lost_fixes, log.facts.warnings.length]).toEqual([[36.5, undefined], 1, 1]);
  });

  it("stay where a phone counts no satellites at all", async () => {
    expect((await table("Lon,Lat,Satellites,RxLev", ["10.25,36.5,0,-70"])).column("lat")).toEqual([36.5]);
  });
});

it("adds a side file's events, but not twice, at the log's own lines", async () => {
  const source = (name, header, rows) => sourceOf(name, linesOf(header, rows).join("\n"));
  const log = await readLog(source("a.csv", "RxLev,Event", ["-70,Call Attempt", "-71,", "-72,"]), {}, [
    source("a_events.csv", "Event", ["CALL_START", "", "CALL_DROP"]),
  ]);
  expect([log.facts.samples, log.facts.events]).toEqual([3, 2]);
  expect(log.events).toMatchObject([
    { kind: "call_attempt", source_line: 2 },
    { kind: "call_drop", source_line: 4 },
  ]);
});

it.skipIf(!hasShared)("leaves no GSM level and no SINR in a real G-NetTrack log that has neither", async () => {
  const log = await readTable(readFileSync(sharedPath("data", "gnettrack", "Yas_log.txt")));
  // Counted with awk: 702 rows are labelled 3G, and 38 more are labelled 2G on a UMTS channel.
  expect([filled(log, "rxlev_dbm"), filled(log, "sinr_db")]).toEqual([[], []]);
  expect(filled(log, "rscp_dbm")).toHaveLength(702 + 38);
});

describe("what fills the columns of a technology that is not in use", () => {
  const level = (at) => -80 - (at % 9);
  const ratio = (at) => -9 - (at % 4);

  // The lowest values that 3GPP TS 25.133 and TS 36.133 let a handset report.
  it("makes no second sample, also where it first shows far down the file", async () => {
    const rows = times(800, (at) =>
      at < 500 ? `${level(at)},${ratio(at)},-120,-24` : `-140,-20,${level(at)},${ratio(at)}`,
    );
    const log = await table("RSRP,RSRQ,RSCP,Ec/No", rows);
    expect(log.column("tech")).toEqual(times(800, (at) => (at < 500 ? "LTE" : "UMTS")));
    expect(log.facts.warnings).toEqual(times(2, () => expect.stringContaining("constant_values")));
    expect((await table("RSRP,RSRQ,RSCP,Ec/No", rows, { constant_values: "keep" })).samples).toHaveLength(1600);
  });

  it("is NULL beside a level that is out of range", async () => {
    const log = await table(
      "RSRP,SINR",
      times(40, (at) => (at % 2 ? "-200,0" : `${level(at)},${at % 3}`)),
    );
    expect(filled(log, "sinr_db")).toEqual(times(20, (at) => (2 * at) % 3));
  });

  it.each([
    ["where nothing else serves", "RSRP,RSRQ", (at) => (at < 20 ? "-140,-20" : `${level(at)},${ratio(at)}`), 20],
    ["where its ratio moves", "RSRP,NR RSRP,NR RSRQ", (at) => `${level(at)},-140,${ratio(at)}`, 40],
    ["where it fades further", "RSRP,NR RSRP", (at) => `${level(at)},${-140 - (at % 2)}`, 20],
  ])("is not a true level at its floor, %s", async (_, header, row, count) => {
    const log = await table(header, times(40, row));
    expect(log.column("rsrp_dbm").filter((value) => value === -140)).toHaveLength(count);
  });
});

it.each([
  ["GPS Fix", "Kein Fix", "3D"],
  ["Fix Quality", 6, 1],
  ["hAcc", 1200, 4],
  // These are 213 m and 91 m.
  ["Accuracy (ft)", 700, 300],
])("leaves out a position whose %s is %s", async (heading, bad, good) => {
  const log = await table(`Lat,Lon,${heading},RSRP`, [`36.8,10.2,${bad},-80`, `36.8001,10.2,${good},-81`]);
  expect(log.column("lat")).toEqual([undefined, 36.8001]);
});

it("reads JSON lines below a comment, and says what to do with other JSON and with points", async () => {
  const records = times(2, (at) => JSON.stringify({ time: timeAt(at), rsrp: -80 - at }));
  expect((await readTable(["// exported today", ...records])).column("rsrp_dbm")).toEqual([-80, -81]);
  await expect(readTable([`[${records}]`])).rejects.toThrow(/one flat record on each line/);
  await expect(readTable(['<?xml version="1.0"?><gpx><wpt lat="1" lon="2"/></gpx>'])).rejects.toThrow(/file of points/);
});
