import type { Tech } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import { bearingDeg, wrapDegrees } from "../../geo/ellipsoid.js";
import { NearestFinder } from "../../geo/nearest.js";
import type { AnalysisContext } from "../context.js";
import { adjustByHolm } from "../statistics/holm.js";
import type { CrossingSet } from "./crossing-set.js";
import type { Estimator } from "./estimator.js";
import { pFigure } from "./fit.js";
import type { KeptDrive } from "./thin-drives.js";
import type { Split, SplitFactor } from "./result.js";

/** Where each class of line-to-line voltage starts, from the top. */
const VOLTAGE_CLASSES = [
  { fromKv: 300, name: "300+ kV" },
  { fromKv: 200, name: "200-300 kV" },
  { fromKv: 100, name: "100-200 kV" },
  { fromKv: 50, name: "50-100 kV" },
  { fromKv: 0, name: "0-50 kV" },
];
/** A sector of a three-sector site covers this much on each side of its azimuth. */
const HALF_SECTOR_DEG = 60;

/** The thesis's two scenarios, as they apply to one serving sector; null where unknown. */
interface Scenario {
  bts_in_zone: "yes" | "no";
  sector: "facing" | "other" | null;
}

/** The crossings of the real lines, divided by each factor in turn. A crossing whose group is unknown is in none. */
export class Splitter {
  private readonly factors: { factor: SplitFactor; groups: { group: string; set: CrossingSet }[] }[];
  private readonly scenarios = new Map<number, Scenario>();

  /** `real` holds the crossings of `drives` in their order. */
  constructor(
    drives: readonly KeptDrive[],
    real: CrossingSet,
    private readonly context: AnalysisContext,
  ) {
    const { lines } = context.network;
    const groupers: Record<SplitFactor, (drive: KeptDrive, line: number, sector: number) => string | null> = {
      mode: (drive) => drive.mode,
      operator: (drive) => drive.operator,
      voltage_class: (_, line) => voltageClassOf(lines[line].voltageKv),
      line: (_, line) => lines[line].id,
      bts_in_zone: (_, __, sector) => (sector < 0 ? null : this.scenarioOf(sector).bts_in_zone),
      sector: (_, __, sector) => (sector < 0 ? null : this.scenarioOf(sector).sector),
    };
    this.factors = (Object.keys(groupers) as SplitFactor[]).map((factor) => {
      const rowsOf = new Map<string, number[]>();
      let row = 0;
      for (const drive of drives) {
        const { line, sector } = drive.crossings ?? { line: [], sector: [] };
        for (let index = 0; index < line.length; index++, row++) {
          const group = groupers[factor](drive, line[index], sector[index]);
          if (group === null) continue;
          if (!rowsOf.has(group)) rowsOf.set(group, []);
          rowsOf.get(group)!.push(row);
        }
      }
      const names = [...rowsOf.keys()].sort(compareText);
      return { factor, groups: names.map((group) => ({ group, set: real.subset(rowsOf.get(group)!) })) };
    });
  }

  split(tech: Tech, estimator: Estimator): Split[] {
    return this.factors.flatMap(({ factor, groups }) => {
      const estimates = groups
        .map(({ group, set }) => ({ group, ...estimator.estimate(set) }))
        .filter(({ fit }) => fit.stretches > 0);
      const adjusted = adjustByHolm(estimates.map(({ pValue }) => pValue));
      return estimates.map(({ group, published }, index) => ({
        tech,
        metric: estimator.metric.name,
        factor,
        group,
        ...published,
        adjusted_p_value: pFigure(adjusted[index]),
      }));
    });
  }

  private scenarioOf(sector: number): Scenario {
    if (!this.scenarios.has(sector)) this.scenarios.set(sector, findScenario(sector, this.context));
    return this.scenarios.get(sector)!;
  }
}

function voltageClassOf(voltageKv: number | null): string | null {
  return voltageKv === null ? null : (VOLTAGE_CLASSES.find(({ fromKv }) => voltageKv >= fromKv)?.name ?? null);
}

function findScenario(sector: number, { network, sites, settings, searchRadiusM }: AnalysisContext): Scenario {
  const { lon, lat, azimuthDeg } = sites.sectors[sector];
  const nearest = new NearestFinder(network, searchRadiusM);
  nearest.find(lon, lat);
  const { span, point, distanceM } = nearest;
  const inZone = distanceM < settings.zone_m ? "yes" : "no";
  if (span < 0 || azimuthDeg === null) return { bts_in_zone: inZone, sector: null };

  const alongM = Math.min(Math.max(network.alongSpanM(span, point, 0), 0), network.spanLengthM[span]);
  const offAxisDeg = wrapDegrees(bearingDeg(lon, lat, ...network.pointAt(span, alongM, 0)) - azimuthDeg);
  return { bts_in_zone: inZone, sector: Math.abs(offAxisDeg) <= HALF_SECTOR_DEG ? "facing" : "other" };
}
