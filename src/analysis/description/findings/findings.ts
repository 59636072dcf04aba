import { metricsOf, type Tech, TECHS } from "../../../domain/metrics.js";
import type { AnalysisContext } from "../../context.js";
import { figure, isoTime, percent } from "../figure.js";
import { GroupedSums, type SumsState } from "../grouped-sums.js";
import type { DiagnosisRate, FaultClass, SiteNearLine } from "../result.js";
import { describeEvidence } from "./evidence.js";
import { type FaultsData, FaultSums } from "./fault-sums.js";
import type { Finding, Means, Pass } from "./finding.js";
import { type Calendar, historyOf } from "./history.js";
import { locate, placeName, servingSite } from "./location.js";
import { type KeptPass, PlaceHistory, type PlaceHistoryState } from "./place-history.js";
import { affectedBins, FIELD_INDEX, testedBins, timeOf } from "./pass-rows.js";
import { isAffected } from "./passes.js";
import type { PlacesData } from "./place-tally.js";
import { Places } from "./places.js";
import { profileOf } from "./profile.js";
import { rankPlaces } from "./ranking.js";
import { remediesOf } from "./remedies.js";

export const MAX_FINDINGS = 500;
const FINDINGS_WITH_PROFILE = 5;

export interface FindingsState {
  zone: SumsState;
  control: SumsState;
  faults: FaultsData<SumsState>;
  passes: PlaceHistoryState;
}

/** The results from the rest of the description that the findings need. */
interface FindingsInput {
  diagnosis: readonly DiagnosisRate[];
  sitesInZone: readonly SiteNearLine[];
  calendar: Calendar;
}

/** Gathers what all logs saw at each place, and turns the places with a fault into ranked findings. */
export class Findings {
  private readonly zone = new GroupedSums();
  private readonly control = new GroupedSums();
  private readonly faults: FaultSums;
  private readonly passes = new PlaceHistory();

  constructor(private readonly context: AnalysisContext) {
    this.faults = new FaultSums(context.network);
  }

  merge(log: string, data: PlacesData): void {
    this.zone.merge(data.zone);
    this.control.merge(data.control);
    this.faults.merge(data.faults);
    this.passes.add(log, data.passes);
  }

  snapshot(): FindingsState {
    const { zone, control, faults, passes } = this;
    return { zone: zone.snapshot(), control: control.snapshot(), faults: faults.snapshot(), passes: passes.snapshot() };
  }

  restore(state: FindingsState): void {
    this.zone.restore(state.zone);
    this.control.restore(state.control);
    this.faults.restore(state.faults);
    this.passes.restore(state.passes);
  }

  finish({ diagnosis, sitesInZone, calendar }: FindingsInput): { findings: Finding[]; total: number } {
    const { network, settings, sites } = this.context;
    const places = new Places(network, settings.zone_m);
    const ranked = rankPlaces({ network, places, settings, zone: this.zone, control: this.control }).map(
      (candidate) => ({ candidate, history: historyOf(candidate, this.passes, calendar) }),
    );
    if (settings.diagnosis.method !== "thesis") {
      ranked.sort((a, b) => Number(a.history.status === "gone") - Number(b.history.status === "gone"));
    }
    const faultOf = this.faults.finder();
    const findings = ranked.slice(0, MAX_FINDINGS).map(({ candidate, history }, index): Finding => {
      const { class: name } = candidate;
      const tech = TECHS[candidate.tech];
      const { meanOf, cell } = faultOf(candidate);
      const location = locate(network, candidate, meanOf);
      const record = this.passes.recordOf(candidate, candidate.tech, name);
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
    return { findings, total: ranked.length };
  }
}

/** `meanOf` gets each of the technology's metrics, and its index among them. */
function meansOf(tech: Tech, meanOf: (metric: string, index: number) => number): Means {
  const means = metricsOf(tech).map(({ name }, index) => [name, figure(meanOf(name, index), 1)]);
  return { rxlev_dbm: null, rxqual: null, ci_db: null, fer_pct: null, ...Object.fromEntries(means) };
}

function publishPass(pass: KeptPass, tech: Tech, name: FaultClass): Pass {
  const [tested, affected] = [testedBins(pass, name), affectedBins(pass, name)];
  return {
    log: pass.log,
    source_line: pass.figures[FIELD_INDEX.sourceLine],
    time: isoTime(timeOf(pass)),
    tested_bins: tested,
    affected_bins: affected,
    affected: isAffected(affected / tested),
    ...meansOf(tech, (_, index) => pass.figures[FIELD_INDEX.means + index]),
  };
}
