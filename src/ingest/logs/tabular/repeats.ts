import type { Row } from "../../table/grid.js";
import type { ColumnRange, RowRun } from "../../table/run.js";
import type { Clock } from "../../time/clock.js";
import type { ColumnGroup } from "./column-group.js";
import type { WritableRange, TableReadState } from "./reading.js";

/** Offers the scanner to take in bulk the rows that repeat one just read, apart from their time and their numbers. */
export class RepeatedRows {
  private samplesBefore = 0;
  private odditiesBefore = 0;

  /** `numbers` are the columns that are read as numbers. `done` hears of each run that was taken. */
  constructor(
    private readonly state: TableReadState,
    private readonly group: ColumnGroup,
    private readonly clock: Clock,
    private readonly columns: { time: number; numbers: number[]; isFirstRead: boolean },
    private readonly done: (lastLine: number, lastCell: (column: number) => string) => void,
  ) {}

  /** Call before the row is read. */
  mark(): void {
    this.samplesBefore = this.state.log.samples.count;
    this.odditiesBefore = this.oddities();
  }

  /** Offers a run only if the row gave just one sample, with nothing to count or warn of. */
  offer({ line, cells }: Row, timeMs: number): RowRun | undefined {
    const { log, place } = this.state;
    const { samples } = log;
    const tail = this.clock.steadyTail();
    if (!tail || samples.count !== this.samplesBefore + 1 || this.oddities() !== this.odditiesBefore) return;
    const [radioRanges, positionRanges] = [this.group.ranges(), place.ranges()];
    if (!radioRanges || !positionRanges) return;
    const filled: WritableRange[] = [...radioRanges, ...positionRanges];
    const free = this.columns.numbers.filter((column) => !filled.some((range) => range.column === column));
    // The scanner always looks at the first cell, which often counts the rows.
    if (!this.columns.isFirstRead && /^\d+$/.test(cells[0])) free.push(0);
    const ranges = [...filled, ...free.map((column): ColumnRange => ({ column, low: -Infinity, high: Infinity }))];
    const { start, end, minute, msOf } = tail;
    const baseMs = timeMs - tail.ms;
    return {
      ranges,
      time: { column: this.columns.time, start, end, minute },
      maxRows: samples.room(),
      take: (values, digits, lastCell) => {
        const lines = new Float64Array(digits.length);
        for (let row = 0; row < digits.length; row++) {
          lines[row] = line + 1 + row;
          digits[row] = baseMs + msOf(digits[row]);
        }
        samples.repeat(lines, digits);
        filled.forEach((range, at) => range.write?.(values[at]));
        place.noteRun(lines, digits);
        log.records.measurement += lines.length;
        this.done(line + lines.length, lastCell);
      },
    };
  }

  private oddities(): number {
    const { log, issues } = this.state;
    return Object.values(issues).reduce((sum, count) => sum + count, log.events.length + log.samples.nulledCount());
  }
}
