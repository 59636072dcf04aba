import { metricNamed, type Tech, TECHS } from "../../domain/metrics.js";
import { round } from "../../domain/round.js";
import type { Coverage, Description } from "../description/result.js";
import { ruleOf } from "../description/signature.js";
import type { AnalysisSettings } from "../settings.js";

/** A technology on less of the distance than this is left to the tables. */
const MIN_SHARE_OF_KM = 0.05;

/** The shares of a technology's route on which its level is not weak, and its quality not bad. */
export interface MainCoverage {
  tech: Tech;
  level: Coverage;
  quality: Coverage | undefined;
}

/** Gives the coverage of each technology that served a fair part of the route, the most driven first. */
export function mainCoverage({ coverage }: Pick<Description, "coverage">, settings: AnalysisSettings): MainCoverage[] {
  const all = TECHS.flatMap((tech) => {
    const { level: levelMetric, weakDbm, qualities } = ruleOf(tech, settings);
    // Coverage is given at the edges of the classes, which a threshold in the settings need not be.
    const nearest = (metric: string, threshold: number): Coverage | undefined =>
      coverage
        .filter((row) => row.scope === "overall" && row.tech === tech && row.metric === metric)
        .sort((a, b) => Math.abs(a.threshold - threshold) - Math.abs(b.threshold - threshold))[0];
    const level = nearest(levelMetric.name, weakDbm);
    const measured = qualities.flatMap(({ metric, bad }) => nearest(metric.name, bad) ?? []);
    const quality = measured.find(({ km }) => km >= measured.at(-1)!.km / 2);
    return level ? [{ tech, level, quality }] : [];
  });
  const totalKm = all.reduce((sum, { level }) => sum + level.km, 0);
  return all.filter(({ level }) => level.km >= MIN_SHARE_OF_KM * totalKm).sort((a, b) => b.level.km - a.level.km);
}

/** `RSRP is at least -110 dBm`, with the verb left out on request. */
export function conditionText({ metric, condition, threshold }: Coverage, verb = "is "): string {
  const { label, unit } = metricNamed(metric);
  return `${label} ${verb}${condition === "below" ? "below" : "at least"}\u00a0${threshold}${unit && `\u00a0${unit}`}`;
}

/** To one decimal, and never rounded up to all of the road or down to none of it. */
export function shareText(sharePct: number): string {
  const isPart = sharePct > 0 && sharePct < 100;
  return isPart ? Math.min(99.9, Math.max(0.1, round(sharePct, 1))).toFixed(1) : String(sharePct);
}

/** The coverage in a sentence for each technology. Null where no level was measured on the move. */
export function coverageText(description: Pick<Description, "coverage">, settings: AnalysisSettings): string | null {
  const sentences = mainCoverage(description, settings).map(({ tech, level, quality }) => {
    const ofQuality = quality
      ? `, and ${conditionText(quality)} on ${shareText(quality.share_pct)} % of the road where it was measured`
      : "";
    return `${tech} ${conditionText(level)} on ${shareText(level.share_pct)} % of ${round(level.km, 1)} km${ofQuality}.`;
  });
  return sentences.join(" ").replaceAll("\u00a0", " ") || null;
}
