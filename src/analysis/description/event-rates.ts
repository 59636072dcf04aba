import { bandNames, intervalOf } from "../../domain/bands.js";
import type { PlacedEvent } from "../../domain/log.js";
import type { AnalysisSettings } from "../settings.js";
import { SquareRatio } from "./square-ratio.js";
import { kilometres, significantFigure } from "./figure.js";
import type { BinnedBatch } from "./binned-batch.js";
import { squareOf, gridColumnOf, gridRowOf } from "./grid.js";
import { GroupedSums, type SumsData, type SumsState } from "./grouped-sums.js";
import type { EventRate, RatedEvent } from "./result.js";

const RATED_EVENTS: readonly RatedEvent[] = ["call_drop", "call_failure", "handover", "handover_failure"];

export interface EventsData<Sums = SumsData> {
  /** Metres driven and events of each kind, by square and band. */
  sums: Sums;
  withoutPosition: number;
}

/** Drops, failures and handovers against the distance driven, for one log or for many. */
export class EventSums {
  withoutPosition = 0;
  private readonly sums = new GroupedSums();

  constructor(private readonly settings: AnalysisSettings) {}

  add({ bins, square }: BinnedBatch): void {
    const rows = new Int32Array(bins.length);
    for (let bin = 0; bin < bins.length; bin++) rows[bin] = this.sums.rowOf(square[bin], bins.band[bin], 0);
    this.sums.add("metres", rows, bins.lengthM);
  }

  /**
   * Counts the log's events. Gives null if it records no call or handover, since its road would only thin the rates.
   */
  finish(events: readonly PlacedEvent[]): EventsData | null {
    if (events.every(({ kind }) => kind === "reselection")) return null;
    for (const { kind, lon, lat, distance_m: distanceM } of events) {
      if (!RATED_EVENTS.includes(kind as RatedEvent)) continue;
      if (lon === null || lat === null) {
        this.withoutPosition++;
        continue;
      }
      const square = squareOf(gridRowOf(lat), gridColumnOf(lon, lat));
      const row = this.sums.rowOf(square, intervalOf(distanceM ?? NaN, this.settings.bands_m), 0);
      this.sums.column(kind)[row]++;
    }
    return { sums: this.sums.toData(), withoutPosition: this.withoutPosition };
  }

  merge(data: EventsData): void {
    this.sums.merge(data.sums);
    this.withoutPosition += data.withoutPosition;
  }

  snapshot(): EventsData<SumsState> {
    return { sums: this.sums.snapshot(), withoutPosition: this.withoutPosition };
  }

  restore({ sums, withoutPosition }: EventsData<SumsState>): void {
    this.sums.restore(sums);
    this.withoutPosition = withoutPosition;
  }

  rates(): EventRate[] {
    const { sums } = this;
    if (sums.length === 0) return [];
    const bands = bandNames(this.settings.bands_m);
    const metres = sums.column("metres");
    return RATED_EVENTS.flatMap((kind) => {
      const counts = sums.column(kind);
      const ratios = bands.map(() => new SquareRatio());
      for (let row = 0; row < sums.length; row++) ratios[sums.keys[3 * row + 1]].add(counts[row], metres[row]);
      return ratios.map((ratio, index): EventRate => {
        const { low, high } = ratio.whole > 0 ? ratio.rateInterval() : { low: NaN, high: NaN };
        return {
          kind,
          band: bands[index],
          events: ratio.part,
          km: kilometres(ratio.whole),
          per_km: significantFigure(1000 * ratio.value),
          low_per_km: significantFigure(1000 * low),
          high_per_km: significantFigure(1000 * high),
        };
      });
    });
  }
}
