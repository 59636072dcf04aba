import L from "leaflet";
import { counted, significant, viewerMoment, withUnit } from "../format.js";
import type { MapData } from "../page/map-data.js";
import { element } from "../../explorer/browser/dom.js";
import type { Choices, Scene } from "./scene.js";
import { enableViewerLinks } from "./viewer-links.js";

const REACH_PX = 10;

function note(title: string, ...lines: string[]): HTMLElement {
  return element("div", {}, element("b", {}, title), ...lines.map((line) => element("div", {}, line)));
}

function nearest(points: L.Point[], target: L.Point, reach: number): number {
  let found = -1;
  points.forEach((point, index) => {
    const distance = point.distanceTo(target);
    if (distance < reach) [found, reach] = [index, distance];
  });
  return found;
}

function passesBy(path: L.Point[], target: L.Point, reach: number): boolean {
  return path.some((point, at) => at > 0 && L.LineUtil.pointToSegmentDistance(target, path[at - 1], point) < reach);
}

function callNote({ kind, cell, log, time }: MapData["lostCalls"]["calls"][number]): HTMLElement {
  const found = note(`Call ${kind}`, `${time.slice(0, 19).replace("T", " ")} UTC`, cell ? `Cell ${cell}` : "", log);
  const link = found.appendChild(element("a", { className: "viewer-link" }, "View the drive"));
  link.dataset.at = viewerMoment(log, Date.parse(time));
  enableViewerLinks(found);
  return found;
}

/** Describes the first lost call, site, tower, route, line or road at a point, which is given in pixels at zoom 0. */
export function inspect(
  data: MapData,
  scene: Scene,
  choices: Choices,
  target: L.Point,
  scale: number,
): HTMLElement | undefined {
  const reach = REACH_PX / scale;
  const call = choices.calls ? nearest(scene.lostCalls, target, reach) : -1;
  if (call >= 0) return callNote(data.lostCalls.calls[call]);
  const site = choices.sites ? nearest(scene.sites, target, reach) : -1;
  if (site >= 0) return note(`Site ${data.sites.names[site]}`);

  const lineNote = (title: string, { name, design }: MapData["lines"][number]): HTMLElement =>
    note(title, name ?? "", design < 0 ? "" : `Taken as ${data.designs[design].label}`);
  for (const [index, line] of data.lines.entries()) {
    const tower = choices.towers ? line.towers[nearest(scene.lines[index], target, reach / 2)] : 0;
    if (tower > 0) return lineNote(`Tower ${line.id}/${tower}`, line);
  }

  const cell = choices.route ? nearest(scene.cells, target, reach) : -1;
  if (cell >= 0) {
    const measured = data.routes.filter(({ values }) => values[cell] !== null);
    const means = measured.map(({ label, unit, values }) => `${label} ${withUnit(significant(values[cell]), unit)}`);
    return note(`Mean of ${counted(data.cells.samples[cell], "sample")}`, ...means);
  }

  const line = data.lines[scene.lines.findIndex((points) => passesBy(points, target, reach))];
  if (line) return lineNote(`Line ${line.id}`, line);
  const road = data.roads.find(({ name }, index) => name !== null && passesBy(scene.roads[index], target, reach));
  return road && note(road.name!);
}
