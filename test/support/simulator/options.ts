export interface CampaignOptions {
  seed: number;
  /** GSM is logged as Nemo text. LTE is logged as tables, with no calls, and there the sparking tower raises the noise. */
  tech: "GSM" | "LTE";
  /** How long the logged positions trail the true ones. The drives take these in turn. */
  lagS: number[];
  /** Streets that cross the line, about 550 m apart. Each scenario has half of them. */
  crossings: number;
  /** Taken off the level of every cell within `ZONE_M` of the line. */
  lossDb: number;
  /** Added to the noise and the interference within `ZONE_M` of the line. It leaves the level as it is. */
  noiseDb: number;
  /** The tower that sparks, from 1, or null. A street is laid past it, and one more drive goes up and down that street. */
  sparkingTower: number | null;
  /** In LTE: the rise in noise beside that tower. The added power is half as large 45 m away. */
  towerNoiseDb: number;
  /**
   * With `far`, every site stands over a kilometre from the line, so the level falls towards it for that reason alone.
   * With `at_crossings`, one stands within 60 m of where each street crosses the line, so the level climbs.
   */
  sites: "scattered" | "far" | "at_crossings";
  /** Adds the three-sector site of the thesis's second scenario, 20 m from the line, and a drive along the line there. */
  siteNearLine: boolean;
  /** In each scenario. */
  idleDrives: number;
  dedicatedDrives: number;
  /** Every second drive retraces the first backwards. Otherwise each street is always driven the same way. */
  bothWays: boolean;
}

export const ZONE_M = 50;

/** A line that does nothing. */
export const DEFAULT_OPTIONS: CampaignOptions = {
  seed: 1,
  tech: "GSM",
  lagS: [0],
  crossings: 18,
  lossDb: 0,
  noiseDb: 0,
  sparkingTower: null,
  towerNoiseDb: 15,
  sites: "scattered",
  siteNearLine: false,
  idleDrives: 1,
  dedicatedDrives: 2,
  bothWays: false,
};

/** Those of `sample-logs/`. */
export const SAMPLE_OPTIONS: CampaignOptions = {
  ...DEFAULT_OPTIONS,
  crossings: 22,
  lossDb: 6,
  sparkingTower: 12,
  siteNearLine: true,
};
