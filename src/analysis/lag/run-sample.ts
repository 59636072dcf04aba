import type { BinnedBatch } from "../description/binned-batch.js";
import { cutRuns, type Run } from "./runs.js";

/** A log gives its runs through this many squares, and a merge keeps those of this many. */
const SQUARES_PER_LOG = 64;
const SQUARES_PER_MERGE = 256;
/** This many runs are kept for each square, radio network and quarter of the compass. */
const RUNS_PER_HEADING = 4;

export interface LoggedRun extends Run {
  log: string;
}

/** Runs as plain data. Their arrays are laid end to end, which packs faster than many small ones. */
export interface RunsData {
  runs: [log: string, square: number, radioNetwork: string, startMs: number, pathLength: number, ticks: number][];
  paths: Int16Array;
  changes: Int8Array;
}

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

/** A sample of the runs of one log or of many, whose size has a fixed bound. */
export class RunSample {
  private readonly bySquare = new Map<number, LoggedRun[]>();

  /** Adds a batch. All batches must come from the same log. */
  add({ bins, square: squares }: BinnedBatch): void {
    const met = new Set(this.bySquare.keys());
    for (let bin = 0; bin < squares.length; bin++)
      if (bin === 0 || squares[bin] !== squares[bin - 1]) met.add(squares[bin]);
    const wanted = new Set([...met].sort(byDraw).slice(0, SQUARES_PER_LOG));
    for (const run of cutRuns(bins, squares, (square) => wanted.has(square))) this.offer({ ...run, log: "" });
    this.keepSquares(SQUARES_PER_LOG);
  }

  /** Merges in the runs of the log `name`. Without a name the runs keep their own logs, as a snapshot needs. */
  merge({ runs, paths, changes }: RunsData, name?: string): void {
    let [pathAt, changesAt] = [0, 0];
    for (const [log, square, radioNetwork, startMs, pathLength, ticks] of runs) {
      const path = paths.slice(pathAt, (pathAt += pathLength));
      this.offer({
        log: name ?? log,
        square,
        radioNetwork,
        startMs,
        path,
        changes: changes.slice(changesAt, (changesAt += ticks)),
      });
    }
    this.keepSquares(SQUARES_PER_MERGE);
  }

  toData(): RunsData {
    const runs = this.squares().flat();
    const paths = new Int16Array(runs.reduce((sum, { path }) => sum + path.length, 0));
    const changes = new Int8Array(runs.reduce((sum, { changes }) => sum + changes.length, 0));
    let [pathAt, changesAt] = [0, 0];
    const heads = runs.map((run): RunsData["runs"][number] => {
      paths.set(run.path, pathAt);
      changes.set(run.changes, changesAt);
      pathAt += run.path.length;
      changesAt += run.changes.length;
      return [run.log, run.square, run.radioNetwork, run.startMs, run.path.length, run.changes.length];
    });
    return { runs: heads, paths, changes };
  }

  /** The runs of each square. The squares come in a shuffled order, so any first few are a fair sample. */
  squares(): LoggedRun[][] {
    return [...this.bySquare.keys()].sort(byDraw).map((square) => this.bySquare.get(square)!);
  }

  private offer(run: LoggedRun): void {
    if (!this.bySquare.has(run.square)) this.bySquare.set(run.square, []);
    const runs = this.bySquare.get(run.square)!;
    runs.push(run);
    const heading = headingOf(run);
    const rivals = runs.filter((other) => other.radioNetwork === run.radioNetwork && headingOf(other) === heading);
    if (rivals.length <= RUNS_PER_HEADING) return;
    runs.splice(runs.indexOf(rivals.reduce((last, other) => (drawOf(other) >= drawOf(last) ? other : last))), 1);
  }

  private keepSquares(count: number): void {
    if (this.bySquare.size <= count) return;
    for (const square of [...this.bySquare.keys()].sort(byDraw).slice(count)) this.bySquare.delete(square);
  }
}
