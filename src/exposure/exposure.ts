import type { SampleBatch } from "../domain/sample.js";
import { nullNumbers } from "../domain/table.js";
import type { NearestSpans } from "../geo/join.js";
import type { Network } from "../geo/network.js";
import type { Sites } from "../geo/sites.js";
import { fadingBer } from "../physics/gsm.js";
import { noiseRiseDb } from "../physics/noise/receiver.js";
import { Designs } from "./designs.js";
import { DigitRounder } from "./digits.js";
import { ExpectedColumns, noChangeWhere } from "./expected.js";
import { FIELD_DIGITS, FieldGrid } from "./field-grid.js";
import { expectFromFields } from "./field-hypothesis.js";
import { RadioLinks } from "./links.js";
import type { ExposureSettings } from "./settings.js";
import { Shadows } from "./shadows.js";
import { SparkGaps } from "./spark-gaps.js";

/** The expose stage. Keep one for all the logs of a thread: they share its grids. Run `checkExposure` first. */
export class Exposure {
  readonly grid: FieldGrid;
  private readonly gaps: SparkGaps;
  private readonly shadows: Shadows;

  constructor(
    network: Network,
    sites: Sites,
    private readonly settings: ExposureSettings,
    searchRadiusM: number,
  ) {
    const designs = new Designs(network, settings);
    this.grid = new FieldGrid(network, designs, settings.antenna_height_m, searchRadiusM);
    this.gaps = new SparkGaps(network, designs, settings, searchRadiusM);
    this.shadows = new Shadows(network, sites, designs, settings);
  }

  /**
   * Adds `e_v_per_m`, `b_ut` and the `expected_*` columns to a joined batch. All are NULL with no position and 0 past
   * the search radius. BER and RxQual need an RxLev, shadowing a serving site, and the field hypothesis its constants.
   */
  expose(batch: SampleBatch, nearestSpans: NearestSpans, serving: Int32Array): void {
    const { numbers, length } = batch;
    const links = new RadioLinks(batch, this.settings);
    const noChange = noChangeWhere(numbers.lon ?? nullNumbers(length), links.rxLevDbm);
    const isAnyNear = hasSpan(nearestSpans);
    const eVPerM = (numbers.e_v_per_m = isAnyNear ? noChange.known.slice() : noChange.known);
    const bUt = (numbers.b_ut = isAnyNear ? noChange.known.slice() : noChange.known);

    const corona = new ExpectedColumns("corona", noChange);
    if (isAnyNear) this.sampleGrid(batch, nearestSpans, links, corona);
    corona.addTo(batch);

    const gap = new ExpectedColumns("gap", noChange);
    if (isAnyNear) this.gaps.expect(nearestSpans, links, gap);
    gap.addTo(batch);

    if (numbers.site_distance_m) {
      const shadow = new ExpectedColumns("shadow", noChangeWhere(numbers.site_distance_m, links.rxLevDbm));
      if (isAnyNear) this.shadows.expect(nearestSpans, serving, links, shadow);
      shadow.addTo(batch);
    }
    if (this.settings.field_coupling) {
      const field = new ExpectedColumns("field", noChange);
      if (isAnyNear) expectFromFields(this.settings.field_coupling, eVPerM, bUt, links, field);
      field.addTo(batch);
    }
  }

  private sampleGrid(
    batch: SampleBatch,
    { span, xyz }: NearestSpans,
    links: RadioLinks,
    corona: ExpectedColumns,
  ): void {
    const { grid } = this;
    const { lon, lat, e_v_per_m: eVPerM, b_ut: bUt } = batch.numbers;
    const eDigits = new DigitRounder(FIELD_DIGITS);
    const bDigits = new DigitRounder(FIELD_DIGITS);
    for (let row = 0; row < span.length; row++) {
      if (span[row] < 0) continue;
      // A log often has several rows at one position, and the grid still holds its last answer.
      const hasMoved = row === 0 || span[row - 1] < 0 || lon![row] !== lon![row - 1] || lat![row] !== lat![row - 1];
      if (hasMoved) grid.find(lon![row], lat![row], xyz, 3 * row);
      eVPerM![row] = eDigits.round(grid.eVPerM);
      bUt![row] = bDigits.round(grid.bUt);
      // The corona field and the antenna's effective length each fall as the frequency rises.
      const ratio = this.settings.carrier_mhz / links.carrierMhz(row);
      const overFloor = grid.corona * ratio * ratio * ratio * ratio;
      corona.setNoise(row, noiseRiseDb(overFloor));
      if (Number.isNaN(links.rxLevDbm[row])) continue;
      const ebN0 = links.effectiveEbN0(row);
      corona.setErrors(row, fadingBer(ebN0), fadingBer(ebN0 / (1 + overFloor)));
    }
  }
}

function hasSpan({ span }: NearestSpans): boolean {
  for (let row = 0; row < span.length; row++) if (span[row] >= 0) return true;
  return false;
}
