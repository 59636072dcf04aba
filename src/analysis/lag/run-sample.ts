import { grouped } from "../../domain/grouped.js";
import { Kept } from "../sums/kept.js";
import { Keys } from "../sums/keys.js";
import { tally } from "../tally.js";
import { estimateLags } from "./estimate.js";
import { cutRuns, type Run } from "./runs.js";

/** A log gives its runs through this many squares, and a merge keeps those of this many. */
const SQUARES_PER_LOG = 64;
const SQUARES_PER_MERGE = 256;
/** This many runs are kept for each square, radio network and quarter of the compass. */
const RUNS_PER_HEADING = 4;

/** Shuffles numbers without a seed or a state, so that every log favours the same squares. */
function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (again ^ (again >>> 16)) >>> 0;
}

const byDraw = (a: number, b: number): number => scramble(a) - scramble(b);
const drawOf = ({ square, startMs }: Run): number => scramble(square ^ scramble(Math.floor(startMs / 1000)));

function headingOf({ path }: Run): number {
  const [eastM, northM] = [path[path.length - 3] - path[0], path[path.length - 2] - path[1]];
  return Math.abs(eastM) > Math.abs(northM) ? Math.sign(eastM) : 2 * Math.sign(northM);
}

/** Estimates lags from a sample of the runs, whose size has a fixed bound. */
export const lags = tally({
  start: () => ({ runs: new Kept(sampleOf) }),

  count({ runs }, road, { settings }) {
    if (!settings.estimate_lag) return;
    const squares = new Keys(["square"]);
    squares.rowsOf(road.length, road);
    const wanted = new Set([...squares.part("square")].sort(byDraw).slice(0, SQUARES_PER_LOG));
    runs.add(cutRuns(road, (square) => wanted.has(square)));
  },

  describe: ({ runs }) => ({ lags: estimateLags([...grouped(runs.items(), ({ square }) => square).values()]) }),
});

/** The squares come in a shuffled order, so any first few are a fair sample. */
function sampleOf(runs: Run[]): Run[] {
  const bySquare = [...grouped(runs, ({ square }) => square)].sort(([a], [b]) => byDraw(a, b));
  return bySquare.slice(0, SQUARES_PER_MERGE).flatMap(([, own]) => {
    if (own.length <= RUNS_PER_HEADING) return own;
    const rivals = [...grouped(own, (run) => `${headingOf(run)} ${run.radioNetwork}`).values()];
    const drawn = new Set(
      rivals.flatMap((all) => all.sort((a, b) => drawOf(a) - drawOf(b)).slice(0, RUNS_PER_HEADING)),
    );
    return own.filter((run) => drawn.has(run));
  });
}
