import { type MetricName, metricsOf, type Tech } from "../../domain/metrics.js";
import { compareText } from "../../domain/order.js";
import type { DriveEvidence, Evidence } from "./evidence.js";
import type { SiteSums } from "./site-slope.js";
import { thinDrives } from "./thin-drives.js";

/** Multiples of this add up exactly, so their sum does not depend on the order of the logs. */
const EXACT_STEP = 2 ** -20;
/** Drives are thinned whenever their number has grown by this many, or by half if that is more. */
const THIN_AFTER_DRIVES = 256;

export interface KeptDrive extends Omit<DriveEvidence, "measured" | "siteSums"> {
  log: string;
}

/** What is summed over every drive of a technology, kept or not. */
export interface TechTotals {
  measured: MetricName[];
  /** One entry for each metric of the technology. */
  siteSums: SiteSums[];
}

/** Plain data that `pack` can store. It holds for the lines, sites and settings that it was gathered with. */
export interface InferrerState {
  drives: KeptDrive[];
  totals: Partial<Record<Tech, TechTotals>>;
}

/** The evidence of many logs, in a space that grows with the ground covered and not with how often it was driven. */
export class KeptEvidence {
  private drives: KeptDrive[] = [];
  private totals: InferrerState["totals"] = {};
  private thinnedCount = 0;

  /** With null for `maxDrivesPerSpot`, every drive is kept whole. */
  constructor(private readonly maxDrivesPerSpot: number | null) {}

  add(log: string, evidence: Evidence): void {
    for (const { measured, siteSums, ...drive } of evidence.drives) {
      this.addToTotals(drive.tech, { measured, siteSums });
      if (drive.crossings) this.drives.push({ log, ...drive });
    }
    if (this.drives.length - this.thinnedCount > Math.max(THIN_AFTER_DRIVES, this.thinnedCount / 2)) this.thin();
  }

  /** Gives the same state for the same logs in any order. Later calls of `add` leave that state as it is. */
  snapshot(): InferrerState {
    if (this.drives.length > this.thinnedCount) this.thin();
    const totals = Object.entries(structuredClone(this.totals)).sort(([a], [b]) => compareText(a, b));
    return { drives: [...this.drives], totals: Object.fromEntries(totals) };
  }

  restore({ drives, totals }: InferrerState): void {
    this.drives = [...drives];
    this.totals = structuredClone(totals);
    this.thinnedCount = drives.length;
  }

  private thin(): void {
    this.drives.sort((a, b) => compareText(a.log, b.log));
    if (this.maxDrivesPerSpot !== null) this.drives = thinDrives(this.drives, this.maxDrivesPerSpot);
    this.thinnedCount = this.drives.length;
  }

  private addToTotals(tech: Tech, { measured, siteSums }: TechTotals): void {
    const names = metricsOf(tech).map(({ name }) => name);
    const totals = (this.totals[tech] ??= { measured: [], siteSums: names.map(() => ({ squares: 0, products: 0 })) });
    totals.measured = names.filter((name) => measured.includes(name) || totals.measured.includes(name));
    const exact = (sum: number): number =>
      this.maxDrivesPerSpot === null ? sum : EXACT_STEP * Math.round(sum / EXACT_STEP);
    siteSums.forEach(({ squares, products }, metric) => {
      totals.siteSums[metric].squares += exact(squares);
      totals.siteSums[metric].products += exact(products);
    });
  }
}
