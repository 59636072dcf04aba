import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { discover } from "../../../src/ingest/files/discover.js";
import { readRoads } from "../../../src/ingest/lines/read-roads.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { collection, course, feature, geoPackageOf, linesIn, wkbOf } from "../../support/geodata.js";
import { lacks, runTool } from "../../support/gis-tools.js";
import { scratch } from "../../support/scratch.js";

const FIRST_NODE = 9_000_000_000;
const lonOf = (node) => Number((-10 + node / 10).toFixed(1));
const tagsOf = (tags) =>
  Object.entries(tags)
    .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
    .join("");
const node = (n) =>
  `<node id="${FIRST_NODE + n}" lon="${lonOf(n)}" lat="-36.1234567">${n === 1 ? tagsOf({ power: "tower", ref: "P1" }) : ""}</node>`;
const way = (id, nodes, tags) =>
  `<way id="${id}">${nodes.map((n) => `<nd ref="${FIRST_NODE + n}"/>`).join("")}${tagsOf(tags)}</way>`;
const EXTRACT = `<osm version="0.6">${[0, 1, 2, 3, 4, 5, 6].map(node).join("")}
  ${way(1, [2, 1, 0], { power: "line", voltage: 225000, name: "Radès" })}
  ${way(2, [0, 1, 2, 3, 4, 5], { highway: "primary", ref: "N1" })}
  ${way(3, [5, 6], { highway: "residential", name: "Rue Neuve" })}
  ${way(4, [3, 4], { highway: "footway" })}
  ${way(5, [4, 6], { highway: "service", access: "private" })}
  ${way(6, [3, 5], { power: "cable" })}</osm>`;

async function roadsIn(files, bounds) {
  return readRoads((await discover([scratch(files)])).files, lineSettings.parse({}), bounds);
}

async function expectExtract(file) {
  expect(await linesIn({ file })).toMatchObject({
    lines: [{ id: "way/1", name: "Radès", voltageKv: 225, lon: [-9.8, -9.9, -10], lat: Array(3).fill(-36.1234567) }],
    leftOut: { underground: 1, not_a_line: 4 },
    warnings: [],
  });
  expect((await roadsIn({ file, copy: file })).roads).toMatchObject([
    { name: "N1", kind: "primary", lon: [0, 1, 2, 3, 4, 5].map(lonOf) },
    { name: "Rue Neuve", kind: "residential", lon: [-9.5, -9.4] },
  ]);
  const near = await roadsIn({ file }, { west: -9.81, east: -9.79, south: -36.2, north: -36.1 });
  expect(near.roads).toMatchObject([{ name: "N1", lon: [-9.9, -9.8, -9.7] }]);
}

it("takes both lines and roads from one extract", () => expectExtract(EXTRACT));

describe.skipIf(lacks("osmium"))("OSM's PBF, as osmium writes it", () => {
  const pbfOf = (command, format) => {
    const dir = scratch({ "a.osm": EXTRACT });
    runTool("osmium", [command, "a.osm", "-o", "a.pbf", "-f", format], dir);
    return readFileSync(join(dir, "a.pbf"));
  };

  it.each([
    ["cat", "pbf"],
    ["cat", "pbf,pbf_dense_nodes=false,pbf_compression=none"],
    ["add-locations-to-ways", "pbf"],
  ])("gives the same by %s as %s", (command, format) => expectExtract(pbfOf(command, format)));

  it("gives the towers' numbers", async () => {
    expect((await linesIn({ file: pbfOf("cat", "pbf") })).lines[0].towerRefs).toEqual([null, "P1", null]);
  });

  it("is refused when cut short, damaged, or a history", async () => {
    const whole = pbfOf("cat", "pbf");
    const damaged = Buffer.from(whole).fill(7, whole.length - 20, whole.length - 10);
    const { refused } = await linesIn({ a: whole.subarray(0, -5), b: damaged, c: pbfOf("cat", "osh.pbf") });
    expect(refused.map(({ error }) => error.problem)).toEqual([
      "is damaged or cut short",
      "is damaged or cut short",
      "is not a plain OSM extract",
    ]);
  });
});

describe("roads in other files", () => {
  it("are all their lines but paths and power lines", async () => {
    const properties = [{ NOM: "D1", nature: "Route à 1 chaussée" }, { nature: "Sentier" }, { voltage: 90 }, {}];
    const { roads } = await roadsIn({ a: collection(properties.map((own, index) => feature(own, course(index)))) });
    expect(roads.map(({ name, kind }) => [name, kind])).toEqual([
      ["D1", "Route à 1 chaussée"],
      [null, null],
    ]);
  });

  it("come from the layers of roads, near the drives", async () => {
    const rows = [0, 50].map((index) => [wkbOf(course(index)), `R${index}`, null]);
    const files = {
      a: await geoPackageOf(rows, { table: "roads" }),
      b: await geoPackageOf([[wkbOf(course(1)), "Nile", null]], { table: "rivers" }),
    };
    const { roads } = await roadsIn(files, { west: 10, east: 11, south: 36.4, north: 36.6 });
    expect(roads.map(({ name }) => name)).toEqual(["R0"]);
    expect((await roadsIn({ b: files.b })).warnings).toEqual([expect.stringMatching(/hold none that a car can drive/)]);
  });
});
