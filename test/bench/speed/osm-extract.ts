import { appendFileSync, existsSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { seededRandom } from "../../../src/domain/random.js";
import { timeDriveline } from "./measure.js";

const WAYS = 5_280_000;
const NODES_IN_WAY = 8;
const ITEMS_IN_BLOCK = 8000;
const FIRST_NODE = 5_000_000_000;
/** Positions are in ten-millionths of a degree. The extract covers 3° by 3°, north-east of 9° E, 35° N. */
const [WEST, SOUTH, SIDE, STEP] = [9e7, 35e7, 3e7, 8000];
const STRINGS = ["", "building", "yes", "highway", "residential", "power", "line", "voltage", "90000"];

/** One way in 200 is a power line, one in four a road, and the rest are buildings. */
const tagsOf = (way) => (way % 200 === 0 ? [5, 7] : way % 4 === 1 ? [3] : [1]);

function appendBlob(path, type, write) {
  const message = (fill) => {
    const writer = new PbfWriter();
    fill(writer);
    return writer.finish();
  };
  const raw = message(write);
  const blob = message(
    (out) => (out.writeVarintField(2, raw.length), out.writeBytesField(3, deflateSync(raw, { level: 1 }))),
  );
  const header = message((out) => (out.writeStringField(1, type), out.writeVarintField(3, blob.length)));
  appendFileSync(path, Buffer.concat([Buffer.from(Uint32Array.of(header.length).buffer).swap32(), header, blob]));
}

function appendBlock(path, writeGroup) {
  appendBlob(path, "OSMData", (out) => {
    out.writeMessage(1, () => STRINGS.forEach((text) => out.writeStringField(1, text)), null);
    out.writeMessage(2, () => writeGroup(out), null);
  });
}

const differences = (values) => values.map((value, at) => value - (at === 0 ? 0 : values[at - 1]));

/** A synthetic `.osm.pbf` of about 200 MB, the size of a small country's. It is written once. */
export function osmExtract(work) {
  const path = join(work, "extract.osm.pbf");
  if (existsSync(path)) return path;
  const draft = `${path}.part`;
  rmSync(draft, { force: true });
  appendBlob(draft, "OSMHeader", (out) =>
    ["OsmSchema-V0.6", "DenseNodes"].forEach((name) => out.writeStringField(4, name)),
  );

  const random = seededRandom(2010).uniform;
  for (let first = 0; first < WAYS * NODES_IN_WAY; first += ITEMS_IN_BLOCK) {
    const walk = (origin) => {
      let at = 0;
      return Array.from({ length: ITEMS_IN_BLOCK }, (_, node) =>
        Math.round((at = node % NODES_IN_WAY === 0 ? origin + SIDE * random() : at + STEP * (random() - 0.5))),
      );
    };
    const ids = Array.from({ length: ITEMS_IN_BLOCK }, (_, node) => FIRST_NODE + first + node);
    const lists = { 1: ids, 8: walk(SOUTH), 9: walk(WEST) };
    appendBlock(draft, (out) =>
      out.writeMessage(
        2,
        () =>
          Object.entries(lists).forEach(([field, list]) => out.writePackedSVarint(Number(field), differences(list))),
        null,
      ),
    );
  }
  for (let first = 0; first < WAYS; first += ITEMS_IN_BLOCK) {
    appendBlock(draft, (out) => {
      const writeWay = (way) => {
        out.writeVarintField(1, way + 1);
        out.writePackedVarint(2, tagsOf(way));
        out.writePackedVarint(
          3,
          tagsOf(way).map((key) => key + 1),
        );
        out.writePackedSVarint(8, [FIRST_NODE + way * NODES_IN_WAY, ...Array(NODES_IN_WAY - 1).fill(1)]);
      };
      for (let way = first; way < first + ITEMS_IN_BLOCK; way++) out.writeMessage(3, writeWay, way);
    });
  }
  renameSync(draft, path);
  return path;
}

/** Rows of a label and a result: a short drive against the extract's lines, then against its lines and roads. */
export function osmExtractRuns(work) {
  const extract = osmExtract(work);
  const log = join(work, "extract-drive.csv");
  const rows = Array.from({ length: 1000 }, (_, at) => `${1_700_000_000 + at},${10 + at / 5000},${36 + at / 5000},-80`);
  writeFileSync(log, ["time,lon,lat,RSRP", ...rows, ""].join("\n"));
  const out = join(work, "extract-report");
  const run = (...more) => {
    rmSync(out, { recursive: true, force: true });
    const { seconds, megabytes } = timeDriveline(["run", "--logs", log, "--lines", extract, "--out", out, ...more]);
    return `${seconds.toFixed(1)} s, ${megabytes} MB`;
  };
  return [
    [`Lines in ${Math.round(statSync(extract).size / 1e6)} MB of PBF`, run()],
    ["  and its roads too", run("--roads", extract)],
  ];
}
