import uPlot from "uplot";
import { element } from "../dom.js";
import { type Drive, rowNearest } from "./drive.js";
import type { Marks } from "./marks.js";
import { type Panel, panelsOf, type Trace } from "./panels.js";
import { lanesPlot, panelPlot, type PlotSetup } from "./plots.js";
import { valueText } from "./readout.js";
import type { TimeRange } from "./time-ranges.js";

const NARROWEST_VIEW_MS = 2000;
/** A notch of a mouse wheel is about 100 units, and changes the view by about a quarter. */
const ZOOM_PER_WHEEL_UNIT = 0.0025;

export interface TimelineListener {
  /** Called with the row under the pointer, or undefined when the pointer leaves the plots. */
  hover(row: number | undefined): void;
  pick(row: number): void;
  viewChanged(view: TimeRange): void;
}

/** A drive's panels, stacked on one time axis under one cursor. */
export class Timeline {
  view: TimeRange;
  private readonly whole: TimeRange;
  private readonly plots: uPlot[] = [];
  private readonly legendValues = new Map<Trace, HTMLElement>();
  private readonly cursor = element("div", { className: "cursor" });
  private readonly resizing = new ResizeObserver(() => this.fitPlots());
  private cursorRow = 0;
  private pendingFrame = 0;

  constructor(
    private readonly frame: HTMLElement,
    private readonly drive: Drive,
    marks: Marks,
    private readonly listener: TimelineListener,
  ) {
    const [fromMs, toMs] = [drive.timesMs[0], drive.timesMs.at(-1)!];
    const marginMs = Math.max(0.005 * (toMs - fromMs), NARROWEST_VIEW_MS / 2);
    this.view = this.whole = { fromMs: fromMs - marginMs, toMs: toMs + marginMs };
    frame.append(this.cursor, this.addPlot("lanes", lanesPlot(drive, marks)));
    for (const panel of panelsOf(drive))
      frame.append(this.legendOf(panel), this.addPlot("panel", panelPlot(drive, panel, marks)));
    this.resizing.observe(frame);
    this.listenToPointer();
    this.showWhole();
  }

  showWhole(): void {
    this.show(this.whole);
  }

  /** Shows a time range, clamped to the drive. The plots are redrawn at most once an animation frame. */
  show({ fromMs, toMs }: TimeRange): void {
    const { whole } = this;
    const widthMs = Math.min(Math.max(toMs - fromMs, NARROWEST_VIEW_MS), whole.toMs - whole.fromMs);
    const startMs = Math.min(Math.max((fromMs + toMs - widthMs) / 2, whole.fromMs), whole.toMs - widthMs);
    this.view = { fromMs: startMs, toMs: startMs + widthMs };
    this.listener.viewChanged(this.view);
    this.pendingFrame ||= requestAnimationFrame(() => {
      this.pendingFrame = 0;
      for (const plot of this.plots) plot.setScale("x", { min: this.view.fromMs, max: this.view.toMs });
      this.placeCursor();
    });
  }

  /** Widens the view by a factor, around `aroundMs` if that is in view, and otherwise around the middle. */
  zoom(factor: number, aroundMs = this.drive.timesMs[this.cursorRow]): void {
    const { fromMs, toMs } = this.view;
    const fixedMs = this.isInView(aroundMs) ? aroundMs : (fromMs + toMs) / 2;
    const scale = Math.max(factor, NARROWEST_VIEW_MS / (toMs - fromMs));
    this.show({ fromMs: fixedMs + scale * (fromMs - fixedMs), toMs: fixedMs + scale * (toMs - fixedMs) });
  }

  /** Moves the view by a share of its width. */
  pan(share: number): void {
    const { fromMs, toMs } = this.view;
    this.show({ fromMs: fromMs + share * (toMs - fromMs), toMs: toMs + share * (toMs - fromMs) });
  }

  /** Brings a row into the middle of the view, unless it is in view. */
  reveal(row: number): void {
    const [timeMs, halfMs] = [this.drive.timesMs[row], (this.view.toMs - this.view.fromMs) / 2];
    if (!this.isInView(timeMs)) this.show({ fromMs: timeMs - halfMs, toMs: timeMs + halfMs });
  }

  moveCursor(row: number): void {
    this.cursorRow = row;
    for (const [{ values, unit }, shown] of this.legendValues) shown.textContent = valueText(values[row], unit);
    this.placeCursor();
  }

  remove(): void {
    cancelAnimationFrame(this.pendingFrame);
    this.resizing.disconnect();
    for (const plot of this.plots) plot.destroy();
    this.frame.replaceChildren();
  }

  private isInView(timeMs: number): boolean {
    return timeMs >= this.view.fromMs && timeMs <= this.view.toMs;
  }

  private addPlot(className: string, { options, data }: PlotSetup): HTMLElement {
    const holder = element("div", { className });
    const zoomToSelection = (plot: uPlot): void => {
      const { left, width } = plot.select;
      if (width > 0) this.show({ fromMs: plot.posToVal(left, "x"), toMs: plot.posToVal(left + width, "x") });
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    };
    const hooks = { ...options.hooks, setSelect: [zoomToSelection], setSize: [() => this.placeCursor()] };
    this.plots.push(new uPlot({ ...options, hooks }, data, holder));
    return holder;
  }

  private legendOf({ title, traces }: Panel): HTMLElement {
    const entries = traces.map((trace) => {
      this.legendValues.set(trace, element("output"));
      const entry = element("span", {}, `${trace.label} `, this.legendValues.get(trace)!);
      entry.style.color = trace.colour;
      return entry;
    });
    return element("div", { className: "legend" }, element("b", {}, title), ...entries);
  }

  private fitPlots(): void {
    // A hidden page has no size.
    if (this.frame.clientWidth === 0) return;
    for (const [index, plot] of this.plots.entries()) {
      const { clientWidth, clientHeight } = plot.root.parentElement!;
      plot.setSize({ width: clientWidth, height: index === 0 ? plot.height : clientHeight });
    }
  }

  private placeCursor(): void {
    const timeMs = this.drive.timesMs[this.cursorRow];
    const { fromMs, toMs } = this.view;
    const { left, width } = this.plots[0].bbox;
    this.cursor.hidden = !this.isInView(timeMs);
    this.cursor.style.translate = `${(left + (width * (timeMs - fromMs)) / (toMs - fromMs)) / devicePixelRatio}px`;
  }

  private listenToPointer(): void {
    const { frame, listener } = this;
    const timeAt = ({ clientX }: MouseEvent): number => {
      const { left, width } = this.plots[0].over.getBoundingClientRect();
      const { fromMs, toMs } = this.view;
      return fromMs + (toMs - fromMs) * Math.min(Math.max((clientX - left) / width, 0), 1);
    };
    frame.onpointermove = (event) => listener.hover(rowNearest(this.drive, timeAt(event)));
    frame.onpointerleave = () => listener.hover(undefined);
    frame.onclick = (event) => listener.pick(rowNearest(this.drive, timeAt(event)));
    frame.ondblclick = () => this.showWhole();
    frame.onwheel = (event) => {
      event.preventDefault();
      const [deltaX, deltaY] = [event.deltaX, event.deltaY];
      const isSideways = event.shiftKey || Math.abs(deltaX) > Math.abs(deltaY);
      if (isSideways) this.pan((deltaX || deltaY) / frame.clientWidth);
      else this.zoom(Math.exp(ZOOM_PER_WHEEL_UNIT * deltaY), timeAt(event));
    };
  }
}
