import { expect, it } from "vitest";
import { Sites } from "../../../src/geo/sites.js";
import { discover } from "../../../src/ingest/files/discover.js";
import { readLog } from "../../../src/ingest/logs/read-log.js";
import { readSites } from "../../../src/ingest/sites/read-sites.js";
import { sourceOf } from "../../../src/ingest/source.js";
import { drivelineHere } from "../../support/command.js";
import { scratch } from "../../support/scratch.js";

/** Sites lie north of the sample, in the order given, each 1.1 km beyond the one before unless `stepDeg` says otherwise. */
const tableOf = (header, rows, stepDeg = 0.01) =>
  [`site,lon,lat,${header}`, ...rows.map((row, at) => `${"ABC"[at]},10,${36.01 + at * stepDeg},${row}`)].join("\n");
const logOf = (header, row) =>
  `Time,Longitude,Latitude,Level,Technology,${header}\n2024-03-14T10:00:00Z,10,36,-80,${row}\n`;

/** The site that serves the log's one sample, `ambiguous`, or `none`. */
async function siteOf(log, table, match) {
  const { sectors } = await readSites((await discover([scratch({ "sites.csv": table })])).files);
  const [batch] = (await readLog(sourceOf("log.csv", log))).batches;
  Object.assign(batch.numbers, { lon: Float64Array.of(10), lat: Float64Array.of(36) });
  let none = "none";
  const [index] = new Sites(sectors, match).join(batch, () => (none = "ambiguous"));
  return sectors[index]?.site ?? none;
}

// prettier-ignore
it.each([
  ["MCC and MNC", "MCC,MNC,Cell Id", "GSM,605,1,7001", "mcc,net,cell", ["605,2,7001", "605,01,7001"], "B"],
  ["a PLMN", "PLMN,Cell Id", "GSM,60501,7001", "MCC,MNC,cell", ["605,2,7001"], "none"],
  ["a name", "Operator,Cell Id", "GSM,Orange F,7001", "Opérateur,cell", ["SFR,7001", "ORANGE France,7001"], "B"],
  ["a name that the table spells otherwise", "Operator,Cell Id", "GSM,VF IE,7001", "operator,cell", ["Vodafone,7001"], "A"],
  ["an area", "LAC,Cell Id", "GSM,410,7001", "mcc,area,cell", ["605,520,7001", "605,410,7001"], "B"],
  ["a technology", "Cell Id", "GSM,7001", "radio,cell", ["UMTS,7001", "CDMA,7001", "GSM,7001"], "C"],
  ["an eNodeB, with no technology", "eNodeB,Cell Id", "LTE,4100,1", "eNodeB ID,Cell ID", ["4099,1", "4100,1"], "B"],
  ["an eNodeB and cell in one", "Cell Id", `LTE,${4100 * 256 + 1}`, "cell id", ["4099-1", "4100-1"], "B"],
  ["an RNC", "RNC,Cell Id", "UMTS,12,7001", "tech,RNC,cell", ["UMTS,11,7001", "UMTS,12,7001"], "B"],
  ["a long UMTS identity in the table", "Cell Id", "UMTS,7001", "tech,cell", [`UMTS,${12 * 65536 + 7001}`], "A"],
  ["a long UMTS identity in the log", "RNC,Cell Id", "UMTS,12,7001", "tech,cell", ["UMTS,7001"], "A"],
  ["nothing, where the log names no operator", "Cell Id", "GSM,7001", "mcc,mnc,cell", ["605,1,7001", "605,2,7001"], "ambiguous"],
  ["nothing, where a PCI comes again close by", "EARFCN,PCI", "LTE,6300,17", "EARFCN,PCI", ["6300,17", "6300,17"], "ambiguous"],
])("tells cells apart by %s", async (_, logHeader, logRow, header, rows, site) => {
  expect(await siteOf(logOf(logHeader, logRow), tableOf(header, rows))).toBe(site);
});

it("takes one mast that is listed twice, and a PCI that comes again only far off", async () => {
  expect(await siteOf(logOf("Cell Id", "GSM,7001"), tableOf("cell", [7001, 7001], 0.0001))).toBe("A");
  expect(await siteOf(logOf("EARFCN,PCI", "LTE,6300,17"), tableOf("EARFCN,PCI", ["6300,17", "6300,17"], 0.05))).toBe(
    "A",
  );
});

it("takes the nearest of any operator under the rule of that name", async () => {
  const table = tableOf("mcc,mnc,cell", ["605,2,7001", "605,1,7001"]);
  expect(await siteOf(logOf("PLMN,Cell Id", "GSM,60501,7001"), table, "nearest")).toBe("A");
});

it("warns of samples that several sites fit", async () => {
  const cwd = scratch({ "a.csv": logOf("Cell Id", "GSM,7001"), "sites.csv": tableOf("cell", [7001, 7001]) });
  const { stderr } = await drivelineHere(["run", "--logs", "a.csv", "--sites", "sites.csv"], { cwd });
  expect(stderr).toMatch(/a\.csv: Samples that have no site because several fit.*"7001": 1\./);
});
