import { isRecord } from "../../domain/section.js";
import type { FileWarnings } from "../files/warnings.js";
import { coordinateOf, type Layer, type Selection, textOf } from "./layer.js";
import { OsmData } from "./osm.js";

interface OverpassAnswer {
  elements: unknown[];
  remark?: unknown;
}

export function isOverpass(value: unknown): value is OverpassAnswer {
  return isRecord(value) && Array.isArray(value.elements);
}

/** Reads the ways of an answer. Each has its own geometry, or has its nodes anywhere in the same answer. */
export function overpassLayer(
  { elements, remark }: OverpassAnswer,
  selection: Selection,
  warnings: FileWarnings,
): Layer {
  const data = new OsmData(selection, warnings);
  if (typeof remark === "string") data.addRemark(remark);
  for (const element of elements.filter(isRecord)) {
    const tags = isRecord(element.tags) ? element.tags : {};
    if (element.type === "node") {
      data.addNode(coordinateOf(element.id), { ...positionOf(element), ref: textOf(tags.ref) });
    } else if (element.type === "way") {
      const nodes: unknown[] = Array.isArray(element.nodes) ? element.nodes : [];
      const geometry: unknown[] = Array.isArray(element.geometry) ? element.geometry : [];
      const positions = geometry.map(positionOf);
      data.addWay({
        id: textOf(element.id),
        tags,
        nodes: (geometry.length > 0 ? geometry : nodes).map((_, index) => coordinateOf(nodes[index])),
        lon: positions.map(({ lon }) => lon),
        lat: positions.map(({ lat }) => lat),
      });
    }
  }
  return data.layer();
}

function positionOf(point: unknown): { lon: number; lat: number } {
  return isRecord(point) ? { lon: coordinateOf(point.lon), lat: coordinateOf(point.lat) } : { lon: NaN, lat: NaN };
}
