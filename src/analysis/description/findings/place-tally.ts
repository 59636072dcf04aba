import { METRICS, metricsOf, TECHS } from "../../../domain/metrics.js";
import type { Bins } from "../../bins.js";
import type { AnalysisContext } from "../../context.js";
import type { BinnedBatch } from "../binned-batch.js";
import { meanAt, type SumsData } from "../grouped-sums.js";
import { TextNumbering } from "../text-numbering.js";
import { FAULT_CLASSES } from "../signature.js";
import { type FaultsData, FaultSums } from "./fault-sums.js";
import { FIELD_INDEX, COUNTS, newRows, type PassRows, rowAt } from "./pass-rows.js";
import { Passes } from "./passes.js";
import { AT_TOWER, type Place, Places } from "./places.js";
import { TRACE_BYTES, type TraceFacts, Tracer } from "./traces.js";

/**
 * Control places start this many times the zone's reach from a line, so that a fault's fringe is not its own control.
 */
export const CONTROL_ZONES = 2;
/** Control places are cells of the grid 2³ times the finest: about 110 m, like those in the zone. */
const CONTROL_SHIFT = 3;

const METRICS_BY_TECH = TECHS.map(metricsOf);

export interface PlacesData {
  /** `zone` and `control` are the sums that `Passes.byPlace` gives. */
  zone: SumsData;
  control: SumsData;
  passes: PassRows;
  faults: FaultsData;
}

/** Each bin's handset, numbered from 0, and the metres that the handset had driven before the bin. */
interface Progress {
  handsets: Int32Array;
  roadM: Float64Array;
}

/** What is known of a pass through the zone beside its sums. */
interface ZonePass {
  timeMs: number;
  sourceLine: number;
  /** How near the pass came to the middle of its place. Its trace is centred on that nearest bin. */
  nearestM: number;
  trace: Uint8Array;
  facts?: TraceFacts;
}

/** What one log saw at each place, within the zone and away from the lines. */
export class PlaceTally {
  private readonly zoneM: number;
  private readonly places: Places;
  private readonly zone = new Passes();
  private readonly control = new Passes();
  private readonly zonePasses: ZonePass[] = [];
  private readonly faults: FaultSums;
  private readonly handsets = new TextNumbering();
  private readonly metresByHandset: number[] = [];

  constructor(private readonly context: AnalysisContext) {
    this.zoneM = context.settings.zone_m;
    this.places = new Places(context.network, this.zoneM);
    this.faults = new FaultSums(context.network);
  }

  add(binned: BinnedBatch): void {
    if (this.context.network.spanCount === 0) return;
    const { bins, diagnoses } = binned;
    const progress = this.progressOf(bins);
    const inZone = zoneBins(binned, this.zoneM);
    const zonePass = this.cutZonePasses(binned, progress, inZone);
    this.zone.add(zonePass, bins.lengthM, diagnoses);
    this.control.add(this.cutControlPasses(binned, progress), bins.lengthM, diagnoses);
    for (const { name } of METRICS) this.zone.sums.average(name, zonePass, bins.numbers[name]);
    const faulty = inZone.filter((bin) => diagnoses.classes[bin] < FAULT_CLASSES.length);
    this.faults.add(binned, faulty, (bin) => this.zone.placeOf(zonePass[bin]));
  }

  toData(): PlacesData {
    return {
      zone: this.zone.byPlace({ countAffected: true }),
      control: this.control.byPlace({ countAffected: false }),
      passes: this.passRows(),
      faults: this.faults.toData(),
    };
  }

  private progressOf({ length, lengthM, texts }: Bins): Progress {
    const { metresByHandset } = this;
    const handsets = this.handsets.encode(texts.device, length);
    while (metresByHandset.length <= this.handsets.values.length) metresByHandset.push(0);
    const roadM = new Float64Array(length);
    for (let bin = 0; bin < length; bin++) {
      // Bins that name no handset are encoded as -1.
      const handset = ++handsets[bin];
      roadM[bin] = metresByHandset[handset];
      metresByHandset[handset] += lengthM[bin];
    }
    return { handsets, roadM };
  }

  /** Each bin's pass through a control place, or -1 where it lies in none. */
  private cutControlPasses(binned: BinnedBatch, { handsets, roadM }: Progress): Int32Array {
    const { classes, techs } = binned.diagnoses;
    const { lengthM } = binned.bins;
    const passes = new Int32Array(classes.length).fill(-1);
    for (let bin = 0; bin < passes.length; bin++) {
      if (classes[bin] < 0 || binned.distanceM[bin] < CONTROL_ZONES * this.zoneM) continue;
      const row = binned.gridRow[bin] >> CONTROL_SHIFT;
      const column = binned.gridColumn[bin] >> CONTROL_SHIFT;
      passes[bin] = this.control.passOf(row, column, techs[bin], handsets[bin], roadM[bin], lengthM[bin]);
    }
    return passes;
  }

  /** Each bin's pass through a place of the zone, or -1 where it lies in none. The passes are traced on the way. */
  private cutZonePasses(binned: BinnedBatch, { handsets, roadM }: Progress, inZone: number[]): Int32Array {
    const { length, lengthM, numbers } = binned.bins;
    const passes = new Int32Array(length).fill(-1);
    const placeOf = this.placeFinder(binned.bins);
    const centres = new Map<ZonePass, number>();
    for (const bin of inZone) {
      const { vertex, piece, apartM } = placeOf(bin);
      passes[bin] = this.zone.passOf(
        vertex,
        piece,
        binned.diagnoses.techs[bin],
        handsets[bin],
        roadM[bin],
        lengthM[bin],
      );
      const pass = (this.zonePasses[passes[bin]] ??= {
        timeMs: numbers.time![bin],
        sourceLine: numbers.source_line![bin],
        nearestM: Infinity,
        trace: new Uint8Array(TRACE_BYTES),
      });
      if (apartM >= pass.nearestM) continue;
      pass.nearestM = apartM;
      centres.set(pass, bin);
    }
    const tracer = new Tracer(binned, handsets, roadM, this.zoneM);
    for (const [pass, bin] of centres) pass.facts = tracer.trace(bin, pass.trace);
    return passes;
  }

  /**
   * Gives a function that finds a bin's place. The bin must lie in the zone, where it has a line and a span, though on
   * a very long span it may have no tower.
   */
  private placeFinder({ numbers, texts }: Bins): (bin: number) => Place & { apartM: number } {
    const { network } = this.context;
    const towers: number[] = [];
    return (bin) => {
      if (numbers.tower_distance_m && numbers.tower_distance_m[bin] < this.places.towerReachM) {
        const code = texts.tower_id!.codes[bin];
        const vertex = (towers[code] ??= network.towerIndex(texts.tower_id!.values[code]));
        return { vertex, piece: AT_TOWER, apartM: numbers.tower_distance_m[bin] };
      }
      const line = network.lineIndex(texts.line_id!.values[texts.line_id!.codes[bin]]);
      const vertex = network.vertices.firstVertex[line] + numbers.span![bin] - 1;
      const piece = this.places.pieceAt(vertex, numbers.along_m![bin]);
      const alongM = numbers.along_m![bin] - this.places.alongM(vertex, piece);
      return { vertex, piece, apartM: Math.sqrt(alongM ** 2 + numbers.distance_m![bin] ** 2) };
    };
  }

  private passRows(): PassRows {
    const whole = this.zone.wholePasses();
    const sums = this.zone.sums.toData();
    const rows = newRows(whole.length);
    whole.forEach((pass, row) => {
      const { timeMs, sourceLine, trace, facts } = this.zonePasses[pass];
      const { lon, lat, headingDeg, quality } = facts!;
      const [vertex, piece, tech] = this.zone.placeOf(pass);
      const { figures, traces } = rowAt(rows, row);
      figures.set([vertex, piece, tech, timeMs, sourceLine, lon, lat, headingDeg, quality]);
      COUNTS.forEach((name, index) => (figures[FIELD_INDEX.counts + index] = sums.columns[name][pass]));
      METRICS_BY_TECH[tech].forEach(
        ({ name }, index) => (figures[FIELD_INDEX.means + index] = meanAt(sums, name, pass)),
      );
      traces.set(trace);
    });
    return rows;
  }
}

/** The bins within the zone that have a class. */
function zoneBins({ diagnoses, distanceM }: BinnedBatch, zoneM: number): number[] {
  const bins: number[] = [];
  for (let bin = 0; bin < distanceM.length; bin++)
    if (distanceM[bin] < zoneM && diagnoses.classes[bin] >= 0) bins.push(bin);
  return bins;
}
