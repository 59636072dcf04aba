// The headings are in the style of real exports; the values are synthetic.
import { describe, expect, it } from "vitest";
import { readTable } from "../../../support/tables.js";

const AT = "2024-03-14 10:00:00";
const table = (header, rows, options = {}) =>
  readTable([`Time,${header}`, ...rows.map((row) => `${AT},${row}`)], options);

describe("by its words", () => {
  // prettier-ignore
  it.each([
    ["5G KPI PCell RF Serving SS-RSRP [dBm]", "NR", "rsrp_dbm", -80], ["Call & LTE KPI PCell Serving RSRP [dBm]", "LTE", "rsrp_dbm", -80],
    ["RSRP (pcell)", "LTE", "rsrp_dbm", -80], ["LTE_UE_RSRP", "LTE", "rsrp_dbm", -80], ["NR_UE_RSRP_0", "NR", "rsrp_dbm", -80],
    ["lte_inst_rsrq_1", "LTE", "rsrq_db", -9], ["nr_servingbeam_ss_sinr_1", "NR", "sinr_db", 9], ["wcdma_aset_rscp_1", "UMTS", "rscp_dbm", -80],
    ["Agg. Active Ec/Io (dB)", "UMTS", "ecno_db", -9], ["Ec/N0 (active)", "UMTS", "ecno_db", -9], ["Uu_ActiveSet_RSCP_0", "UMTS", "rscp_dbm", -80],
    ["[NR5G] [RF] RSRP", "NR", "rsrp_dbm", -80], ["Serving SSB RSRP", "NR", "rsrp_dbm", -80], ["RSRP (1. best)", "LTE", "rsrp_dbm", -80],
    ["GSM Serving Cell RxLev (dBm) Full", "GSM", "rxlev_full_dbm", -80], ["mRsrp", "LTE", "rsrp_dbm", -80], ["RSRP1", "LTE", "rsrp_dbm", -80],
    ["Primary Cell RS CINR", "LTE", "sinr_db", 9], ["LTE Serving Cell Signal Strength", "LTE", "rsrp_dbm", -80],
  ])("%s is read", async (heading, tech, column, value) => {
    const { samples, facts } = await table(heading, [value]);
    expect([samples, facts.warnings]).toMatchObject([[{ tech, [column]: value }], []]);
  });

  // prettier-ignore
  it.each([
    ["5G KPI SCell[1] RF Serving SS-RSRP [dBm]", true], ["RSRP (scell)", true], ["SCC1 RSRP", true], ["RSRP Rx0", true],
    ["lte_inst_rsrp_rx1_1", true], ["Max RSRP", true], ["CSI-RSRP", true], ["RSRP Threshold", true], ["Categorized RSRP:A2", true],
    ["Scanner RSRP", true], ["UL SINR", true], ["NR_UE_Nbr_RSRP_0", false], ["LTE-S_Best_N1_RSRP", false], ["RSRP_2", false],
    ["Categorized RSCP:M1", false], ["Detected RSRP", false], ["evdo_snr", false], ["GPS SNR", false], ["cdma_ecio", false],
  ])("%s is not the serving cell's", async (heading, isWarnedOf) => {
    const { samples, facts } = await table(`${heading},RxLev`, ["-30,-80"]);
    expect(samples).toEqual([{ source_line: 2, time: "2024-03-14T10:00:00.000Z", tech: "GSM", rxlev_dbm: -80 }]);
    expect(facts.warnings.join().includes(heading)).toBe(isWarnedOf);
  });

  it("warns where it does not know the words before a name", async () => {
    const log = await table("Acme RSRP", [-80]);
    expect([log.column("rsrp_dbm"), log.facts.warnings]).toEqual([
      [-80],
      [expect.stringMatching(/"Acme RSRP" was read as/)],
    ]);
  });

  it("is left to the whole heading by a setting", async () => {
    const log = await table("RxLev,RSRP (pcell)", ["-70,-80"], { headings: "whole" });
    expect([log.column("tech"), log.facts.warnings.join()]).toEqual([["GSM"], expect.stringContaining("RSRP (pcell)")]);
  });

  it("finds a time, a position and an operator, but not a site's position or a duration", async () => {
    const log = await readTable([
      "Call Setup Time,Wait time,Log Timestamp,Serving Cell Latitude,Site Longitude,positioning_lat,positioning_lon,Smart Phone Info Operator,RSRP",
      `00:00:03,12,${AT},1.5,2.5,36.5,10.25,North,-80`,
    ]);
    expect(log.samples).toMatchObject([{ time: "2024-03-14T10:00:00.000Z", lat: 36.5, lon: 10.25, operator: "North" }]);
  });
});

describe("of several columns for one value", () => {
  it("the first of a list wins, whether it counts from 0 or from 1", async () => {
    expect((await table("Active RSCP(1),Active RSCP(0),Total RSCP", ["-90,-80,-70"])).column("rscp_dbm")).toEqual([
      -80,
    ]);
  });

  it("one that is empty gives way", async () => {
    expect((await table("RSRP,PCell RSRP (dBm)(0)", [",-80", ",-81"])).column("rsrp_dbm")).toEqual([-80, -81]);
  });

  it("a metric's own name wins, also on rows where it is empty", async () => {
    expect((await table("Signal,RSRP", ["-60,-90", "-61,"])).column("rsrp_dbm")).toEqual([-90]);
    const stated = await table("Tech,Signal,RSRP", ["LTE,-60,-90", "LTE,-61,", "GSM,-70,"]);
    expect(stated.samples.map((sample) => sample.rsrp_dbm ?? sample.rxlev_dbm)).toEqual([-90, -70]);
  });

  it("Rx Power is a level only in GSM", async () => {
    const log = await table("Rx Power,Ec/Io", ["-60,-9"]);
    expect([log.column("rscp_dbm"), log.facts.warnings.join()]).toEqual([
      [undefined],
      expect.stringMatching(/whole carrier/),
    ]);
    expect((await table("Rx Power", [-60], { tech: "GSM" })).column("rxlev_dbm")).toEqual([-60]);
  });
});

it("passes over the rows of secondary cells, under any heading", async () => {
  const log = await table("CC,RSRP", ["PCell,-80", "SCell 1,-100", "PCell,-81", "SCC2,-101"]);
  expect([log.column("rsrp_dbm"), log.facts.records.passed_over]).toEqual([[-80, -81], 2]);
});

it("takes operators whose rows alternate as handsets, and one that roams as one", async () => {
  const devices = async (names) =>
    (
      await table(
        "Operator,RSRP",
        [...names].map((name) => `${name},-80`),
      )
    ).column("device");
  expect(new Set(await devices("ABABABAB"))).toEqual(new Set(["device 1", "device 2"]));
  expect(new Set(await devices("AAABBBAA"))).toEqual(new Set([undefined]));
});

it.each([
  ["Lat,N/S,Lon,E/W", "33.5,S,7.25,W"],
  ["EW,NS,Lat,Lon", "West,South,33.5,7.25"],
  ["Lat,Direction,Lon,Direction", "3330.000,S,00715.000,W"],
  ["Latitude (S),Longitude (W)", "33.5,7.25"],
  ["Lat,Lat Hemisphere,Lon,Lon Hemisphere", "-33.5,S,-7.25,W"],
])("reads the hemispheres of %s", async (header, row) => {
  expect((await table(`${header},RxLev`, [`${row},-70`])).samples).toMatchObject([{ lat: -33.5, lon: -7.25 }]);
});

it("does not take the car's course for a hemisphere", async () => {
  expect((await table("Lat,Lon,Course,RxLev", ["33.5,7.25,W,-70"])).column("lon")).toEqual([7.25]);
});

it.each([
  ["Date,Start Time", (at) => `${at},2024-03-14 09:00:00`],
  ["Session Time,Sample Time", (at) => `2024-03-14 09:00:00,${at}`],
  ["Timestamp,Time", (at) => `812345,${at}`],
])("takes the time that runs, under %s", async (header, row) => {
  const log = await readTable([`${header},RSRP`, `${row(AT)},-80`, `${row("2024-03-14 10:00:01")},-81`]);
  expect(log.column("time")).toEqual(["2024-03-14T10:00:00.000Z", "2024-03-14T10:00:01.000Z"]);
});

it("warns of a scanner's rows", async () => {
  const rows = [0, 1, 2].flatMap((second) => [7, 8, 9].map((pci) => `2024-03-14 10:00:0${second},${pci},-9${pci}`));
  expect((await readTable(["Time,PCI,RSRP", ...rows])).facts.warnings).toEqual([expect.stringContaining("scanner")]);
});

it("leaves out a secondary cell that a heading's path names, and prefers a cell's identity to its PCI", async () => {
  const log = await table(String.raw`LTE\SCell\RSRP : [1],LTE\Serving\RSRP : [1],Cell ID,Cell Identity`, [
    "-99,-80,45,256011",
  ]);
  expect(log.samples).toMatchObject([{ rsrp_dbm: -80, cell: "256011" }]);
});

it("does not take degrees for minutes because of one row of totals", async () => {
  const log = await table("Lat,N/S,Lon,E/W,RxLev", ["33.5,N,7.25,W,-70", "33.5,N,7.25,W,-70", "536,,116,,-70"]);
  expect(log.column("lat")).toEqual([33.5, 33.5, undefined]);
});

it("heeds hemispheres and secondary cells that first show far down a file", async () => {
  const rows = [...Array(400).fill(",,,,PCell,-70"), "33.5,S,7.25,W,PCell,-71", "33.5,S,7.25,W,SCell,-99"];
  const { samples } = await table("Lat,N/S,Lon,E/W,CC,RSRP", rows);
  expect(samples.slice(400)).toMatchObject([{ lat: -33.5, lon: -7.25, rsrp_dbm: -71 }]);
});

describe("of a phone that lists every cell in sight", () => {
  const listing = (heading, [serving, ...others], options) =>
    readTable(
      [
        `Time,PCI,RSRP,${heading}`,
        ...[0, 1, 2].flatMap((second) =>
          [serving, ...others].map((role, at) => `2024-03-14 10:00:0${second},${at},${at ? -115 : -80},${role}`),
        ),
      ],
      options,
    );

  // The words and numbers are those of Android's CellInfo.getCellConnectionStatus.
  it.each([
    ["isServingCell", ["true", "false"]],
    ["status", [1, 0, 2]],
    ["CellConnectionStatus", ["PRIMARY_SERVING", "NONE", "SECONDARY_SERVING"]],
    ["Connection", ["PrimaryConnection", "NoneConnection"]],
    ["Tipo de celda", ["servidora", "vecina"]],
  ])("only the serving one is read, by %s", async (heading, roles) => {
    expect((await listing(heading, roles)).column("rsrp_dbm")).toEqual([-80, -80, -80]);
    expect((await listing(heading, roles, { headings: "whole" })).samples).toHaveLength(3 * roles.length);
  });

  it("two cells at each instant get a warning, whose remedy works", async () => {
    expect((await listing("Mine", ["yes", "no"])).facts.warnings).toEqual([expect.stringContaining("columns.serving")]);
    const log = await listing("Mine", ["yes", "no"], { columns: { serving: "Mine" } });
    expect([log.column("rsrp_dbm"), log.facts.warnings]).toEqual([[-80, -80, -80], []]);
  });
});

it("takes the serving cell's level, and not one that is called otherwise", async () => {
  const log = await table("Non-Serving RSRP,Interferer RSRP,RSRP of the serving cell", ["-115,-118,-80"]);
  expect(log.column("rsrp_dbm")).toEqual([-80]);
});

// Berlin lies east of Greenwich, and Brest and Santiago west of it.
it.each([
  ["Breite,N/S,Länge,O/W", "52.5,N,13.4,O", 52.5, 13.4],
  ["Breitengrad,Längengrad", "52.5 N,13.4 O", 52.5, 13.4],
  ["Breite,N/S,Länge,O/W", "48.4,N,4.5,W", 48.4, -4.5],
  ["Latitude,N/S,Longitude,E/O", "48.4,N,4.5,O", 48.4, -4.5],
  ["Latitud,Lado,Longitud,Lado", "33.4,Sur,70.6,Oeste", -33.4, -70.6],
])("reads O by the language of %s", async (header, row, lat, lon) => {
  expect((await table(`${header},RxLev`, [`${row},-70`])).samples).toMatchObject([{ lat, lon }]);
});

it.each([
  ["Широта,Долгота", ["55.75581,37.61731", "55.75592,37.61745"], /"Широта".*position/],
  ["Data Network Type", ["NETWORK_TYPE_LTE", "NETWORK_TYPE_HSPAP"], /several technologies/],
  ["Half", ["PM", "PM"], /AM or PM/],
  ["Zone", ["+05:30", "+05:30"], /"Zone".*--timezone/],
  ["Lat,Lon,Hemisphere", ["33.4,70.6,SW", "33.4,70.6,SW"], /"Hemisphere"/],
])("warns that %s is not read", async (header, rows, warning) => {
  const { facts } = await table(
    `${header},RSRP`,
    rows.map((row) => `${row},-80`),
  );
  expect(facts.warnings).toEqual([expect.stringMatching(warning)]);
});

it("leaves a zone's abbreviation in a heading to --timezone, since CET also stands for summer time", async () => {
  const log = await readTable(["Time (CET),RSRP", "2024-07-14 10:00:00,-80"], { timezone: "Europe/Paris" });
  expect(log.column("time")).toEqual(["2024-07-14T08:00:00.000Z"]);
});
