import { TECHS } from "../../domain/metrics.js";
import { GroupedSums, type SumsState } from "../description/grouped-sums.js";
import { TextNumbering } from "../description/text-numbering.js";
import { RADIO_VALUES, type Renumbering } from "./rated-bins.js";
import { BAD, HAS_QUALITY, type PassesData, WEAK } from "./tile-passes.js";

export interface TileSumsState {
  driven: SumsState;
  faults: SumsState;
  joins: SumsState;
  latestLogs: { names: string[]; numbers: Int32Array };
}

/** One number for an operator and a technology, each of which has weak spots of its own. */
const radioNetworkOf = (operator: number, tech: number): number => (operator + 1) * TECHS.length + tech;

export function operatorAndTech(radioNetwork: number): [operator: number, tech: number] {
  return [Math.floor(radioNetwork / TECHS.length) - 1, radioNetwork % TECHS.length];
}

/** All the logs' passes, summed by tile. Driving a road again adds no row. */
export class TileSums {
  /**
   * Has a row for each tile and radio network, keyed by the tile's row and column and `radioNetworkOf`. It counts the
   * `passes` and those `with_quality`, and sums their `lon` and `lat`.
   */
  readonly driven = new GroupedSums();
  /**
   * Has a row for each row of `driven` and serving cell. It counts the `passes` with a fault, and those `weak` or
   * `bad`, and holds their radio values and the `latest` time.
   */
  readonly faults = new GroupedSums();
  /** The log of the latest pass of each row of `faults`. */
  readonly latestLogs: string[] = [];
  /** Its keys are the pairs of rows of `driven`, the lower first, that a pass drove between while a fault lasted. */
  readonly joins = new GroupedSums();

  merge(log: string, data: PassesData, { operators, cells }: Renumbering): void {
    const { driven, faults } = this;
    const { flags } = data;
    const tiles = new Int32Array(flags.length);
    for (let pass = 0; pass < flags.length; pass++) {
      const radioNetwork = radioNetworkOf(operators[data.operator[pass] + 1], data.tech[pass]);
      tiles[pass] = driven.rowOf(data.gridRow[pass], data.gridColumn[pass], radioNetwork);
    }
    const [passes, withQuality, lon, lat] = ["passes", "with_quality", "lon", "lat"].map((name) => driven.column(name));
    const rows = new Int32Array(data.faults.cell.length);
    const faultFlags = new Uint8Array(rows.length);
    for (let pass = 0, fault = 0; pass < flags.length; pass++) {
      const tile = tiles[pass];
      passes[tile]++;
      withQuality[tile] += flags[pass] & HAS_QUALITY;
      lon[tile] += data.lon[pass];
      lat[tile] += data.lat[pass];
      if (!(flags[pass] & (WEAK | BAD))) continue;
      const previous = data.faults.previous[fault];
      if (previous >= 0 && flags[previous] & (WEAK | BAD)) {
        this.joins.rowOf(Math.min(tile, tiles[previous]), Math.max(tile, tiles[previous]), 0);
      }
      faultFlags[fault] = flags[pass];
      rows[fault] = faults.rowOf(tile, cells[data.faults.cell[fault] + 1], 0);
      fault++;
    }

    const [count, weak, bad, latest] = ["passes", "weak", "bad", "latest"].map((name) => faults.column(name));
    for (let fault = 0; fault < rows.length; fault++) {
      const row = rows[fault];
      if (count[row]++ === 0 || data.faults.timeMs[fault] > latest[row]) {
        latest[row] = data.faults.timeMs[fault];
        this.latestLogs[row] = log;
      }
      if (faultFlags[fault] & WEAK) weak[row]++;
      if (faultFlags[fault] & BAD) bad[row]++;
    }
    for (const name of RADIO_VALUES) faults.average(name, rows, new Float64Array(data.faults[name]));
  }

  snapshot(): TileSumsState {
    const logs = new TextNumbering();
    const numbers = logs.numbersOf(this.latestLogs).subarray(1);
    return {
      driven: this.driven.snapshot(),
      faults: this.faults.snapshot(),
      joins: this.joins.snapshot(),
      latestLogs: { names: logs.values, numbers },
    };
  }

  restore({ driven, faults, joins, latestLogs }: TileSumsState): void {
    this.driven.restore(driven);
    this.faults.restore(faults);
    this.joins.restore(joins);
    for (const number of latestLogs.numbers) this.latestLogs.push(latestLogs.names[number]);
  }
}
