import { bandNames, intervalOf } from "../../domain/bands.js";
import { gridColumnOf, gridRowOf, squareOf } from "../road/grid.js";
import { Sums } from "../sums/sums.js";
import { tally } from "../tally.js";
import { kilometres, significantFigure } from "./figure.js";
import type { EventRate, RatedEvent } from "./result.js";
import { SquareRatio } from "./square-ratio.js";

const RATED_EVENTS: readonly RatedEvent[] = ["call_drop", "call_failure", "handover", "handover_failure"];

/** Drops, failures and handovers against the distance driven. */
export const eventRates = tally({
  start: () => ({ placed: new Sums(["square", "band"]), unplaced: new Sums([]) }),

  count({ placed, unplaced }, road, { settings }) {
    // The road of a log that records no call or handover would only thin the rates.
    if (road.events.every(({ kind }) => kind === "reselection")) return;
    placed.add("metres", placed.rowsOf(road.length, road), road.lengthM);
    for (const { kind, lon, lat, distance_m: distanceM } of road.events) {
      if (!RATED_EVENTS.includes(kind as RatedEvent)) continue;
      const band = intervalOf(distanceM ?? NaN, settings.bands_m);
      if (lon === null || lat === null) unplaced.addAt({}, { events: 1 });
      else placed.addAt({ square: squareOf(gridRowOf(lat), gridColumnOf(lon, lat)), band }, { [kind]: 1 });
    }
  },

  describe({ placed, unplaced }, { settings }) {
    const bands = bandNames(settings.bands_m);
    const [metres, bandOf] = [placed.column("metres"), placed.part("band")];
    const rates = RATED_EVENTS.flatMap((kind) => {
      const counts = placed.column(kind);
      const ratios = bands.map(() => new SquareRatio());
      bandOf.forEach((band, row) => ratios[band].add(counts[row], metres[row]));
      return ratios.map((ratio, index) => ({ kind, band: bands[index], ...rateOf(ratio) }));
    });
    return {
      totals: { events_without_position: unplaced.total("events") },
      event_rates: placed.length > 0 ? rates : [],
    };
  },
});

function rateOf(ratio: SquareRatio): Omit<EventRate, "kind" | "band"> {
  const { low, high } = ratio.whole > 0 ? ratio.rateInterval() : { low: NaN, high: NaN };
  return {
    events: ratio.part,
    km: kilometres(ratio.whole),
    per_km: significantFigure(1000 * ratio.value),
    low_per_km: significantFigure(1000 * low),
    high_per_km: significantFigure(1000 * high),
  };
}
