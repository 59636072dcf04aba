/** The options of the uPlot charts. All have the same margins, so that their time axes line up. */
import type uPlot from "uplot";
import { DAY_MS, MINUTE_MS } from "../../../domain/durations.js";
import type { Drive } from "./drive.js";
import { drawBackground, drawLanes, inView, LANE_PX, laneNames, type Marks } from "./marks.js";
import type { Panel, Trace } from "./panels.js";

const MARGIN_PX = 52;
const TIME_AXIS_PX = 20;
const TICK_STEPS_MS = [
  ...[0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30].map((seconds) => seconds * 1000),
  ...[1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map((minutes) => minutes * MINUTE_MS),
  ...[1, 2, 7, 28, 364, 3640].map((days) => days * DAY_MS),
];
const FAINT_AXIS: uPlot.Axis = {
  font: "11px sans-serif",
  stroke: "#5b6675",
  grid: { stroke: "#1c243014", width: 1 },
  ticks: { show: false },
};
const TIME_AXIS: uPlot.Axis = { ...FAINT_AXIS, incrs: TICK_STEPS_MS, space: 80, size: 0, values: () => [] };
const VALUE_AXIS: uPlot.Axis = {
  ...FAINT_AXIS,
  size: MARGIN_PX,
  space: 16,
  incrs: [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5].flatMap((power) =>
    [1, 2, 5].map((step) => Number(`${step}e${power}`)),
  ),
  values: (_, ticks) => ticks.map(String),
};

export interface PlotSetup {
  options: uPlot.Options;
  data: uPlot.AlignedData;
}

/** Times are UTC, as in every view. A tick at midnight shows the date. */
function tickLabels(ticksMs: number[], stepMs: number): string[] {
  const digits = stepMs < 1000 ? 21 : stepMs < MINUTE_MS ? 19 : 16;
  return ticksMs.map((timeMs) => {
    const text = new Date(timeMs).toISOString();
    return timeMs % DAY_MS === 0 ? text.slice(0, 10) : text.slice(11, digits);
  });
}

/** The options that all plots share. The page draws its own cursor; uPlot only handles dragging over a time range. */
function sharedOptions(height: number): Omit<uPlot.Options, "series"> {
  return {
    width: 400,
    height,
    legend: { show: false },
    cursor: {
      x: false,
      y: false,
      points: { show: false },
      drag: { x: true, y: false, setScale: false, dist: 4 },
      bind: { dblclick: () => null },
    },
  };
}

/** The time axis, over the lanes of cells and events. */
export function lanesPlot({ timesMs }: Drive, marks: Marks): PlotSetup {
  const options: uPlot.Options = {
    ...sharedOptions(TIME_AXIS_PX + Math.max(LANE_PX * laneNames(marks).length, 1)),
    padding: [0, MARGIN_PX, 0, MARGIN_PX],
    scales: { x: { time: false }, y: { range: [0, 1] } },
    series: [{}, {}],
    axes: [
      { ...TIME_AXIS, side: 0, size: TIME_AXIS_PX, values: (_, ticks, _axis, _space, step) => tickLabels(ticks, step) },
      { show: false },
    ],
    hooks: { drawClear: [(plot) => drawBackground(plot, marks)], draw: [(plot) => drawLanes(plot, marks)] },
  };
  return { options, data: [timesMs, []] };
}

export function panelPlot({ timesMs }: Drive, { traces, fromZero }: Panel, marks: Marks): PlotSetup {
  const scaleOf = (onRight: boolean): uPlot.Scale =>
    fromZero
      ? { range: (_, _least, most) => [0, 1.05 * (most || 1)] }
      : { auto: false, range: rangeOf(traces.filter((trace) => Boolean(trace.onRight) === onRight)) };
  const right = traces.find(({ onRight }) => onRight);
  const options: uPlot.Options = {
    ...sharedOptions(80),
    padding: [5, right ? 0 : MARGIN_PX, 5, 0],
    scales: { x: { time: false }, y: scaleOf(false), ...(right && { right: scaleOf(true) }) },
    series: [{}, ...traces.map(seriesOf)],
    axes: [
      TIME_AXIS,
      VALUE_AXIS,
      ...(right ? [{ ...VALUE_AXIS, scale: "right", side: 1, stroke: right.colour, grid: { show: false } }] : []),
    ],
    hooks: { drawClear: [(plot) => drawBackground(plot, marks)] },
  };
  return { options, data: [timesMs, ...traces.map(({ values }) => values)] };
}

/** The range of the whole drive, so that the axis holds still while the view moves. */
function rangeOf(traces: Trace[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const { values } of traces) {
    values.forEach((value) => {
      least = Math.min(least, value!);
      most = Math.max(most, value!);
    });
  }
  const margin = 0.04 * (most - least) || 1;
  return [least - margin, most + margin];
}

function seriesOf({ colour, onRight, gaps, loneRows }: Trace): uPlot.Series {
  return {
    scale: onRight ? "right" : "y",
    stroke: colour,
    width: 1,
    points: { size: 4, fill: colour, space: 6, filter: (_, allShown) => (allShown ? null : loneRows) },
    // A pixel is spared at each end, so that a short burst of samples between two gaps still shows.
    gaps: (plot) =>
      gaps
        .filter(({ fromMs, toMs }) => inView(plot, fromMs, toMs))
        .map(({ fromMs, toMs }): [number, number] => [
          Math.ceil(plot.valToPos(fromMs, "x", true)) + 1,
          Math.floor(plot.valToPos(toMs, "x", true)) - 1,
        ])
        .filter(([from, to]) => to > from),
  };
}
