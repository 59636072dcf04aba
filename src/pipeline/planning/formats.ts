import { extname } from "node:path";
import { InputError } from "../../domain/errors.js";
import { escapeMarkup, type Markup, markup, XML_DECLARATION } from "../../report/markup.js";
import type { DrivePlan, Stop } from "./drive-plan.js";

const TITLE = "Where to drive next";

const FOLDERS: Record<Stop["kind"], string> = {
  new_place: "Unmeasured places",
  reference: "Zone that lacks its reference",
  finding: "Findings that need another pass",
};

const about = ({ synthetic, text }: DrivePlan): string => (synthetic ? `SYNTHETIC DATA. ${text}` : text);
const nameOf = ({ number, name }: Stop): string => `${number}. ${name}`;

function describe({ instruction, detectable_db: lossDb }: Stop): string {
  return lossDb === null
    ? instruction
    : `${instruction} With the stops up to here, a loss of about ${lossDb} dB would show.`;
}

function gpx(plan: DrivePlan): string {
  const waypoint = (stop: Stop): Markup =>
    markup`<wpt lat="${stop.lat}" lon="${stop.lon}"><name>${nameOf(stop)}</name><desc>${describe(stop)}</desc><type>${stop.kind}</type></wpt>\n`;
  const document = markup`<gpx version="1.1" creator="Driveline" xmlns="http://www.topografix.com/GPX/1/1">
<metadata><name>${TITLE}</name><desc>${about(plan)}</desc></metadata>
${plan.stops.map(waypoint)}</gpx>\n`;
  return XML_DECLARATION + document.source;
}

/** Google Earth reads a description as HTML once the XML is undone, so it is escaped twice, and the balloon shows no name. */
function kml(plan: DrivePlan): string {
  const placemark = (stop: Stop): Markup =>
    markup`<Placemark><name>${nameOf(stop)}</name><description>${escapeMarkup(describe(stop))}</description><styleUrl>#stop</styleUrl><Point><coordinates>${stop.lon},${stop.lat}</coordinates></Point></Placemark>\n`;
  const folders = Object.entries(FOLDERS).map(([kind, name]) => {
    const stops = plan.stops.filter((stop) => stop.kind === kind);
    return stops.length > 0 && markup`<Folder><name>${name}</name>\n${stops.map(placemark)}</Folder>\n`;
  });
  const document = markup`<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<name>${TITLE}</name><description>${escapeMarkup(about(plan))}</description>
<Style id="stop"><BalloonStyle><text>$[description]</text></BalloonStyle></Style>
${folders}</Document></kml>\n`;
  return XML_DECLARATION + document.source;
}

function geoJson(plan: DrivePlan): string {
  const features = plan.stops.map(({ lon, lat, ...properties }) =>
    JSON.stringify({ type: "Feature", properties, geometry: { type: "Point", coordinates: [lon, lat] } }),
  );
  const head = { type: "FeatureCollection", name: TITLE, description: about(plan), synthetic: plan.synthetic };
  return `${JSON.stringify(head).slice(0, -1)},"features":[\n${features.join(",\n")}\n]}\n`;
}

const WRITERS = new Map([
  [".gpx", gpx],
  [".kml", kml],
  [".geojson", geoJson],
  [".json", geoJson],
]);

/** The writer of the format that a file's name asks for. */
export function writerFor(output: string): (plan: DrivePlan) => string {
  const writer = WRITERS.get(extname(output).toLowerCase());
  if (writer) return writer;
  throw new InputError("names no format of a plan", {
    file: output,
    remedy: "End its name in .gpx, .kml or .geojson.",
  });
}
