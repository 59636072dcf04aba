import { METRICS, TECHS } from "../../../domain/metrics.js";
import { compareText } from "../../../domain/order.js";
import { wrapDegrees } from "../../../geo/ellipsoid.js";
import type { Network } from "../../../geo/network.js";
import type { BinnedBatch } from "../binned-batch.js";
import { GroupedSums, type Key, meanAt, type SumsData, type SumsState } from "../grouped-sums.js";
import { TextNumbering } from "../text-numbering.js";
import { FAULT_CLASSES } from "../signature.js";
import type { Candidate } from "./ranking.js";

const AVERAGED = [...METRICS.map(({ name }) => name), "distance_m"] as const;

export interface FaultsData<Sums = SumsData> {
  /** The key is the place's vertex, the `faultKey` and the serving cell. */
  sums: Sums;
  cells: string[];
}

/** The affected bins of a candidate. */
export interface Fault {
  meanOf(column: string): number;
  /** The cell that served most of them. */
  cell: string | null;
}

const faultKey = (piece: number, tech: number, fault: number): number =>
  (piece * TECHS.length + tech) * FAULT_CLASSES.length + fault;

/** Where the zone's faulty bins lie and what they measured, for one log or for many. */
export class FaultSums {
  private readonly sums = new GroupedSums();
  private readonly cells = new TextNumbering();

  constructor(private readonly network: Network) {}

  /** `placeOf` gives a bin's vertex, piece and technology. */
  add({ bins, diagnoses }: BinnedBatch, faulty: number[], placeOf: (bin: number) => Key): void {
    const { sums } = this;
    const { vertices } = this.network;
    const cellOf = this.cells.encode(bins.texts.cell, bins.length);
    const rows = new Int32Array(faulty.length);
    // Positions are summed as degrees from the place's vertex, which holds across the antimeridian.
    const eastDeg = new Float64Array(faulty.length);
    const northDeg = new Float64Array(faulty.length);
    faulty.forEach((bin, index) => {
      const [vertex, piece, tech] = placeOf(bin);
      rows[index] = sums.rowOf(vertex, faultKey(piece, tech, diagnoses.classes[bin]), cellOf[bin]);
      eastDeg[index] = wrapDegrees(bins.numbers.lon![bin] - vertices.lon[vertex]);
      northDeg[index] = bins.numbers.lat![bin] - vertices.lat[vertex];
    });
    sums.add("bins", rows, new Float64Array(faulty.length).fill(1));
    sums.average("east_deg", rows, eastDeg);
    sums.average("north_deg", rows, northDeg);
    for (const name of AVERAGED) {
      const values = bins.numbers[name];
      if (values) sums.average(name, rows, new Float64Array(faulty.map((bin) => values[bin])));
    }
  }

  merge({ sums, cells }: FaultsData): void {
    const numbers = this.cells.numbersOf(cells);
    this.sums.merge(sums, (vertex, key, cell) => this.sums.rowOf(vertex, key, numbers[cell + 1]));
  }

  toData(): FaultsData {
    return { sums: this.sums.toData(), cells: this.cells.values };
  }

  snapshot(): FaultsData<SumsState> {
    return { sums: this.sums.snapshot(), cells: [...this.cells.values] };
  }

  restore({ sums, cells }: FaultsData<SumsState>): void {
    this.sums.restore(sums);
    this.cells.numbersOf(cells);
  }

  /** Adds up each place's cells once, and gives a function that looks a candidate up. */
  finder(): (candidate: Candidate) => Fault {
    const byPlace = new GroupedSums();
    const rows = byPlace.merge(this.sums.toData(), (vertex, key) => byPlace.rowOf(vertex, key, 0));
    const bins = this.sums.column("bins");
    const mainCells: { cell: string; bins: number }[] = [];
    rows.forEach((place, row) => {
      const cell = this.cells.textOf(this.sums.keys[3 * row + 2]);
      const main = mainCells[place];
      if (cell === null || (main && (main.bins - bins[row] || compareText(cell, main.cell)) > 0)) return;
      mainCells[place] = { cell, bins: bins[row] };
    });
    const data = byPlace.toData();
    return ({ vertex, piece, tech, class: name }) => {
      const place = byPlace.rowOf(vertex, faultKey(piece, tech, FAULT_CLASSES.indexOf(name)), 0);
      return { meanOf: (column) => meanAt(data, column, place), cell: mainCells[place]?.cell ?? null };
    };
  }
}
