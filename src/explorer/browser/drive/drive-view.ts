import type { LatLngTuple } from "leaflet";
import { byId, element } from "../dom.js";
import { addressOf } from "./address.js";
import { DriveMap } from "./drive-map.js";
import { type Drive, type DriveEntry, isLoss, rowNearest } from "./drive.js";
import { EVENT_SIGNS, type Marks, ZONE_COLOUR } from "./marks.js";
import { describeSample, eventName } from "./readout.js";
import { cellChangesMs, timesOnCells, type TimeRange, timesInZone } from "./time-ranges.js";
import { Timeline } from "./timeline.js";

/** A link shows this much before and after its moment. */
const LINK_REACH_MS = 60_000;

/** One drive on the page. It keeps the timeline, the map and the readout on the same sample. */
export class DriveView {
  private readonly map: DriveMap;
  private readonly timeline: Timeline;
  /** The cursor returns to this row when the pointer leaves the plots. */
  private pickedRow = 0;

  constructor(
    private readonly drive: Drive,
    private readonly entry: DriveEntry,
    zoneM: number,
    powerLines: LatLngTuple[][],
  ) {
    const cells = timesOnCells(drive);
    const marks = { zone: timesInZone(drive, zoneM), cells, cellChangesMs: cellChangesMs(cells), events: drive.events };
    byId("key").replaceChildren(...legendOfMarks(marks, zoneM));
    this.map = new DriveMap(byId("route"), drive, powerLines, (row) => this.pick(row));
    this.timeline = new Timeline(byId("timeline"), drive, marks, {
      hover: (row) => this.moveCursor(row ?? this.pickedRow),
      pick: (row) => this.pick(row),
      viewChanged: (view) => {
        byId("view").textContent = timeRangeText(view);
        this.map.follow(view);
      },
    });
    this.listenToControls();
    this.moveCursor(0);
  }

  /** Shows the minutes around a time, with the cursor on it. Returns false if no sample is that near. */
  goTo(timeMs: number): boolean {
    const row = rowNearest(this.drive, timeMs);
    const sampleMs = this.drive.timesMs[row];
    this.timeline.show({ fromMs: sampleMs - LINK_REACH_MS, toMs: sampleMs + LINK_REACH_MS });
    this.moveCursor((this.pickedRow = row));
    return Math.abs(sampleMs - timeMs) <= LINK_REACH_MS;
  }

  remove(): void {
    this.timeline.remove();
    this.map.remove();
    for (const id of ["sample", "key", "view"]) byId(id).replaceChildren();
    // The controls still hold this drive's handlers, so they are disabled until the next drive replaces them.
    for (const id of ["timeline", "zoom"]) byId(id).inert = true;
  }

  /** Fixes the cursor, and makes the page's address a link to that moment. */
  private pick(row: number): void {
    this.moveCursor((this.pickedRow = row));
    this.timeline.reveal(row);
    const { log, device } = this.entry;
    const time = new Date(this.drive.timesMs[row]).toISOString();
    history.replaceState(null, "", addressOf({ log, time, device: device ?? undefined }));
  }

  private moveCursor(row: number): void {
    this.timeline.moveCursor(row);
    this.map.moveCursor(row);
    byId("sample").replaceChildren(...describeSample(this.drive, row));
  }

  private listenToControls(): void {
    const { timeline } = this;
    const lastRow = this.drive.timesMs.length - 1;
    const actions: Record<string, () => void> = {
      "+": () => timeline.zoom(0.5),
      "=": () => timeline.zoom(0.5),
      "-": () => timeline.zoom(2),
      "0": () => timeline.showWhole(),
      PageUp: () => timeline.pan(-0.5),
      PageDown: () => timeline.pan(0.5),
      ArrowLeft: () => this.pick(Math.max(this.pickedRow - 1, 0)),
      ArrowRight: () => this.pick(Math.min(this.pickedRow + 1, lastRow)),
      Home: () => this.pick(0),
      End: () => this.pick(lastRow),
    };
    for (const button of byId("zoom").querySelectorAll("button")) button.onclick = actions[button.value];
    byId("timeline").onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
      event.preventDefault();
      actions[event.key]();
    };
    for (const id of ["timeline", "zoom"]) byId(id).inert = false;
  }
}

function timeRangeText({ fromMs, toMs }: TimeRange): string {
  const [from, to] = [fromMs, toMs].map((timeMs) => new Date(timeMs).toISOString().slice(0, 19).replace("T", " "));
  return `In view: ${from} to ${to.startsWith(from.slice(0, 10)) ? to.slice(11) : to} UTC`;
}

/** Explains the marks that this drive has, with their counts. */
function legendOfMarks({ zone, cellChangesMs, events }: Marks, zoneM: number): HTMLElement[] {
  const shade = element("i");
  shade.style.background = ZONE_COLOUR;
  const signs = Object.entries(EVENT_SIGNS).flatMap(([kind, sign]) => {
    const ofKind = events.filter((event) => event.kind === kind);
    const className = ofKind.some(isLoss) ? "loss" : "";
    return ofKind.length > 0 ? element("span", { className }, `${sign} ${eventName(kind)} (${ofKind.length})`) : [];
  });
  return [
    ...(zone.length > 0 ? [element("span", {}, shade, ` within ${zoneM} m of a line (${zone.length})`)] : []),
    ...(cellChangesMs.length > 0 ? [element("span", {}, `│ change of cell (${cellChangesMs.length})`)] : []),
    ...signs,
  ];
}
