import { describe, expect, it } from "vitest";
import { fillOldRules } from "../../../src/domain/old-rule.js";
import { lineSettings } from "../../../src/ingest/lines/settings.js";
import { collection, course, feature, geoPackageOf, linesIn, wkbOf } from "../../support/geodata.js";

const each = (...properties) => collection(properties.map((own, index) => feature(own, course(index))));
const read = (properties, settings) => linesIn({ "a.geojson": each(...properties) }, settings);
const kindOf = ({ lines, leftOut }) =>
  lines.length > 0 ? "overhead" : Object.keys(leftOut).find((key) => leftOut[key]);
const names = ({ lines }) => lines.map(({ name }) => name);

// prettier-ignore
const ATTRIBUTES = {
  overhead: [
    { TYPE: "AC; OVERHEAD", STATUS: "IN SERVICE", SUB_1: "UNDERGROUND", SOURCE: "PROPOSED" },
    { type_ouvrage: "AERIEN", etat: "EN EXPLOITATION", nom_ligne: "LA SOUTERRAINE" },
    { voltage: "225 kV", etat_de_l_objet: "En service" }, { Art: "Freileitung", Zustand: "in Betrieb" },
    { tipo: "Aérea", estado: "En uso" }, { type: "Luftkabel" }, { state: "TX", type: "AC" }, { underground: "f", active: 1 },
    { construction: "Wood pole construction" }, { power: "line", "disused:power": "minor_line", "proposed:cables": "1" },
    { power: "line", location: "outdoor" }, { type: "Railway", voltage: 110 }, { type: "Overhead cable" },
  ],
  underground: [
    { type: "UG" }, { OH_UG: "UG" }, { TYPE_OUVRA: "SOUTERRAIN" }, { nature: "Liaison souterraine" }, { undergroun: "T" },
    { Leitungsart: "Erdkabel" }, { Lage: "unterirdisch" }, { TIPO_LINEA: "SUBTERRÁNEA" }, { tendido: "soterrado" },
    { overhead: "no" }, { tunnel: "yes" }, { AssetType: "UndergroundCable" }, { verticalPosition: "underground" },
    { is_underground: true }, { Layer: "HV_UG_CABLE" },
  ],
  underwater: [{ type: "Seekabel" }, { tipo: "Submarina" }, { pose: "sous-marine" }, { type: "Submarine cable" }],
  not_in_service: [
    { STATUS: "INACTIVE" }, { STATUS: "UNDER CONSTRUCTION" }, { status: "Not in service" }, { under_cons: "t" },
    { etat: "HORS EXPLOITATION" }, { ETAT: "ACCORD ADMINISTRATIF" }, { ETAT_DE_L_: "En projet" }, { voltage: "Hors tension" },
    { Zustand: "Außer Betrieb" }, { Status: "geplant" }, { estado: "Fuera de servicio" }, { estadoDeUso: "en construcción" },
    { currentStatus_href: "http://inspire.ec.europa.eu/codelist/ConditionOfFacilityValue/projected" },
    { in_service: "no" }, { en_service: "non" }, { type: "Proposed" }, { power: "line", disused: "yes" },
    { power: "line", construction: "yes" }, { osm_id: 5, power: "construction" }, { "abandoned:power": "line" },
  ],
  not_a_line: [{ type: "Gas pipeline" }, { nature: "Voie ferrée" }, { "disused:power": "substation", barrier: "fence" }],
};

describe("attributes", () => {
  it.each(Object.entries(ATTRIBUTES).flatMap(([kind, list]) => list.map((own) => [own, kind])))(
    "%j: %s",
    async (own, kind) => {
      const result = await read([own]);
      expect(kindOf(result)).toBe(kind);
      expect(result.warnings.filter((warning) => !/holds no power line/.test(warning))).toEqual([]);
    },
  );

  it.each([
    [[{ status: "Q7" }, { status: "Q7" }, { status: "NOT AVAILABLE" }], /3 features.*"status".*"NOT AVAILABLE", "Q7"/],
    [[{ ZUS: 2100 }], /"ZUS".*"2100"/],
    [[{ type: "Câble" }], /"type".*"Câble"/],
    [[{ type: "aéro-souterrain" }], /"aéro-souterrain"/],
    [[{ tipo: "Aéreo-subterránea" }], /"Aéreo-subterránea"/],
    [[{ type: "OH" }, { type: "XL" }], /1 feature.*"XL"/],
    [[{ type: "overhead", underground: "yes" }], /"underground".*"yes"/],
    [[{ status: "existing, upgrade planned" }], /upgrade planned/],
    [[{ remark: "Underground" }], /"remark".*"Underground"/],
  ])("keeps %j, and warns once", async (properties, warning) => {
    const { lines, warnings } = await read(properties);
    expect([lines.length, warnings]).toEqual([properties.length, [expect.stringMatching(warning)]]);
  });

  it("reads a voltage under a name that is cut, but no id", async () => {
    const { lines } = await read([{ TENSION_MA: 90, NOM_DE_LA_: "A" }]);
    expect(lines).toMatchObject([{ id: "line-1", voltageKv: 90 }]);
  });

  it("keeps dead lines for a manifest that lacks the setting", async () => {
    const result = await read([{ status: "planned" }, { status: "Q7" }], fillOldRules(lineSettings, {}));
    expect([result.lines.length, result.warnings]).toEqual([2, []]);
  });

  it("counts OSM's lifecycle tags", async () => {
    const way = (id, tags) => ({ type: "way", id, tags, geometry: course(id).map(([lon, lat]) => ({ lon, lat })) });
    const elements = [
      way(1, { power: "line" }),
      way(2, { "construction:power": "line" }),
      way(3, { "disused:railway": "rail" }),
    ];
    const result = await linesIn({ "underground-and-planned.json": JSON.stringify({ elements }) });
    expect(result).toMatchObject({
      lines: [{ id: "way/1" }],
      leftOut: { not_in_service: 1, not_a_line: 1 },
      warnings: [],
    });
  });
});

describe("names", () => {
  // prettier-ignore
  it.each([
    ["reseau-souterrain-hta", "underground"], ["lignes-souterraines-rte-nv", "underground"], ["UG_Cables", "underground"],
    ["Erdkabel_110kV", "underground"], ["planned_lines", "not_in_service"], ["Leitungen geplant", "not_in_service"],
    ["lineas_en_construccion", "not_in_service"], ["SU_RailwayTrack", "not_a_line"], ["gis_osm_roads_free_1", "not_a_line"],
    ["TRONCON_DE_ROUTE", "not_a_line"], ["AX_Strassenachse", "not_a_line"], ["carreteras", "not_a_line"],
  ])("leave out %s as %s, and say so", async (name, kind) => {
    for (const files of [{ [`${name}.geojson`]: each({}) }, { a: await geoPackageOf([[wkbOf(course()), "A", null]], { table: name }) }]) {
      const result = await linesIn(files);
      expect(kindOf(result)).toBe(kind);
      expect(result.warnings).toContainEqual(expect.stringMatching(`1 feature is left out.*${name}.*network.layers`));
      expect(kindOf(await linesIn(files, { layers: [name] }))).toBe("overhead");
    }
  });

  it.each(["reseau-hta", "lines_projected", "SU_ElectricityTransmissionLine", "power lines near roads", "AX_Leitung"])(
    "keep %s",
    async (name) => expect(await linesIn({ [`${name}.json`]: each({}) })).toMatchObject({ lines: [{}], warnings: [] }),
  );

  it.each(["river_crossing", "line_route", "Cable", "lignes aériennes et souterraines", "existing and planned"])(
    "keep %s, and warn",
    async (name) => {
      const result = await linesIn({ [`${name}.json`]: each({}) });
      expect(result).toMatchObject({ lines: [{}], warnings: [expect.stringMatching(`"${name}" is kept, but`)] });
    },
  );

  it("give way to a line's own attributes", async () => {
    expect(kindOf(await linesIn({ "underground.json": each({ type: "overhead" }) }))).toBe("overhead");
    expect(kindOf(await linesIn({ "roads.json": each({ voltage: 90 }) }))).toBe("overhead");
  });

  it("warn of a layer that shows no sign of electricity beside one that does", async () => {
    const { warnings } = await linesIn({ "a.json": each({ voltage: 90 }), "ditches.json": each({}, {}) });
    expect(warnings).toEqual([expect.stringMatching(/"ditches" is kept, but may not be/)]);
  });

  it("are read from KML's folders, the innermost first", async () => {
    const mark = (name, index) =>
      `<Placemark><name>${name}</name><LineString><coordinates>${course(index).join(" ")}</coordinates></LineString></Placemark>`;
    const folder = (name, ...inside) => `<Folder><name>${name}</name>${inside.join("")}</Folder>`;
    const kml = `<kml>${folder("225 kV", mark("A", 0), folder("Souterrain", mark("B", 1), folder("Aérien", mark("C", 2))), folder("En projet", mark("D", 3)))}${folder("Routes", mark("E", 4))}</kml>`;
    expect(names(await linesIn({ a: kml }))).toEqual(["A", "C"]);
    expect(names(await linesIn({ a: kml }, { layers: ["225 KV"] }))).toEqual(["A", "C"]);
    expect(names(await linesIn({ a: kml }, { layers: ["en projet"] }))).toEqual(["D"]);
  });
});

describe("the filter", () => {
  const LINES = [{ name: "A", ZUS: "1" }, { name: "B", ZUS: "2100.0" }, { name: "C", ZUS: "Projeté" }, { name: "D" }];

  it("keeps or drops by an attribute's values, and then does not doubt them", async () => {
    const kept = await read(LINES, { keep: { zus: [1, "projete", ""] } });
    expect([names(kept), kept.leftOut.filtered, kept.warnings]).toEqual([["A", "C", "D"], 1, []]);
    const dropped = await read(LINES, { drop: { ZUS: [2100] } });
    expect([names(dropped), dropped.warnings]).toEqual([["A", "D"], []]);
  });

  it("says when it names what no file has", async () => {
    const { warnings } = await read([{}], { layers: ["a", "b"], keep: { Owner: ["X"] } });
    expect(warnings).toEqual(
      [/No layer is called "b".*some of "a"/, /"Owner".*network\.keep/].map((text) => expect.stringMatching(text)),
    );
  });
});

it.each([
  [{ exceededTransferLimit: true }, /exceededTransferLimit/],
  [{ properties: { exceededTransferLimit: true } }, /exceededTransferLimit/],
  [{ numberMatched: 5000, numberReturned: 1 }, /numberMatched 5000, of which 1/],
  [{ totalFeatures: 2 }, /totalFeatures 2/],
  [{ links: [{ rel: "next", href: "page2" }] }, /next page/],
  [{ exceededTransferLimit: false, numberMatched: 1, totalFeatures: "unknown", links: [{ rel: "self" }] }, undefined],
])("notices whether %j says that a download was cut short", async (members, cause) => {
  const { lines, warnings } = await linesIn({ a: collection([feature({}, course())], members) });
  expect([lines.length, warnings]).toEqual([1, cause ? [expect.stringMatching(cause)] : []]);
});

it("reads the state in INSPIRE's GML, with latitude first, and notices that it was cut short", async () => {
  const cable = (index, status) => `<wfs:member><el:ElectricityCable gml:id="c${index}">
    <el:centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::4258">
    <gml:posList>${course(index)
      .flatMap(([lon, lat]) => [lat, lon])
      .join(" ")}</gml:posList></gml:LineString></el:centrelineGeometry>
    <el:currentStatus xlink:href="http://inspire.ec.europa.eu/codelist/ConditionOfFacilityValue/${status}"/>
    <el:verticalPosition>suspendedOrElevated</el:verticalPosition><el:nominalVoltage uom="kV">110</el:nominalVoltage>
    </el:ElectricityCable></wfs:member>`;
  const gml = `<wfs:FeatureCollection numberMatched="9" numberReturned="2" xmlns:wfs="http://www.opengis.net/wfs/2.0"
    xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:el="urn:x" xmlns:xlink="http://www.w3.org/1999/xlink">
    ${cable(0, "functional")}${cable(1, "disused")}</wfs:FeatureCollection>`;
  expect(await linesIn({ a: gml })).toMatchObject({
    lines: [{ voltageKv: 110, lon: [10.25, 10.26] }],
    leftOut: { not_in_service: 1 },
    warnings: [expect.stringMatching(/cut short.*numberMatched 9, of which 2/)],
  });
});
