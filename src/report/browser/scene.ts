import L from "leaflet";
import type { MapData } from "../page/map-data.js";
import type { Places } from "../page/map-places.js";
import { INK, MAIN_ROAD, ROAD, ZONE } from "../palette.js";
import { type CanvasPoint, drawLostCall, drawRoute } from "./route-line.js";

const EQUATOR_M = 40_075_017;
/** Towers are drawn once a pixel covers fewer metres than this, when a span is some twenty pixels long. */
const TOWER_M_PER_PX = 14;
const ROAD_WIDTH_M = 7;
const MAX_ROAD_WIDTH_PX = 6;

/** Holds the layers that the reader has chosen. `field` is an index into `fieldScales`, or -1 for no field. */
export interface Choices {
  route: MapData["routes"][number] | undefined;
  field: number;
  zone: boolean;
  towers: boolean;
  sites: boolean;
  calls: boolean;
  findings: boolean;
}

/** Places the canvas on the map: a point at zoom 0 is drawn at `point * scale - origin`. */
export interface View {
  scale: number;
  origin: L.Point;
  size: L.Point;
}

function project({ lon, lat }: Places): L.Point[] {
  return lon.map((degrees, index) => L.CRS.EPSG3857.latLngToPoint(L.latLng(lat[index], degrees), 0));
}

/** Draws the report's data on a canvas, which copes with far more points than a layer for each would. */
export class Scene {
  readonly cells: L.Point[];
  readonly lines: L.Point[][];
  readonly sites: L.Point[];
  readonly roads: L.Point[][];
  readonly lostCalls: L.Point[];
  /** Lists, for each cell of the route, the cells that it is linked to. */
  private readonly neighbours: number[][];

  constructor(private readonly data: MapData) {
    this.cells = project(data.cells);
    this.lines = data.lines.map(project);
    this.sites = project(data.sites);
    this.roads = data.roads.map(project);
    this.lostCalls = project(data.lostCalls);
    this.neighbours = this.cells.map(() => []);
    data.cells.links.forEach((cell, at, links) => this.neighbours[cell].push(links[at % 2 === 0 ? at + 1 : at - 1]));
  }

  draw(pen: CanvasRenderingContext2D, view: View, choices: Choices): void {
    const { data } = this;
    const centre = L.CRS.EPSG3857.pointToLatLng(view.origin.add(view.size.divideBy(2)).divideBy(view.scale), 0);
    const pxPerM = (256 * view.scale) / (EQUATOR_M * Math.cos((centre.lat * Math.PI) / 180));
    pen.lineCap = pen.lineJoin = "round";

    this.drawRoads(pen, view, pxPerM);
    if (choices.zone) {
      pen.globalAlpha = 0.3;
      this.strokeLines(pen, view, ZONE, 2 * data.zoneM * pxPerM);
      pen.globalAlpha = 1;
    }
    if (choices.field >= 0) this.drawField(pen, view, choices.field, pxPerM);
    if (choices.route) {
      const points = this.cells.map((cell) => onCanvas(cell, view));
      drawRoute(pen, points, this.neighbours, choices.route, pxPerM);
    }
    this.strokeLines(pen, view, INK, 1.3);
    if (choices.towers && 1 / pxPerM < TOWER_M_PER_PX) this.drawTowers(pen, view);
    if (choices.sites) this.drawSites(pen, view);
    if (!choices.calls) return;
    this.lostCalls.forEach((point, index) => {
      drawLostCall(pen, onCanvas(point, view), data.lostCalls.calls[index].kind === "dropped");
    });
  }

  /** Shades the ground within some distance of a line, by a round stroke that is twice that distance wide. */
  private strokeLines(
    pen: CanvasRenderingContext2D,
    view: View,
    colour: string,
    widthPx: number,
    design?: number,
  ): void {
    const lines = this.lines.filter((_, index) => design === undefined || this.data.lines[index].design === design);
    if (widthPx > 0) strokePaths(pen, view, lines, colour, widthPx);
  }

  private drawField(pen: CanvasRenderingContext2D, view: View, field: number, pxPerM: number): void {
    const { edges, classes } = this.data.fieldScales[field];
    for (let edge = 0; edge < edges.length; edge++) {
      this.data.designs.forEach(({ reachM }, design) => {
        this.strokeLines(pen, view, classes[edge + 1].colour, 2 * reachM[field][edge] * pxPerM, design);
      });
    }
  }

  private drawRoads(pen: CanvasRenderingContext2D, view: View, pxPerM: number): void {
    for (const main of [false, true]) {
      const roads = this.roads.filter((_, index) => this.data.roads[index].main === main);
      const widthPx = Math.min(Math.max(ROAD_WIDTH_M * pxPerM, 0.7), MAX_ROAD_WIDTH_PX);
      strokePaths(pen, view, roads, main ? MAIN_ROAD : ROAD, main ? 2 * widthPx : widthPx);
    }
  }

  private drawTowers(pen: CanvasRenderingContext2D, view: View): void {
    pen.beginPath();
    this.lines.forEach((points, line) => {
      points.forEach((point, vertex) => {
        const [x, y] = onCanvas(point, view);
        if (this.data.lines[line].towers[vertex] > 0) pen.rect(x - 2.5, y - 2.5, 5, 5);
      });
    });
    pen.fillStyle = INK;
    pen.strokeStyle = "white";
    pen.lineWidth = 2;
    pen.stroke();
    pen.fill();
  }

  private drawSites(pen: CanvasRenderingContext2D, view: View): void {
    pen.beginPath();
    for (const point of this.sites) {
      const [x, y] = onCanvas(point, view);
      pen.moveTo(x, y - 6);
      pen.lineTo(x + 5, y + 4);
      pen.lineTo(x - 5, y + 4);
      pen.closePath();
    }
    pen.fillStyle = "white";
    pen.strokeStyle = INK;
    pen.lineWidth = 1.3;
    pen.fill();
    pen.stroke();
  }
}

function strokePaths(
  pen: CanvasRenderingContext2D,
  view: View,
  paths: L.Point[][],
  colour: string,
  widthPx: number,
): void {
  pen.beginPath();
  for (const points of paths) {
    points.forEach((point, step) => pen[step === 0 ? "moveTo" : "lineTo"](...onCanvas(point, view)));
  }
  pen.strokeStyle = colour;
  pen.lineWidth = widthPx;
  pen.stroke();
}

function onCanvas({ x, y }: L.Point, { scale, origin }: View): CanvasPoint {
  return [x * scale - origin.x, y * scale - origin.y];
}
