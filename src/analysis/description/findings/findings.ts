import { metricsOf, type Tech, TECHS } from "../../../domain/metrics.js";
import { Kept } from "../../sums/kept.js";
import { Sums } from "../../sums/sums.js";
import { tally } from "../../tally.js";
import { testedColumn } from "../classify.js";
import { figure, isoTime, percent } from "../figure.js";
import type { FaultClass } from "../result.js";
import { findSitesNearLines } from "../sites-near-lines.js";
import { describeEvidence } from "./evidence.js";
import { faultFinder, newFaultSums } from "./fault-sums.js";
import type { Finding, Means, Pass } from "./finding.js";
import { historyOf } from "./history.js";
import { locate, placeName, servingSite } from "./location.js";
import { isAffected } from "./passes.js";
import { type KeptPass, latestPasses, placeRecords } from "./place-history.js";
import { countPlaces, type PlaceSums } from "./place-tally.js";
import { Places } from "./places.js";
import { profileOf } from "./profile.js";
import { rankPlaces } from "./ranking.js";
import { remediesOf } from "./remedies.js";

export const MAX_FINDINGS = 500;
const FINDINGS_WITH_PROFILE = 5;

/** Gathers what all logs saw at each place, and turns the places with a fault into ranked findings. */
export const findings = tally<PlaceSums>({
  start: () => ({
    zone: new Sums(["vertex", "piece", "tech"]),
    control: new Sums(["row", "column", "tech"]),
    faults: newFaultSums(),
    latest: new Kept(latestPasses),
  }),

  count: countPlaces,

  describe({ zone, control, faults, latest }, context, { totals, diagnosis }, timezone) {
    const { network, settings, sites } = context;
    const sitesInZone = findSitesNearLines(context);
    const recordOf = placeRecords(zone, latest.items());
    const calendar = { timezone, lastMs: Date.parse(totals.last_time!) };
    const ranked = rankPlaces({ network, places: new Places(network, settings.zone_m), settings, zone, control }).map(
      (candidate) => ({ candidate, history: historyOf(candidate, recordOf, calendar) }),
    );
    if (settings.diagnosis.method !== "thesis") {
      ranked.sort((a, b) => Number(a.history.status === "gone") - Number(b.history.status === "gone"));
    }
    const faultOf = faultFinder(faults);
    const strongest = ranked.slice(0, MAX_FINDINGS).map(({ candidate, history }, index): Finding => {
      const { class: name } = candidate;
      const tech = TECHS[candidate.tech];
      const { meanOf, cell } = faultOf(candidate);
      const location = locate(network, candidate, meanOf);
      const record = recordOf(candidate, candidate.tech, name);
      const facts = {
        rank: index + 1,
        id: `${tech === "GSM" ? "" : `${tech}:`}${name}:${placeName(network, candidate)}`,
        key: `${tech}:${name}:${placeName(network, history.origin)}`,
        tech,
        class: name,
        strength: candidate.strength,
        points_to_tower: candidate.pointsToTower,
        status: history.status,
        first_seen: isoTime(history.firstMs),
        last_seen: isoTime(history.lastMs),
        ...location,
        cell,
        ...servingSite(sites, tech, cell, location),
        places: candidate.mergedPlaces.length,
        tested_bins: record.testedBins,
        affected_bins: record.affectedBins,
        tested_passes: candidate.passes,
        affected_passes: candidate.affectedPasses,
        share_pct: percent(candidate.share)!,
        control_rate_pct: diagnosis.find((rate) => rate.tech === tech && rate.class === name)!.outside.rate_pct,
        control_places: candidate.control.places,
        control_places_as_bad: candidate.control.asBad,
        ...meansOf(tech, meanOf),
        evidence: describeEvidence(candidate, settings),
        passes: record.latest.map((pass) => publishPass(pass, tech, name)),
      };
      const siteInZone = sitesInZone.some(({ site }) => site === facts.site);
      return {
        ...facts,
        remedies: remediesOf(facts, siteInZone, settings),
        profile: index < FINDINGS_WITH_PROFILE ? profileOf(facts, record.latest, settings.zone_m) : null,
      };
    });
    return { totals: { findings: ranked.length }, findings: strongest, sites_near_lines: sitesInZone };
  },
});

/** `meanOf` gets each of the technology's metrics, and its index among them. */
function meansOf(tech: Tech, meanOf: (metric: string, index: number) => number): Means {
  const means = metricsOf(tech).map(({ name }, index) => [name, figure(meanOf(name, index), 1)]);
  return { rxlev_dbm: null, rxqual: null, ci_db: null, fer_pct: null, ...Object.fromEntries(means) };
}

function publishPass(pass: KeptPass, tech: Tech, name: FaultClass): Pass {
  const [tested, affected] = [pass[testedColumn(name)], pass[name]];
  return {
    log: pass.log,
    source_line: pass.sourceLine,
    time: isoTime(pass.timeMs),
    tested_bins: tested,
    affected_bins: affected,
    affected: isAffected(affected / tested),
    ...meansOf(tech, (_, index) => pass.means[index]),
  };
}
