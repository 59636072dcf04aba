import * as Plot from "@observablehq/plot";
import L from "leaflet";
import { isLevel, METRICS } from "../../../domain/metrics.js";
import { colourScale, legendOf, MISSING_COLOUR } from "../colours.js";
import { element, note } from "../dom.js";
import { plainMap } from "../map-display.js";
import { PointLayer } from "../point-layer.js";
import { type Drive, firstRowFrom, isLoss } from "./drive.js";
import { EVENT_SIGNS } from "./marks.js";
import type { TimeRange } from "./time-ranges.js";

const CLICK_REACH_PX = 24;
/** The map is drawn again only once the view has come to rest. */
const FOLLOW_AFTER_MS = 200;
const CURSOR_ICON = L.divIcon({ className: "map-cursor", iconSize: [16, 16] });

/** A drive's route, coloured by level where it is in the timeline's view, with a marker at the cursor. */
export class DriveMap {
  private readonly points: PointLayer;
  private readonly map: L.Map | undefined;
  private readonly marker = L.marker([0, 0], { icon: CURSOR_ICON, interactive: false, keyboard: false });
  private following: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly holder: HTMLElement,
    private readonly drive: Drive,
    powerLines: L.LatLngTuple[][],
    pick: (row: number) => void,
  ) {
    const points = (this.points = new PointLayer(drive.numbers.lon, drive.numbers.lat));
    if (points.count === 0) {
      holder.append(note("No sample of this log has a position."));
      return;
    }
    const frame = element("div", { className: "map" });
    holder.append(frame, ...this.colourByLevel());
    const map = (this.map = plainMap(frame, points, powerLines));
    for (const { kind, lon, lat } of drive.events.filter(isLoss)) {
      const icon = L.divIcon({
        className: "map-loss",
        html: element("span", {}, EVENT_SIGNS[kind]!),
        iconSize: [16, 16],
      });
      if (lon !== null && lat !== null) L.marker([lat, lon], { icon, interactive: false, keyboard: false }).addTo(map);
    }
    map.on("click", ({ latlng }) => {
      const row = points.rowNear(latlng, map.getZoom(), CLICK_REACH_PX);
      if (row >= 0) pick(row);
    });
  }

  moveCursor(row: number): void {
    const [lon, lat] = [this.drive.numbers.lon[row], this.drive.numbers.lat[row]];
    if (!this.map || Number.isNaN(lon)) this.marker.remove();
    else this.marker.setLatLng([lat, lon]).addTo(this.map);
  }

  /** Fits the map to the part of the route that was driven in a length of time. */
  follow({ fromMs, toMs }: TimeRange): void {
    clearTimeout(this.following);
    this.following = setTimeout(() => {
      const bounds = this.points.focus(firstRowFrom(this.drive, fromMs), firstRowFrom(this.drive, toMs));
      if (bounds) this.map?.invalidateSize().fitBounds(bounds, { padding: [24, 24], maxZoom: 17, animate: false });
    }, FOLLOW_AFTER_MS);
  }

  remove(): void {
    clearTimeout(this.following);
    this.map?.remove();
    this.holder.replaceChildren();
  }

  /** Colours the route by received level, and returns the legend. */
  private colourByLevel(): Element[] {
    const columns = METRICS.filter(isLevel).map(({ name }) => this.drive.numbers[name]);
    const levelsDbm = Array.from(this.drive.timesMs, (_, row) =>
      Math.round(columns.find((levels) => !Number.isNaN(levels[row]))?.[row] ?? NaN),
    );
    const distinct = [...new Set(levelsDbm)].filter(Number.isFinite);
    const color = colourScale({ kind: "number", label: "Level (dBm)" }, distinct);
    const { apply } = Plot.scale({ color });
    const colours = new Map<number, string>(distinct.map((levelDbm) => [levelDbm, apply(levelDbm)]));
    this.points.paint((row) => colours.get(levelsDbm[row]) ?? MISSING_COLOUR);
    return distinct.length > 0 ? [legendOf(color)] : [];
  }
}
