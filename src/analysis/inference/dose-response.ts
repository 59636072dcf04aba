import { intervalOf } from "../../domain/bands.js";
import { roundSignificant } from "../../domain/round.js";
import { differenceOf, fitMean } from "./fit.js";
import type { CorridorProfile, Series } from "./corridor-profile.js";
import type { DosePoint, Subject } from "./result.js";
import { groupMeans, whereKnown } from "./vectors.js";
import { DOSES } from "./visits.js";

/** Fields are cut at 1 and 3 times each power of ten, into this many steps down from the strongest. */
const FIELD_STEPS = 8;
const DOSE_DIGITS = 4;

/** A profile's points, sorted into steps of one dose. */
interface Steps {
  against: DosePoint["against"];
  doses: Float64Array;
  /** The end of each step. The first starts at 0. */
  edges: number[];
  /** `stepOf` is each point's step, and `slotOf` is `step * stretches + stretch`. Both are -1 where it has no dose. */
  stepOf: Int32Array;
  slotOf: Int32Array;
}

/** Draws any metric of a profile against distance and against each field. */
export class DoseResponse {
  private readonly curves: Steps[];

  constructor(private readonly profile: CorridorProfile) {
    this.curves = DOSES.flatMap((against) => {
      const doses = profile.column(against)?.raw;
      if (!doses) return [];
      const edges = against === "distance_m" ? profile.layout.ringEdgesM : fieldEdges(doses);
      const stepOf = new Int32Array(doses.length).fill(-1);
      const slotOf = stepOf.slice();
      for (let point = 0; point < doses.length; point++) {
        if (Number.isNaN(doses[point]) || edges.length === 0) continue;
        stepOf[point] = against === "distance_m" ? point % profile.rings : intervalOf(doses[point], edges);
        slotOf[point] = stepOf[point] * profile.stretches + Math.floor(point / profile.rings);
      }
      return [{ against, doses, edges, stepOf, slotOf }];
    });
  }

  pointsOf({ net }: Series): Omit<DosePoint, keyof Subject>[] {
    const { stretches, neighbours, widthsM } = this.profile;
    return this.curves.flatMap(({ against, doses, edges, stepOf, slotOf }) => {
      const responses = groupMeans(net, slotOf, edges.length * stretches, widthsM);
      const meanDoses = groupMeans(whereKnown(doses, net), stepOf, edges.length, widthsM);
      return edges.flatMap((edge, step) => {
        const fit = fitMean(responses.subarray(step * stretches, (step + 1) * stretches), neighbours);
        if (fit.stretches === 0) return [];
        const mean = roundSignificant(meanDoses[step], DOSE_DIGITS);
        return [{ against, dose_from: edges[step - 1] ?? 0, dose_to: edge, dose_mean: mean, ...differenceOf(fit) }];
      });
    });
  }
}

/** Gives the edges between the steps of a field, or none where the field is nowhere above zero. */
function fieldEdges(doses: Float64Array): number[] {
  const strongest = doses.reduce((most, dose) => (dose > most ? dose : most), 0);
  if (strongest === 0) return [];
  const top = Math.ceil(Math.log10(strongest)) + 1;
  const powers = Array.from({ length: FIELD_STEPS }, (_, index) => top - FIELD_STEPS + 1 + index);
  const edges = powers.flatMap((power) => [Number(`1e${power}`), Number(`3e${power}`)]);
  return edges.slice(0, intervalOf(strongest, edges) + 1).slice(-FIELD_STEPS);
}
