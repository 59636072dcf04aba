import type { MapData } from "../page/map-data.js";
import { FINDING, INK, MAIN_ROAD, NO_DATA, ZONE } from "../palette.js";
import { element } from "../../explorer/browser/dom.js";
import type { Choices } from "./scene.js";

function key(name: string, colour: string, shape: string): HTMLElement {
  const swatch = element("i", { className: shape });
  swatch.style.color = colour;
  return element("li", {}, swatch, name);
}

function row(title: string, keys: HTMLElement[]): HTMLElement {
  return element(
    "ul",
    { className: "legend" },
    ...(title ? [element("li", {}, element("b", {}, title))] : []),
    ...keys,
  );
}

/** Builds the legend of the layers that the map shows now. */
export function legendOf(data: MapData, choices: Choices): HTMLElement[] {
  const { route } = choices;
  const hasCall = (kind: string): boolean => choices.calls && data.lostCalls.calls.some((call) => call.kind === kind);
  const field = data.fieldScales[choices.field];
  const symbols = [
    data.lines.length > 0 && key("power line", INK, "line"),
    choices.towers && key("tower", INK, "tower"),
    choices.zone && key(`zone (${data.zoneM} m)`, `${ZONE}4d`, "square"),
    choices.sites && key("site", INK, "site"),
    hasCall("dropped") && key("dropped call", INK, "cross"),
    hasCall("failed") && key("failed call", INK, "diamond"),
    data.roads.length > 0 && key("road", MAIN_ROAD, "line"),
    choices.findings && key("finding, by rank; filled if unusual", FINDING, "ring"),
  ];
  const rows = [
    route &&
      row(route.title, [
        ...route.classes.map(({ name, colour }) => key(name, colour, "route")),
        ...(route.values.includes(null) ? [key("no value", NO_DATA, "route")] : []),
      ]),
    field &&
      row(
        `${field.title} of each line at mid-span`,
        field.classes.slice(1).map(({ name, colour }) => key(name, colour, "square")),
      ),
    row(
      "",
      symbols.filter((symbol) => symbol !== false),
    ),
  ];
  return rows.filter((keys) => keys !== undefined);
}
