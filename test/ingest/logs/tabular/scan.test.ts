import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { seededRandom } from "../../../../src/domain/random.js";
import { readTableLog } from "../../../../src/ingest/logs/tabular/read-table.js";
import { sourceOf } from "../../../../src/ingest/source.js";
import { openGrids } from "../../../../src/ingest/table/table.js";

const START_MS = Date.UTC(2024, 9, 26, 23, 45, 20);
const iso = (ms) => new Date(ms).toISOString();
// prettier-ignore
const TIMES = [
  iso, (ms) => iso(ms).slice(0, 19).replace("T", " "), (ms) => iso(ms).slice(11, 22), (ms) => String(ms),
  (ms) => String(Math.floor(ms / 1000)), (ms) => iso(ms).replace("Z", "499+01:00"),
  (ms) => iso(ms).slice(0, 19).replace(/[-:]/g, ".").replace("T", "_"),
];
/** For each heading: whether it changes on every row, and its values. The first two are the usual ones. */
// prettier-ignore
const COLUMNS = {
  Count: [true, ["1", "22", "# 3"]],
  Longitude: [true, ["10.25", "10.2501", "0", "-1", "10°15'E", "-30.5", "10.250000000000004", "567000"]],
  Latitude: [true, ["36.5", "36.51", "0", "-1", "91", "-0"]],
  "Speed (m/s)": [true, ["12.5", "0", "-1", "-0", "400"]],
  Accuracy: [true, ["4", "7.5", "0", "1500"]],
  Satellites: [true, ["7", "9", "0", "2"]],
  Technology: [false, ["GSM", "LTE", "3G", "NR", "CDMA", "GMS"]],
  MS: [false, ["MS1", "MS2"]],
  Operator: [false, ["Télécom", "North", "South"]],
  "Cell Id": [false, ["4711", "4712", "65535"]],
  ARFCN: [false, ["20", "600", "10612", "0"]],
  Event: [false, ["", "", "Handover", "Idle Mode"]],
  Serving: [false, ["true", "true", "false"]],
  TA: [true, ["1", "12", "-1", "1.5", "9999"]],
  "RxLev Full": [true, ["-70", "-85.5", "0", "-999"]],
  RxQual: [true, ["0", "3", "9", "-1"]],
  Level: [true, ["-71", "-101", "-113", "-200"]],
  RSRP: [true, ["-90", "-101.25", "-1", "-85 dBm"]],
  SINR: [true, ["5", "-1", "0", "2147483647"]],
  "SS-RSRP": [false, ["", "-1", "-95"]],
  Note: [true, ["a", "b c", "é"]],
};
// prettier-ignore
const ODD = ["", "-", " ", " 7 ", "n/a", "abc", "5.", ".5", "1e1", '"7"', '"a,b"', '"two\nlines"', '"open', "x\0", "\r", "\ufeff"];

function tableOf(seed) {
  const random = seededRandom(seed).uniform;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const names = ["Time", pick(["RSRP", "RxLev Full"]), ...Object.keys(COLUMNS).filter(() => random() < 0.45)];
  const header = [...new Set(names)].map((name) => [random(), name]).sort().map(([, name]) => name); // prettier-ignore
  const [delimiter, end, time, oddness] = [pick([",", ";", "\t", "|"]), pick(["\n", "\r\n"]), pick(TIMES), pick([0, 0.002, 0.02])]; // prettier-ignore
  const mark = delimiter === ";" ? pick([".", ","]) : ".";
  const stepsMs = pick([[1000], [0, 480, 480, 1000, -250, 15_000]]);
  const steady = {};
  const lines = [header.join(delimiter)];
  for (let row = 0, ms = START_MS; row < 450; row++, ms += pick(stepsMs)) {
    const cells = header.map((name) => {
      if (random() < oddness) return pick(ODD);
      if (name === "Time") return time(ms);
      const [varies, values] = COLUMNS[name];
      if (random() < 0.01) steady[name] = pick([undefined, undefined, "", pick(values)]);
      const usual = steady[name] ?? (varies ? pick(values.slice(0, 2)) : values[0]);
      return (random() < oddness ? pick(values) : usual).replace(".", mark);
    });
    if (random() < oddness) lines.push(pick(["", lines[0], "# note", delimiter.repeat(header.length - 1), "1"]));
    lines.push(cells.join(delimiter));
  }
  const text = lines.join(end) + end;
  const cut = text.slice(0, text.length - pick([0, 0, 1, 3, 5]));
  return { bytes: iconv.encode(cut, pick(["utf-8", "utf-8", "windows-1252", "utf-16le"])), chunk: pick([97, 4001, 2 ** 20]) }; // prettier-ignore
}

it("reads a table from its bytes just as Papa Parse and the splitting of lines do", async () => {
  const options = { date: "2024-10-26", timezone: "Europe/Dublin", repeated_hour: "first" };
  let scanned = 0;
  const counting = (grid) => (plan, take) =>
    grid.scan(plan, (row) => {
      if (row.numbers) scanned++;
      return take(row);
    });
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { bytes, chunk } = tableOf(seed);
      const grids = await openGrids(sourceOf("log.csv", bytes, chunk));
      const read = (scanOf) =>
        readTableLog(
          grids.map((grid) => ({ ...grid, scan: grid.scan && scanOf(grid) })),
          options,
        ).catch((error) => error.problem ?? Promise.reject(error));
      expect(await read(counting)).toEqual(await read(() => undefined));
    }),
    { seed: 16, numRuns: Number(process.env.DRIVELINE_RUNS ?? 80), endOnFailure: true },
  );
  // The fast way must have had its share, or the test shows nothing.
  expect(scanned).toBeGreaterThan(2000);
});
