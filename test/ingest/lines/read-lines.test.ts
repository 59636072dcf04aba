import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { collection, course, feature, linesAt, linesIn } from "../../support/geodata.js";
import { scratch } from "../../support/scratch.js";

const read = (features, settings, members) => linesIn({ "a.geojson": collection(features, members) }, settings);
const each = (...properties) => properties.map((own, index) => feature(own, course(index)));
const ids = ({ lines }) => lines.map(({ id }) => id);
const refusal = ({ refused }) => refused[0].error.message;

describe("attributes", () => {
  it("reads what is known of a line, under names in any case", async () => {
    const tags = { NOM: "Radès", "Tension (kV)": 225, Cables: "3;3", circuits: 2, wires: "double", frequency: "50" };
    expect((await read(each(tags))).lines).toEqual([
      {
        ...{ id: "Radès", name: "Radès", voltageKv: 225, cables: 6, circuits: 2, subconductors: 2, frequencyHz: 50 },
        ...{ source: "a.geojson", lon: [10.25, 10.26], lat: [36.5, 36.5] },
      },
    ]);
  });

  it("finds OSM tags where converters put them", async () => {
    const { lines } = await read(
      each({ tags: { voltage: "90000" } }, { osm_id: "7", other_tags: '"power"=>"line","voltage"=>"225000"' }),
    );
    expect(lines.map(({ id, voltageKv }) => `${id} ${voltageKv}`)).toEqual(["line-1 90", "way/7 225"]);
  });

  it("follows the settings, and says when they name nothing", async () => {
    const settings = { id_attribute: "K", voltage_attribute: "U", name_attribute: "title", default_voltage_kv: 90 };
    const result = await read(each({ K: "a", U: "150", voltage: "33" }, { K: "b", id: "z" }), settings);
    expect(result.lines.map(({ id, voltageKv }) => `${id} ${voltageKv}`)).toEqual(["a 150", "b 90"]);
    expect(result.warnings).toEqual([expect.stringMatching(/"title".*network\.name_attribute/)]);
  });

  it("keeps a line whose voltage cannot be read, and warns", async () => {
    const { lines, warnings } = await read(each({ voltage: "HTB" }));
    expect(lines[0].voltageKv).toBeNull();
    expect(warnings).toEqual([expect.stringMatching(/^a\.geojson, feature 1: the voltage.*"HTB".*150 kV/)]);
  });

  it("passes on that a file is synthetic", async () => {
    expect((await read(each({}))).synthetic).toBe(false);
    expect((await read(each({}), {}, { synthetic: true })).synthetic).toBe(true);
    expect((await linesIn({ a: "<osm><note>SYNTHETIC</note></osm>" })).synthetic).toBe(true);
  });

  it("has settings that parse again to themselves, and a JSON Schema", () => {
    const settings = lineSettings.prefault({}).parse(undefined);
    expect(lineSettings.parse(JSON.parse(JSON.stringify(settings)))).toEqual(settings);
    expect(z.toJSONSchema(lineSettings, { io: "input" }).properties.crs.description).toMatch(/EPSG/);
  });
});

describe("what is left out", () => {
  it("counts each feature under one cause", async () => {
    const result = await read([
      ...each(
        { power: "line", layer: "-1", "location:transition": "yes" },
        { power: "cable", location: "overhead" },
        { power: "cable" },
        { TYPE: "AC; UNDERGROUND" },
        { pose: "Souterraine" },
        { power: "cable", location: "underwater" },
        { power: "line", location: "indoor" },
        { highway: "primary" },
        { power: "substation" },
      ),
      feature({}, [10, 36], "Point"),
      feature({}, [course()[0], course()[0]]),
      feature({}, [course()[0], [null, 36]]),
      { type: "Feature", properties: null, geometry: null },
    ]);
    expect(result.lines).toHaveLength(2);
    expect(result.leftOut).toEqual({
      underground: 3,
      underwater: 1,
      indoor: 1,
      not_in_service: 0,
      filtered: 0,
      repeated: 0,
      not_a_line: 3,
      invalid: 3,
    });
    expect(result.warnings.map((warning) => /feature (\d+)/.exec(warning)[1])).toEqual(["11", "12", "13"]);
  });

  it("counts a course once, reversed or rounded, at its highest voltage", async () => {
    const shifted = (degrees) => course().map(([lon, lat]) => [lon, lat + degrees]);
    const { lines, leftOut } = await read([
      feature({ voltage: 90 }, course()),
      feature({ voltage: 225 }, course().reverse()),
      feature({ voltage: 150 }, shifted(4e-7)),
      feature({ voltage: 33 }, shifted(1e-5)),
    ]);
    expect(lines.map(({ voltageKv }) => voltageKv).sort()).toEqual([225, 33]);
    expect(leftOut.repeated).toBe(2);
  });

  it("accepts an empty network, with a warning", async () => {
    const result = await read([]);
    expect([result.lines, result.refused]).toEqual([[], []]);
    expect(result.warnings).toEqual([expect.stringMatching(/holds no power line/)]);
  });

  it("passes over a stray in a folder, but refuses it when named, and refuses broken lines anywhere", async () => {
    const cut = collection(each({})).slice(0, -9);
    const dir = scratch({ "README.md": "# Lines\n", "truth.json": "{}", "cut.geojson": cut, "ok.txt": collection([]) });
    const result = await linesAt([dir]);
    expect(result.strays.map(({ file }) => file.name)).toEqual(["README.md", "truth.json"]);
    expect(result.formats.map(({ file, format }) => [file.name, format])).toEqual([["ok.txt", "GeoJSON"]]);
    expect(refusal(result)).toMatch(/^cut\.geojson, line 1: is cut short/);
    expect(refusal(await linesAt([join(dir, "README.md")]))).toMatch(/is not a file of lines/);
  });
});

describe("ids", () => {
  it("are unique, and the same whatever the order of files and features", async () => {
    const features = each({ name: "A" }, { name: "A" }, { name: "A#1" }, {}, {}, { name: "__proto__" }, { id: 7 });
    const forward = await linesIn({ "x/a.json": collection(features), "y/b.json": collection(features.slice(3)) });
    const backward = await linesIn({
      "y/a.json": collection(features.toReversed()),
      "x/b.json": collection(features.slice(3)),
    });
    expect(ids(forward)).toEqual(["7", "A#1", "A#2", "A#3", "__proto__", "line-1", "line-2"]);
    expect(backward.lines).toEqual(forward.lines);
  });

  it("number the parts of a multi-line", async () => {
    expect(ids(await read([feature({ name: "A" }, [course(0), course(1)], "MultiLineString")]))).toEqual([
      "A#1",
      "A#2",
    ]);
  });
});

describe("coordinates", () => {
  const from = (x, y) => [
    feature({}, [
      [x, y],
      [x + 100, y],
    ]),
  ];
  const expectStart = ({ lines: [line] }, lon, lat, degrees) => {
    expect(Math.hypot(line.lon[0] - lon, line.lat[0] - lat)).toBeLessThan(degrees);
  };

  // The expected positions are PROJ's (pyproj).
  it.each([
    ["urn:ogc:def:crs:EPSG::2154", 497409.718, 6598389.494, 0.36, 46.455, 1e-7],
    ["EPSG:2263", 1279664.779, 299945.908, -72.93, 40.985, 1e-7],
    ["http://www.opengis.net/def/crs/EPSG/0/22391", 497700.175, 313697.624, 9.875, 36.125, 1e-7],
  ])("follow a legacy crs of %s", async (name, x, y, lon, lat, degrees) => {
    expectStart(await read(from(x, y), {}, { crs: { type: "name", properties: { name } } }), lon, lat, degrees);
  });

  it("take the setting for projected files only", async () => {
    expectStart(await read(from(497409.718, 6598389.494), { crs: "EPSG:2154" }), 0.36, 46.455, 1e-7);
    expectStart(await read(each({}), { crs: "EPSG:2154" }), 10.25, 36.5, 1e-12);
  });

  it("are refused with the likely cause", async () => {
    expect(refusal(await read(from(497409, 6598389)))).toMatch(/seem to be projected.*497409, 6598389.*network\.crs/);
    const unknown = { crs: { type: "name", properties: { name: "EPSG:1" } } };
    expect(refusal(await read(from(497409, 6598389), {}, unknown))).toMatch(/not known.*EPSG:1/);
  });

  it("are swapped back by a setting that the message names", async () => {
    const latFirst = course().map(([lon, lat]) => [lat, lon + 100]);
    expect(refusal(await read([feature({}, latFirst)]))).toMatch(/seem to be swapped.*network\.swap_axes to true/);
    expectStart(await read([feature({}, latFirst)], { swap_axes: true }), 110.25, 36.5, 1e-12);
  });

  it("warn of an old datum with no known shift", async () => {
    const { warnings } = await read(from(500000, 4000000), { crs: "+proj=utm +zone=32 +ellps=intl" });
    expect(warnings).toEqual([expect.stringMatching(/no shift from its datum/)]);
  });

  it("know of an old datum's shift, Esri's codes, angles in grads and a grid that is missing", async () => {
    expect((await read(from(530000, 180000), { crs: "EPSG:27700" })).warnings).toEqual([]);
    expectStart(await read(from(1113194.908, 0), { crs: "EPSG:102100" }), 10, 0, 1e-7);
    // The Paris meridian is 2°20'14" east of Greenwich, and 50 grads are 45°. The datum's shift is under 100 m.
    expectStart(
      await read(
        [
          feature({}, [
            [0, 50],
            [0.01, 50],
          ]),
        ],
        { crs: "EPSG:4807" },
      ),
      2.33722,
      45,
      1e-3,
    );
    const crs = "+proj=utm +zone=32 +ellps=intl +nadgrids=missing.gsb";
    expect(refusal(await read(from(500000, 4000000), { crs }))).toMatch(/needs a grid file/);
  });

  it("may run past 180°", async () => {
    const pacific = course().map(([lon, lat]) => [lon + 180, lat]);
    expectStart(await read([feature({}, pacific)]), -169.75, 36.5, 1e-12);
  });
});
