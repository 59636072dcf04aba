import type { Network } from "../geo/network.js";
import { CrossSection } from "../physics/fields/cross-section.js";
import { Wiring } from "../physics/fields/wiring.js";
import { CHANNEL_BANDWIDTH_HZ, noiseFloorDbm } from "../physics/gsm.js";
import { coronaEmissions } from "../physics/noise/corona.js";
import { powerRatio, receivedPowerDbm } from "../physics/noise/receiver.js";
import type { Weather } from "../physics/noise/weather.js";
import { assume, conductorsOf, keyOf } from "./assumption.js";
import type { ExposureSettings, TowerType } from "./settings.js";

/** A tower type at one voltage and current. Its wires emit corona noise, in units of the receiver's noise floor. */
export interface Design {
  type: TowerType;
  wiring: Wiring;
}

/** Each line's design, worked out when it is first asked for. */
export class Designs {
  private readonly byLine = new Map<number, Design>();
  private readonly byKey = new Map<string, Design>();

  constructor(
    private readonly network: Network,
    private readonly settings: ExposureSettings,
  ) {}

  /** The design of the line that this vertex, or the span that it starts, belongs to. */
  at(vertex: number): Design {
    const line = this.network.lineOf[vertex];
    let design = this.byLine.get(line);
    if (!design) this.byLine.set(line, (design = this.designLine(line)));
    return design;
  }

  private designLine(line: number): Design {
    const { settings, byKey } = this;
    const assumption = assume(this.network.lines[line], settings);
    const key = keyOf(assumption);
    if (!byKey.has(key)) {
      const { type } = assumption;
      const conductors = conductorsOf(assumption);
      const emissions = coronaOverFloor(new CrossSection(conductors), settings, settings.weather);
      byKey.set(key, { type, wiring: new Wiring(conductors, type.sag_m, emissions) });
    }
    return byKey.get(key)!;
  }
}

/** Gives each conductor's corona noise over the receiver's floor at `carrier_mhz`, times the squared distance. */
export function coronaOverFloor(section: CrossSection, settings: ExposureSettings, weather: Weather): number[] {
  const { carrier_mhz: frequencyMhz, altitude_m: altitudeM } = settings;
  const perField = powerRatio(receivedPowerDbm(0, frequencyMhz) - noiseFloorDbm(settings.noise_figure_db));
  const conditions = { weather, altitudeM, frequencyMhz, bandwidthHz: CHANNEL_BANDWIDTH_HZ };
  return coronaEmissions(section, conditions).map((emission) => emission * perField);
}
