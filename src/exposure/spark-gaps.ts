import { closest } from "fastest-levenshtein";
import { InputError, quote } from "../domain/errors.js";
import { chordM } from "../geo/ellipsoid.js";
import type { NearestSpans } from "../geo/join.js";
import type { Network } from "../geo/network.js";
import { CHANNEL_BANDWIDTH_HZ, fadingBer, noiseFloorDbm } from "../physics/gsm.js";
import { gapPowerDbm, impulsiveBer, sparksIn, twoBitImpulsiveBer } from "../physics/noise/gap.js";
import { noiseRiseDb, powerRatio } from "../physics/noise/receiver.js";
import type { Designs } from "./designs.js";
import type { ExpectedColumns } from "./expected.js";
import type { RadioLinks } from "./links.js";
import type { ExposureSettings } from "./settings.js";

interface SparkingGap {
  vertex: number;
  /** A span that ends at the tower. */
  span: number;
  pulsesPerS: number;
  /** The peak power over the receiver's floor, at 1 m and 1 MHz. It falls as the square of each. */
  peak: number;
}

/** The noise of the gaps that spark in the run's weather. Each sits on the wire nearest to the sample. */
export class SparkGaps {
  private readonly sources: SparkingGap[];

  constructor(
    private readonly network: Network,
    private readonly designs: Designs,
    private readonly settings: ExposureSettings,
    private readonly radiusM: number,
  ) {
    const floorDbm = noiseFloorDbm(settings.noise_figure_db);
    this.sources = settings.spark_gaps.flatMap((gap, index) => {
      const vertex = gapTower(network, settings, index);
      if (!sparksIn(gap, settings.weather)) return [];
      const span = network.spanLengthM[vertex] > 0 ? vertex : vertex - 1;
      const peak = powerRatio(gapPowerDbm(gap, 1, 1, CHANNEL_BANDWIDTH_HZ).peak - floorDbm);
      return [{ vertex, span, pulsesPerS: gap.pulses_per_s, peak }];
    });
  }

  expect(nearestSpans: NearestSpans, links: RadioLinks, expected: ExpectedColumns): void {
    if (this.sources.length === 0) return;
    const { network, radiusM } = this;
    const berOfPulses = this.settings.gap_errors === "two_bits" ? twoBitImpulsiveBer : impulsiveBer;
    let lastSpan = -1;
    let candidates: SparkingGap[] = [];
    for (let row = 0; row < nearestSpans.span.length; row++) {
      const span = nearestSpans.span[row];
      if (span < 0) continue;
      if (span !== lastSpan) {
        lastSpan = span;
        const isNear = ({ vertex }: SparkingGap): boolean =>
          network.distanceToSpanM(span, network.xyz, 3 * vertex) <= 2 * radiusM + 1;
        candidates = this.sources.filter(isNear);
      }
      if (candidates.length === 0) continue;

      const ebN0 = links.effectiveEbN0(row);
      let meanOverFloor = 0;
      let addedBer = 0;
      for (const source of candidates) {
        if (chordM(nearestSpans.xyz, 3 * row, network.xyz, 3 * source.vertex) > radiusM) continue;
        const peak =
          source.peak / (links.carrierMhz(row) ** 2 * this.squaredDistance(source, nearestSpans.xyz, 3 * row));
        meanOverFloor += (peak * source.pulsesPerS) / CHANNEL_BANDWIDTH_HZ;
        addedBer += berOfPulses(ebN0, peak, source.pulsesPerS);
      }
      if (meanOverFloor === 0) continue;
      const ber = fadingBer(ebN0);
      expected.setNoise(row, noiseRiseDb(meanOverFloor));
      expected.setErrors(row, ber, Math.min(0.5, ber + addedBer));
    }
  }

  private squaredDistance({ vertex, span }: SparkingGap, xyz: Float64Array, at: number): number {
    const { network } = this;
    const alongM = network.alongSpanM(span, xyz, at) - (span === vertex ? 0 : network.spanLengthM[span]);
    const leftM = network.leftOfSpanM(span, xyz, at);
    let least = Infinity;
    for (const wire of this.designs.at(vertex).wiring.wires) {
      const squared = (leftM - wire.leftM) ** 2 + (wire.heightM - this.settings.antenna_height_m) ** 2;
      if (wire.sags && squared < least) least = squared;
    }
    return least + alongM * alongM;
  }
}

/** The vertex of the tower that `spark_gaps[index]` names: by `tower_id`, or else by its own number if that is unique. */
export function gapTower(network: Network, settings: ExposureSettings, index: number): number {
  const name = String(settings.spark_gaps[index].tower);
  const byId = network.towerIndex(name);
  if (byId >= 0) return byId;

  const { towerRefs, towerNumber } = network.vertices;
  const place = { key: `exposure.spark_gaps[${index}].tower`, value: name };
  const numbered = Object.keys(towerRefs)
    .map(Number)
    .filter((vertex) => towerRefs[vertex] === name);
  if (numbered.length > 0) {
    // Two lines that meet at a tower both list it.
    if (numbered.every((vertex) => chordM(network.xyz, 3 * vertex, network.xyz, 3 * numbered[0]) < 1))
      return numbered[0];
    const ids = numbered.slice(0, 5).map((vertex) => quote(network.towerId(vertex)));
    const remedy = `Give its tower_id, such as ${ids.join(" or ")}.`;
    throw new InputError(`is the number of ${numbered.length} towers`, { ...place, remedy });
  }
  const ids = Array.from(towerNumber.keys())
    .filter((vertex) => towerNumber[vertex] > 0)
    .map((vertex) => network.towerId(vertex));
  const remedy =
    ids.length === 0
      ? "The line files hold no overhead line."
      : `Did you mean ${quote(closest(name, [...ids, ...Object.values(towerRefs)]))}? The samples view lists each tower_id.`;
  throw new InputError("names no tower", { ...place, remedy });
}
