import type { Position } from "geojson";
import type { ColumnSpec, ColumnType } from "../../domain/table.js";
import { escapeMarkup, XML_DECLARATION } from "../markup.js";
import type { LonLatText, Shape, StyledLayer } from "./layer.js";
import { zipFiles } from "./zip.js";

const FIELD_TYPES: Record<ColumnType, string> = {
  text: "string",
  time: "string",
  integer: "int",
  float: "double",
  double: "double",
  boolean: "bool",
};

/** A white disc, 16 pixels wide, that each style tints. Google Earth's own icons would be fetched from its servers. */
const DOT_PATH = "dot.png";
const DOT_PNG =
  "iVBORw0KGgoAAAANSUhEUgAAABAAAAAQCAYAAAAf8/9hAAAAO0lEQVR42mP4//8/Aw6MDrCqI0YjXoNI1YxhCDmaUQwhVzPcEKoYQBEYJgYMfCxQJSFRJSlTJTORnJ0BJSu4coW9QaEAAAAASUVORK5CYII=";

/** KML writes a colour as alpha, blue, green, red. */
function kmlColour(hex: string, alpha: string): string {
  return alpha + hex.slice(5, 7) + hex.slice(3, 5) + hex.slice(1, 3);
}

/** Google Earth reads a description as HTML once the XML is undone, so text in one is escaped twice. */
function description(html: string): string {
  return `<description>${escapeMarkup(html)}</description>`;
}

function coordinates(positions: Position[]): string {
  return `<coordinates>${positions.join(" ")}</coordinates>`;
}

function points(lonLats: LonLatText[]): string {
  const [start, end] = ["<Point><coordinates>", "</coordinates></Point>"];
  return start + lonLats.join(end + start) + end;
}

function polygon(rings: Position[][]): string {
  const boundaries = rings.map((ring, index) => {
    const tag = index === 0 ? "outerBoundaryIs" : "innerBoundaryIs";
    return `<${tag}><LinearRing>${coordinates(ring)}</LinearRing></${tag}>`;
  });
  return `<Polygon>${boundaries.join("")}</Polygon>`;
}

function geometry(shape: Shape | LonLatText[]): string {
  if (typeof shape === "string") return points([shape]);
  if (Array.isArray(shape)) return `<MultiGeometry>${points(shape)}</MultiGeometry>`;
  switch (shape.type) {
    case "LineString":
      return `<LineString><tessellate>1</tessellate>${coordinates(shape.coordinates)}</LineString>`;
    case "Polygon":
      return polygon(shape.coordinates);
    case "MultiPolygon":
      return `<MultiGeometry>${shape.coordinates.map(polygon).join("")}</MultiGeometry>`;
  }
}

/** The default balloon would show names and fields as HTML. This one takes all text from the escaped description. */
function style(id: string, colour: string, { name: schema, columns, shapes }: StyledLayer): string {
  const numbers = columns.filter(({ type }) => type !== "text").map(({ name }) => `${name}: $[${schema}/${name}]`);
  const isCloud = Array.isArray(shapes[0]);
  const text = columns.some(({ type }) => type === "text") ? ["$[description]"] : [];
  return (
    `<Style id="${id}"><IconStyle><color>${kmlColour(colour, "ff")}</color>` +
    `<scale>${isCloud ? 0.4 : 1}</scale><Icon><href>${DOT_PATH}</href></Icon></IconStyle>` +
    `<LabelStyle><scale>${isCloud ? 0 : 0.8}</scale></LabelStyle>` +
    `<LineStyle><color>${kmlColour(colour, "ff")}</color><width>2</width></LineStyle>` +
    `<PolyStyle><color>${kmlColour(colour, "99")}</color><outline>0</outline></PolyStyle>` +
    `<BalloonStyle><text>${escapeMarkup([...text, ...numbers].join("<br>"))}</text></BalloonStyle></Style>`
  );
}

function schema({ name, columns }: StyledLayer): string {
  const field = ({ name, type }: ColumnSpec): string => `<SimpleField name="${name}" type="${FIELD_TYPES[type]}"/>`;
  return `<Schema name="${name}" id="${name}">${columns.map(field).join("")}</Schema>`;
}

const styleId = (layer: StyledLayer, colour: string): string => `${layer.name}-${colour.slice(1)}`;
const visibility = (layer: StyledLayer): string => (layer.visible ? "" : "<visibility>0</visibility>");

function placemark(layer: StyledLayer, index: number): string {
  let fields = "";
  const texts: string[] = [];
  layer.columns.forEach(({ name }, at) => {
    const cell = layer.vectors[at][index];
    if (cell === null || cell === undefined) return;
    const value = typeof cell === "string" ? escapeMarkup(cell) : cell;
    if (typeof cell === "string") texts.push(`${name}: ${value}`);
    fields += `<SimpleData name="${name}">${value}</SimpleData>`;
  });
  return (
    `<Placemark><name>${escapeMarkup(layer.labels[index])}</name>${visibility(layer)}` +
    `${texts.length > 0 ? description(texts.join("<br>")) : ""}<styleUrl>#${styleId(layer, layer.colours[index])}</styleUrl>` +
    `<ExtendedData><SchemaData schemaUrl="#${layer.name}">${fields}</SchemaData></ExtendedData>${geometry(layer.shapes[index])}</Placemark>`
  );
}

function folder(layer: StyledLayer): string {
  const placemarks = layer.shapes.map((_, index) => placemark(layer, index));
  const head = `<name>${layer.name}</name>${visibility(layer)}${description(escapeMarkup(layer.description))}`;
  return `<Folder>${head}\n${placemarks.join("\n")}\n</Folder>`;
}

/** One KMZ file for Google Earth, with a folder for each layer. */
export function writeKmz(layers: readonly StyledLayer[], title: string, about: string): Uint8Array {
  const styles = layers.flatMap((layer) =>
    Array.from(new Set(layer.colours), (colour) => style(styleId(layer, colour), colour, layer)),
  );
  const kml = [
    `${XML_DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2"><Document>`,
    `<name>${escapeMarkup(title)}</name>${description(escapeMarkup(about))}`,
    ...styles,
    ...layers.map(schema),
    ...layers.map(folder),
    "</Document></kml>\n",
  ];
  return zipFiles({ "doc.kml": kml.join("\n"), [DOT_PATH]: Buffer.from(DOT_PNG, "base64") });
}
