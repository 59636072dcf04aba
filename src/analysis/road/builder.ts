import type { PlacedEvent } from "../../domain/log.js";
import { METRICS } from "../../domain/metrics.js";
import type { SampleBatch } from "../../domain/sample.js";
import { codesAt, greatestOf, hasNumber, leastOf, nullNumbers, numbersOf } from "../../domain/table.js";
import { Keys } from "../sums/keys.js";
import { BinColumns } from "./bin-columns.js";
import { Binner, type Binned, type BinSettings } from "./binner.js";
import { Connections } from "./connections.js";
import { gridColumnOf, gridRowOf, squareOf } from "./grid.js";
import { type LoggedSamples, type RoadTable, rowsByBand } from "./table.js";

const LOGGED = [...METRICS.map(({ name }) => name), "e_v_per_m", "b_ut"] as const;

/** Makes a log's table of road from its placed samples. The table is the same wherever the batches are cut. */
export class RoadBuilder {
  private readonly connections = new Connections();
  private readonly modes = new Keys([], ["mode"]);
  private readonly binner: Binner;
  private columns = new BinColumns(0);
  private readonly logged: Omit<LoggedSamples, "byBand"> & Record<"tech" | "band", Int32Array>;

  /** The log has at most `capacity` samples. Room that stays unused is never touched, and so takes no memory. */
  constructor(
    private readonly log: string,
    private readonly capacity: number,
    private readonly settings: BinSettings,
  ) {
    this.binner = new Binner(capacity, settings);
    this.logged = {
      ...{ length: 0, numbers: {}, firstMs: Infinity, lastMs: -Infinity },
      ...{ tech: new Int32Array(capacity), band: new Int32Array(capacity), inZone: new Int8Array(capacity) },
    };
  }

  /** Takes the log's next batch, and adds to it `step` and `odometer_m`, from which SQL makes the same bins. */
  add(placed: SampleBatch): void {
    const batch = withoutNullColumns(placed);
    const { tech, connection } = this.connections.add(batch);
    const mode = this.modes.rowsOf(batch.length, { mode: batch.texts.mode });
    const binned = this.binner.add(batch, connection, mode, this.connections.handsets);
    // Most logs are one batch, and their number of bins is then known.
    if (this.logged.length === 0)
      this.columns = new BinColumns(batch.length === this.capacity ? this.binner.count : this.capacity);
    this.columns.add(batch, binned, this.binner.bins.samples);
    this.keepLogged(batch, tech, binned);
    Object.assign(placed.numbers, { step: binned.step, odometer_m: binned.odometerM });
  }

  /** Call it once, after the last batch. */
  finish(events: readonly PlacedEvent[]): RoadTable {
    this.binner.finish();
    const bins = this.columns.finish(this.binner.bins.samples);
    const { samples, lengthM, band, connection } = firstOfEach(this.binner.bins, bins.length);
    const connections = this.connections.finish(connection);
    const handset = codesAt(Int32Array.from(this.connections.handsets), connection);
    const tech = codesAt(
      Int32Array.from(connections, (own) => own.tech),
      connection,
    );
    return {
      ...bins,
      ...{ log: this.log, samples, lengthM, band, tech, handset, connection, connections, events },
      ...placeOnGrid(numbersOf(bins, "lon"), numbersOf(bins, "lat")),
      ...followHandsets(handset, lengthM, connections.length),
      ...placeInZone(numbersOf(bins, "distance_m"), lengthM, this.settings.zone_m),
      byBand: rowsByBand(tech, band),
      logged: this.finishLogged(),
    };
  }

  private finishLogged(): LoggedSamples {
    const { length, numbers, firstMs, lastMs, ...bySample } = this.logged;
    const { tech, band, inZone } = firstOfEach(bySample, length);
    return { length, firstMs, lastMs, numbers: firstOfEach(numbers, length), inZone, byBand: rowsByBand(tech, band) };
  }

  private keepLogged(batch: SampleBatch, tech: Int32Array, { band, inZone }: Binned): void {
    const { logged, capacity } = this;
    const start = logged.length;
    logged.length += batch.length;
    logged.tech.set(tech, start);
    logged.band.set(band, start);
    logged.inZone.set(inZone, start);
    logged.firstMs = Math.min(logged.firstMs, leastOf(numbersOf(batch, "time")));
    logged.lastMs = Math.max(logged.lastMs, greatestOf(numbersOf(batch, "time")));
    for (const name of LOGGED) {
      const values = batch.numbers[name];
      if (batch.length === capacity && values) logged.numbers[name] = values;
      else if (values) (logged.numbers[name] ??= nullNumbers(capacity)).set(values, start);
    }
  }
}

/** Drops the columns that are all NULL, as Parquet does, so that fresh and stored samples give the same table. */
function withoutNullColumns({ length, numbers, texts }: SampleBatch): SampleBatch {
  return {
    length,
    numbers: Object.fromEntries(Object.entries(numbers).filter(([, values]) => hasNumber(values))),
    texts: Object.fromEntries(Object.entries(texts).filter(([, { values }]) => values.length > 0)),
  };
}

/** Cuts each array down to its first `length` entries. */
function firstOfEach<Arrays extends object>(arrays: Arrays, length: number): Arrays {
  return Object.fromEntries(Object.entries(arrays).map(([name, own]) => [name, own.subarray(0, length)])) as Arrays;
}

function placeOnGrid(lon: Float64Array, lat: Float64Array): Pick<RoadTable, "gridRow" | "gridColumn" | "square"> {
  const [gridRow, gridColumn, square] = [0, 1, 2].map(() => new Int32Array(lon.length));
  for (let bin = 0; bin < lon.length; bin++) {
    gridRow[bin] = gridRowOf(lat[bin]);
    gridColumn[bin] = gridColumnOf(lon[bin], lat[bin]);
    square[bin] = squareOf(gridRow[bin], gridColumn[bin]);
  }
  return { gridRow, gridColumn, square };
}

function placeInZone(
  distanceM: Float64Array,
  lengthM: Float64Array,
  reachM: number,
): Pick<RoadTable, "inZone" | "zoneM"> {
  const [inZone, zoneM] = [new Int8Array(lengthM.length), new Float64Array(lengthM.length)];
  for (let bin = 0; bin < lengthM.length; bin++) {
    if (!(distanceM[bin] < reachM)) continue;
    inZone[bin] = 1;
    zoneM[bin] = lengthM[bin];
  }
  return { inZone, zoneM };
}

function followHandsets(
  handset: Int32Array,
  lengthM: Float64Array,
  handsets: number,
): Pick<RoadTable, "previous" | "drivenM"> {
  const [previous, drivenM] = [new Int32Array(handset.length), new Float64Array(handset.length)];
  const lastBins = new Int32Array(handsets).fill(-1);
  for (let bin = 0; bin < handset.length; bin++) {
    const last = (previous[bin] = lastBins[handset[bin]]);
    drivenM[bin] = last < 0 ? 0 : drivenM[last] + lengthM[last];
    lastBins[handset[bin]] = bin;
  }
  return { previous, drivenM };
}
