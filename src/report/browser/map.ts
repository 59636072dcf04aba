import L from "leaflet";
import { escapeMarkup } from "../markup.js";
import type { MapData } from "../page/map-data.js";
import type { Scale } from "../scales.js";
import { byId, element } from "../../explorer/browser/dom.js";
import { findingsLayer } from "./findings.js";
import { inspect } from "./inspect.js";
import { legendOf } from "./legend.js";
import { followPlaceLinks } from "./places.js";
import { type Choices, Scene } from "./scene.js";

const MAX_ZOOM = 20;
const MAX_OPENING_ZOOM = 17;
/** The canvas has more pixels than the page, so that it is sharp on paper and on a dense screen. */
const CANVAS_PX_PER_PX = 2;

function choicesOf(form: HTMLFormElement, data: MapData): Choices {
  const fields = new FormData(form);
  const [name, byClass] = String(fields.get("route")).split(" ");
  const named = <Item extends Scale>(scales: Item[]): Item | undefined => scales.find((scale) => scale.name === name);
  const route = named(data.routes);
  return {
    route: route && byClass ? { ...route, ...named(data.levelClasses) } : route,
    field: data.fieldScales.findIndex(({ name }) => name === fields.get("field")),
    zone: fields.has("zone"),
    towers: fields.has("towers"),
    sites: fields.has("sites"),
    calls: fields.has("calls"),
    findings: fields.has("findings"),
  };
}

function createMap(view: HTMLElement, { tiles, attribution }: MapData): L.Map {
  const map = L.map(view, { zoomSnap: 0.25, maxZoom: MAX_ZOOM, zoomAnimation: false, fadeAnimation: false });
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix("Leaflet");
  if (attribution) map.attributionControl.addAttribution(escapeMarkup(attribution));
  if (tiles) {
    const options = { attribution: escapeMarkup(tiles.attribution), maxNativeZoom: tiles.max_zoom, maxZoom: MAX_ZOOM };
    L.tileLayer(tiles.url, { ...options, opacity: 0.6 }).addTo(map);
  }
  // The wheel scrolls the page past the map until the reader clicks on it.
  map.scrollWheelZoom.disable();
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  return map;
}

/** Resizes the map for paper before the browser lays the pages out, and keeps the same part of the route in view. */
function fitToPaper(map: L.Map, view: HTMLElement, route: L.LatLng[]): void {
  const [seen, centre, zoom] = [map.getBounds(), map.getCenter(), map.getZoom()];
  const inView = route.filter((point) => seen.contains(point));
  const bounds = inView.length > 0 ? L.latLngBounds(inView) : seen;
  view.classList.add("on-paper");
  map.invalidateSize().fitBounds(bounds, { padding: [12, 12], maxZoom: zoom, animate: false });
  const restore = (): void => {
    view.classList.remove("on-paper");
    map.invalidateSize().setView(centre, zoom, { animate: false });
  };
  addEventListener("afterprint", restore, { once: true });
}

export function startMap(data: MapData): void {
  byId("map-frame").hidden = false;
  const [view, form] = [byId("map-view"), byId<HTMLFormElement>("map-controls")];
  const map = createMap(view, data);
  const scene = new Scene(data);
  const findings = findingsLayer(map, data.findings);
  const canvas = map.getPanes().overlayPane.appendChild(element("canvas", { className: "scene" }));

  const draw = (): void => {
    const size = map.getSize();
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    Object.assign(canvas, { width: CANVAS_PX_PER_PX * size.x, height: CANVAS_PX_PER_PX * size.y });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    const pen = canvas.getContext("2d")!;
    pen.scale(CANVAS_PX_PER_PX, CANVAS_PX_PER_PX);
    scene.draw(pen, { scale: 2 ** map.getZoom(), origin: map.getPixelBounds().min!, size }, choicesOf(form, data));
  };
  const applyChoices = (): void => {
    const choices = choicesOf(form, data);
    if (choices.findings) findings.addTo(map);
    else findings.remove();
    byId("map-legend").replaceChildren(...legendOf(data, choices));
    draw();
  };
  const route = data.cells.lon.map((lon, cell) => L.latLng(data.cells.lat[cell], lon));
  const show = (points: L.LatLngExpression[]): unknown =>
    map.fitBounds(L.latLngBounds(points), { padding: [16, 16], maxZoom: MAX_OPENING_ZOOM, animate: false });

  show(data.opening ?? route);
  applyChoices();
  map.on("zoom moveend resize", draw).on("click", ({ latlng }) => {
    const note = inspect(data, scene, choicesOf(form, data), map.project(latlng, 0), 2 ** map.getZoom());
    if (note) map.openPopup(note, latlng);
  });
  followPlaceLinks(map, data.cells.lon[0]);
  form.addEventListener("change", applyChoices);
  form.querySelector("button")!.addEventListener("click", () => show(route));
  addEventListener("beforeprint", () => fitToPaper(map, view, route));
}
