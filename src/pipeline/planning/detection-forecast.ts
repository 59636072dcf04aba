import { detectableLossWith, placesToDetect } from "../../analysis/inference/detectable.js";
import type { Effect, Inference } from "../../analysis/inference/result.js";
import { isLevel, metricNamed } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import { counted, fixed, subjectName } from "../../report/format.js";

/** Forecasts the loss that more places would let the drives detect, if they scatter as the present ones do. */
export class DetectionForecast {
  readonly subject: string | null;
  readonly placesNeeded: number | null = null;
  private readonly effect: Effect | undefined;

  /**
   * Picks one effect on a received level that has an interval: the headline's, else the one with the most stretches.
   */
  constructor(private readonly inference: Inference) {
    const leads = ({ tech }: Effect): number => Number(tech === inference.headline.lead?.tech);
    const [effect] = inference.effects
      .filter(({ metric, verdict }) => isLevel(metricNamed(metric)) && verdict !== "insufficient_data")
      .filter((effect) => detectableLossWith(effect, 0) !== null)
      .sort((a, b) => leads(b) - leads(a) || b.stretches - a.stretches || b.crossings - a.crossings);
    this.effect = effect;
    this.subject = effect ? subjectName(effect) : null;
    if (!effect) return;
    const { standard_error, degrees_of_freedom, stretches } = effect;
    const precision = { standardError: standard_error!, degreesOfFreedom: degrees_of_freedom!, stretches };
    this.placesNeeded = effect.more_places_needed ?? placesToDetect(precision, inference.design.target_loss_db);
  }

  detectableDb(newPlaces: number): number | null {
    return this.effect ? round(detectableLossWith(this.effect, newPlaces)!, 1) : null;
  }

  describe(newPlaces: number): string {
    const { design, effects } = this.inference;
    const places = counted(newPlaces, "more place");
    if (this.placesNeeded === null) {
      const unknown = "These drives give no verdict on the level, so how small a loss would show cannot be told yet.";
      if (newPlaces === 0) return unknown;
      const stretches = newPlaces + Math.max(0, ...effects.map(({ stretches }) => stretches));
      const covered = `With ${places} they would cover ${counted(stretches, "stretch", "stretches")} of line`;
      return `${unknown} ${covered}; a verdict on the lines in general takes ${design.min_stretches}.`;
    }
    const [now, after] = [0, newPlaces].map((count) => `${fixed(this.detectableDb(count), 1)} dB`);
    const target = `The target of ${design.target_loss_db} dB`;
    return [
      `These drives would show a loss of ${now} in ${this.subject} four times in five.`,
      newPlaces > 0 && `With ${places}, they would show about ${after}.`,
      this.placesNeeded === 0
        ? `${target} is met already.`
        : `${target} takes about ${counted(this.placesNeeded, "new place")}${this.placesNeeded > newPlaces ? ", more than this plan holds" : ""}.`,
    ]
      .filter(Boolean)
      .join(" ");
  }
}
