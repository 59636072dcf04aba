import type { FileWarnings } from "../files/warnings.js";
import type { Source } from "../source.js";
import { readXml } from "../xml/read-xml.js";
import { coordinateOf, type LinesFile, type Selection, textOf } from "./layer.js";
import { OsmData, type OsmWay } from "./osm.js";

/** Reads an extract, an Overpass answer, or a file saved by JOSM, whose deleted objects are passed over. */
export async function readOsmXml(source: Source, selection: Selection, warnings: FileWarnings): Promise<LinesFile> {
  const data = new OsmData(selection, warnings);
  let tags: OsmWay["tags"] = Object.create(null);
  let vertices: Pick<Required<OsmWay>, "nodes" | "lon" | "lat"> = { nodes: [], lon: [], lat: [] };
  let synthetic = false;
  await readXml(source, {
    close({ name, attributes, line, parent, text }) {
      const { id, k, v, ref, action, visible } = attributes;
      const position = { lon: coordinateOf(attributes.lon), lat: coordinateOf(attributes.lat) };
      if (name === "tag" && k !== undefined) tags[k] = v;
      else if (name === "nd") {
        vertices.nodes.push(coordinateOf(ref));
        vertices.lon.push(position.lon);
        vertices.lat.push(position.lat);
      } else if (parent?.name === "osm") {
        if (action !== "delete" && visible !== "false") {
          if (name === "node") data.addNode(coordinateOf(id), { ...position, ref: textOf(tags.ref) });
          else if (name === "way") data.addWay({ id, line, tags, ...vertices });
          else if (name === "remark") data.addRemark(text.trim());
          else if (name === "note") synthetic ||= /\bsynthetic\b/i.test(text);
        }
        tags = Object.create(null);
        vertices = { nodes: [], lon: [], lat: [] };
      }
    },
  });
  return { format: "OSM XML", layers: [{ ...data.layer(), synthetic }] };
}
