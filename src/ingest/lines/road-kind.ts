import type { Bounds, Road } from "../../domain/road.js";
import { plainName, withNestedTags } from "./attributes.js";
import { type Feature, type Layer, type Selection, textOf } from "./layer.js";
import { stemOf, subjectOf } from "./layer-names.js";

/** OSM's `highway` values for public roads that take a car. */
const DRIVABLE =
  /^((motorway|trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|service|road)$/;
const NOT_A_THROUGH_ROAD = /^(parking_aisle|driveway|drive-through|emergency_access)$/;
const CLOSED = /^(no|private|agricultural|forestry)$/;
/** The classes of road in other maps that take no car, as `plainName` spells them. */
const NOT_FOR_CARS =
  /foot|path|pedestrian|cycl|steps|stair|bridle|trail|^track|ferry|sentier|escalier|pieton|^chemin$|^bac|fussweg|radweg|senda|peatonal|carrilbici/;

/** The usual names of attributes, as `plainName` gives them, best first. */
const KIND = "highway fclass roadclass roadclassification classification function nature clase type".split(" ");
const NAME = "name name1 roadname fullname distname nom nomvoie nom1g nam nombre ref roadnumber numero".split(" ");
const OTHER_THING = "power voltage tension spannung railway waterway barrier aerialway".split(" ");

/** What a reader may skip in a file of roads. */
export function roadSelection(fileName: string, bounds: Bounds | undefined): Selection {
  return {
    bounds,
    wantsWay: isDrivableWay,
    wantsLayer: (name = stemOf(fileName), attributeNames) => mayHoldRoads(name) || attributeNames.includes("highway"),
  };
}

function mayHoldRoads(name: string): boolean {
  const { roads, power, other } = subjectOf(name);
  return roads || !(power || other);
}

/** Each layer that may hold roads, cut down to them; `facts` runs parallel to its features. */
export function roadsAmong(
  layers: Layer[],
  fileName: string,
): { layer: Layer; facts: Pick<Road, "name" | "kind">[] }[] {
  const hasRoadLayer = layers.some(({ name }) => name !== undefined && subjectOf(name).roads);
  return layers.map((layer) => {
    const name = layer.name ?? stemOf(fileName);
    const isOtherLayer = hasRoadLayer ? !subjectOf(name).roads : !mayHoldRoads(name);
    const allTags = layer.features.map(plainTags);
    const hasHighwayTags = allTags.some(({ highway }) => highway !== undefined);
    const features: Feature[] = [];
    const facts: Pick<Road, "name" | "kind">[] = [];
    allTags.forEach((tags, at) => {
      const first = (names: string[]): string | null => names.map((name) => tags[name]).find(Boolean) ?? null;
      const kind = first(KIND);
      const isRoad = hasHighwayTags
        ? isDrivableWay(tags)
        : !isOtherLayer && !first(OTHER_THING) && !NOT_FOR_CARS.test(plainName(kind ?? ""));
      if (!isRoad) return;
      features.push(layer.features[at]);
      facts.push({ name: first(NAME), kind });
    });
    return { layer: { ...layer, features }, facts };
  });
}

function isDrivableWay(tags: Feature["attributes"]): boolean {
  if (typeof tags.highway !== "string" || !DRIVABLE.test(tags.highway)) return false;
  const access = tags.motorcar ?? tags.motor_vehicle ?? tags.motorvehicle ?? tags.vehicle ?? tags.access;
  return (
    tags.area !== "yes" && !NOT_A_THROUGH_ROAD.test(textOf(tags.service) ?? "") && !CLOSED.test(textOf(access) ?? "")
  );
}

function plainTags({ attributes }: Feature): Record<string, string | undefined> {
  const entries = Object.entries(withNestedTags(attributes));
  return Object.fromEntries(entries.map(([key, value]) => [plainName(key), textOf(value)]));
}
