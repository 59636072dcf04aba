import type { Tech } from "../../domain/metrics.js";
import { rowSize } from "./crossing-rows.js";
import { CrossingSet } from "./crossing-set.js";
import { type Crossings, type RowGroups, groupsOf, rowsOfGroup } from "./crossings.js";
import type { KeptDrive } from "./thin-drives.js";
import type { Layout } from "./layout.js";
import { joinFloats } from "./vectors.js";

/** The crossings of one technology from all drives. Each group is gathered when it is first asked for. */
export class TechCrossings {
  /** One set for each sideways placebo. */
  readonly shifted: CrossingSet[];
  private readonly byDrive: Crossings[];
  private readonly groups: RowGroups;
  private readonly sets: CrossingSet[] = [];

  constructor(
    readonly tech: Tech,
    drives: readonly KeptDrive[],
    private readonly layout: Layout,
  ) {
    this.byDrive = drives.flatMap((drive) => drive.crossings ?? []);
    this.groups = groupsOf(layout);
    this.shifted = this.groups.shifted.map((group) => this.gather(group));
  }

  /** `comparison` is an index into the layout's comparisons. */
  real(comparison = 0): CrossingSet {
    return this.gather(this.groups.real[comparison]);
  }

  /** Undefined where the settings want no placebos along the road. */
  alongRoad(comparison = 0): CrossingSet | undefined {
    return this.layout.laysAlongRoad ? this.gather(this.groups.alongRoad[comparison]) : undefined;
  }

  private gather(group: number): CrossingSet {
    const size = rowSize(this.tech);
    return (this.sets[group] ??= new CrossingSet(
      joinFloats(this.byDrive.map((crossings) => rowsOfGroup(crossings, group, size))),
      size,
      this.layout.stretchM,
    ));
  }
}
