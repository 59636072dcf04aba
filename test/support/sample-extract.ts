import { seededRandom } from "../../src/domain/random.js";
import { layLandscape } from "./simulator/landscape.js";
import { SAMPLE_OPTIONS } from "./simulator/options.js";
import { type Point, toLonLat } from "./simulator/plane.js";

/** A second line runs this far to the left of the sample's, where nobody has driven yet. */
const SECOND_LINE_M = 1600;

/** `examples/area.osm`: the sample's line and streets as an OSM extract, with more for `driveline plan` to find. */
export function sampleExtract(): string {
  const { towers, streets, serviceRoad } = layLandscape(SAMPLE_OPTIONS, seededRandom(1000 * SAMPLE_OPTIONS.seed));
  const aside = ({ x, y }: Point, leftM: number): Point => ({ x, y: y + leftM });
  const ways: [Record<string, string>, Point[]][] = [
    [{ power: "line", voltage: "150000", cables: "3", name: "Synthetic 150 kV line" }, towers],
    [
      { power: "line", voltage: "90000", cables: "3", name: "Synthetic 90 kV line" },
      towers.map((tower) => aside(tower, SECOND_LINE_M)),
    ],
    [{ power: "cable", location: "underground", voltage: "30000" }, streets[3]],
    [{ highway: "primary", name: "West Avenue" }, streets.map((street) => street[0])],
    [{ highway: "primary", name: "East Avenue" }, streets.map((street) => street.at(-1))],
    [{ highway: "service" }, serviceRoad],
    ...streets.map((street, index) => [
      { highway: "residential", name: `Street ${index + 1}` },
      index % 2 === 0 ? [...street, aside(street[2], SECOND_LINE_M + 400)] : street,
    ]),
  ];

  const nodes = [...new Set(ways.flatMap(([, points]) => points))];
  const nodeLines = nodes.map((point, index) => {
    const [lon, lat] = toLonLat(point).map((degrees) => degrees.toFixed(7));
    return `<node id="${index + 1}" lat="${lat}" lon="${lon}"/>`;
  });
  const wayLines = ways.map(([tags, points], index) => {
    const refs = points.map((point) => `<nd ref="${nodes.indexOf(point) + 1}"/>`);
    const pairs = Object.entries(tags).map(([key, value]) => `<tag k="${key}" v="${value}"/>`);
    return `<way id="${index + 1}">${[...refs, ...pairs].join("")}</way>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<osm version="0.6" generator="Driveline">',
    "<note>SYNTHETIC: made by Driveline's simulator. It is no data of OpenStreetMap, and shows no real place.</note>",
    ...nodeLines,
    ...wayLines,
    "</osm>\n",
  ].join("\n");
}
