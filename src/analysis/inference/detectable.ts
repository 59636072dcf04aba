import { tQuantile } from "../statistics/distributions.js";
import { ALPHA, type Fit } from "./fit.js";
import { MIN_STRETCHES } from "./layout.js";
import type { Effect } from "./result.js";

/** The chance with which a "detectable" loss is found. */
const POWER = 0.8;
/** With any number of stretches, a detectable loss is more than this many standard errors. */
const FEWEST_ERRORS = 2.8;

type Precision = Omit<Fit, "mean">;

/** The loss that `growth` times as many stretches like these would show. */
export function detectableLoss({ standardError, degreesOfFreedom, stretches }: Precision, growth = 1): number {
  if (Number.isNaN(standardError)) return NaN;
  let degrees = (degreesOfFreedom + 1) * growth - 1;
  // Placebos along the road give the interval until there are enough stretches.
  if (stretches < MIN_STRETCHES) {
    const grown = Math.round(stretches * growth);
    degrees = grown < MIN_STRETCHES ? degreesOfFreedom : grown - 1;
  }
  return ((tQuantile(1 - ALPHA / 2, degrees) + tQuantile(POWER, degrees)) * standardError) / Math.sqrt(growth);
}

/** The loss that a published effect would show with this many new places, a stretch apart. Null with no verdict. */
export function detectableLossWith(
  effect: Pick<Effect, "standard_error" | "degrees_of_freedom" | "stretches">,
  newPlaces: number,
): number | null {
  const { standard_error: standardError, degrees_of_freedom: degreesOfFreedom, stretches } = effect;
  if (standardError === null || degreesOfFreedom === null) return null;
  return detectableLoss({ standardError, degreesOfFreedom, stretches }, 1 + newPlaces / stretches);
}

/** How many new stretches like these would show this loss; 0 where these do. */
export function placesToDetect(fit: Precision, loss: number): number {
  const { stretches, standardError } = fit;
  let tooFew = Math.max(stretches, Math.floor(stretches * ((FEWEST_ERRORS * standardError) / loss) ** 2)) - 1;
  while (detectableLoss(fit, (tooFew + 1) / stretches) > loss) tooFew++;
  return tooFew + 1 - stretches;
}

/** How many more crossings would show this loss, if new stretches are driven as often as these. */
export function crossingsToDetect(fit: Precision, crossings: number, loss: number): number {
  let enough = Math.max(1, (detectableLoss(fit) / loss) ** 2);
  // That growth is too much, since more stretches also bring the t quantiles down.
  for (let tooFew = 1; enough > 1.001 * tooFew;) {
    const middle = Math.sqrt(tooFew * enough);
    if (detectableLoss(fit, middle) > loss) tooFew = middle;
    else enough = middle;
  }
  return Math.ceil(crossings * (enough - 1));
}
