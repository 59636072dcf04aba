/** What is drawn on the plots beside their traces: the zone, the cells and the events. */
import type uPlot from "uplot";
import type { EventKind } from "../../../domain/log.js";
import { type DriveEvent, isLoss } from "./drive.js";
import type { CellTimeRange, TimeRange } from "./time-ranges.js";

export const ZONE_COLOUR = "#fbe3b0";
const LOSS_COLOUR = "#c9201a";
const INK = "#1c2430";
const CELL_COLOURS = ["#d3dfec", "#b3c6dc"];
const CHANGE_COLOUR = "#bcc3cd";
export const LANE_PX = 17;
/** Changes of cell that lie closer than this on average would hide the traces. The cells' lanes still show them. */
const CHANGE_SPACING_PX = 25;

/**
 * The symbols of events, in the order of drawing, so that nothing covers a lost call. A handover's attempt has none,
 * since its outcome follows at once.
 */
export const EVENT_SIGNS: Partial<Record<EventKind, string>> = {
  reselection: "◇",
  handover: "◆",
  call_attempt: "△",
  call_connected: "▲",
  call_end: "■",
  handover_failure: "◈",
  call_failure: "⊘",
  call_drop: "✖",
};

export interface Marks {
  zone: TimeRange[];
  cells: Map<string, CellTimeRange[]>;
  cellChangesMs: number[];
  events: DriveEvent[];
}

/** Draws within the plot's area, in the canvas's own pixels. */
function paint(plot: uPlot, draw: (ctx: CanvasRenderingContext2D, xOf: (timeMs: number) => number) => void): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  draw(ctx, (timeMs) => Math.round(plot.valToPos(timeMs, "x", true)));
  ctx.restore();
}

export function inView(plot: uPlot, fromMs: number, toMs = fromMs): boolean {
  return toMs >= plot.scales.x.min! && fromMs <= plot.scales.x.max!;
}

/** Shades the zone, and draws a rule at each change of cell and each drop or failure. */
export function drawBackground(plot: uPlot, { zone, cellChangesMs, events }: Marks): void {
  const { top, height } = plot.bbox;
  paint(plot, (ctx, xOf) => {
    const fill = (colour: string, fromMs: number, toMs = fromMs): void => {
      ctx.fillStyle = colour;
      ctx.fillRect(xOf(fromMs), top, Math.max(xOf(toMs) - xOf(fromMs), devicePixelRatio), height);
    };
    for (const { fromMs, toMs } of zone) if (inView(plot, fromMs, toMs)) fill(ZONE_COLOUR, fromMs, toMs);
    const changes = cellChangesMs.filter((timeMs) => inView(plot, timeMs));
    if (changes.length * CHANGE_SPACING_PX < plot.width) for (const timeMs of changes) fill(CHANGE_COLOUR, timeMs);
    for (const event of events) if (isLoss(event) && inView(plot, event.time_ms)) fill(LOSS_COLOUR, event.time_ms);
  });
}

/** The names of the lanes, from the top: each technology's cells, and then the events. */
export function laneNames({ cells, events }: Marks): string[] {
  return [...cells.keys(), ...(events.length > 0 ? ["Events"] : [])];
}

export function drawLanes(plot: uPlot, marks: Marks): void {
  const { left, top, width } = plot.bbox;
  const lanePx = LANE_PX * devicePixelRatio;
  const middleOf = (lane: number): number => top + (lane + 0.5) * lanePx;
  const setText = (align: CanvasTextAlign): void => {
    Object.assign(plot.ctx, {
      font: `${11 * devicePixelRatio}px sans-serif`,
      textAlign: align,
      textBaseline: "middle",
    });
    plot.ctx.fillStyle = INK;
  };
  plot.ctx.save();
  setText("right");
  laneNames(marks).forEach((name, lane) => plot.ctx.fillText(name, left - 0.3 * lanePx, middleOf(lane)));
  plot.ctx.restore();

  paint(plot, (ctx, xOf) => {
    setText("center");
    [...marks.cells.values()].forEach((ranges, lane) =>
      ranges.forEach(({ cell, fromMs, toMs }, at) => {
        if (!inView(plot, fromMs, toMs)) return;
        const [start, end] = [Math.max(xOf(fromMs), left), Math.min(xOf(toMs), left + width)];
        ctx.fillStyle = CELL_COLOURS[at % 2];
        ctx.fillRect(start, top + lane * lanePx + 1, Math.max(end - start, 1), lanePx - 2);
        if (end - start < lanePx || ctx.measureText(cell).width > end - start - 4) return;
        ctx.fillStyle = INK;
        ctx.fillText(cell, (start + end) / 2, middleOf(lane));
      }),
    );
    for (const [kind, sign] of Object.entries(EVENT_SIGNS)) {
      let lastX = -Infinity;
      for (const event of marks.events) {
        // Signs that would lie on top of each other are drawn once.
        if (event.kind !== kind || !inView(plot, event.time_ms) || xOf(event.time_ms) < lastX + 2) continue;
        ctx.fillStyle = isLoss(event) ? LOSS_COLOUR : INK;
        ctx.fillText(sign, (lastX = xOf(event.time_ms)), middleOf(marks.cells.size));
      }
    }
  });
}
