import * as C from "../complex.js";
import { SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import type { ExposedLine, Illumination } from "./line.js";

/** A plane wave on its way down to a perfect ground. Its clock reads 0 as it passes the foot of the near end. */
export interface PlaneWave {
  /** The amplitude before the ground reflects the wave. */
  amplitudeVPerM: number;
  /** 0 along the ground, π/2 straight down. */
  elevationRad: number;
  /** Its heading: 0 from the near end to the far end, π/2 across the line towards the left. */
  azimuthRad: number;
  /** 0 has E in the upright plane of travel, pointing up and ahead; π/2 has it level, pointing left. */
  polarisationRad: number;
}

/**
 * The field of a plane wave along a line. It is exact for any `positionsM`, which must run from 0 to the line's length.
 * A line with an `xM` lies that far to the left of where the wave's clock is read.
 */
export function planeWaveOn(
  line: (ExposedLine | Pick<ExposedLine, "lengthM" | "heightM">) & { xM?: number },
  wave: PlaneWave,
  positionsM: readonly number[] = [0, line.lengthM],
): Illumination {
  const [elevation, azimuth] = [C.polar(1, wave.elevationRad), C.polar(1, wave.azimuthRad)];
  const { re: upright, im: level } = C.polar(wave.amplitudeVPerM, wave.polarisationRad);
  const headingAlong = elevation.re * azimuth.re;
  const verticalVPerM = upright * elevation.re;
  const alongVPerM = upright * elevation.im * azimuth.re - level * azimuth.im;
  const acrossT = -(elevation.im * alongVPerM + headingAlong * verticalVPerM) / SPEED_OF_LIGHT_M_PER_S;

  const descentS = (line.heightM * elevation.im) / SPEED_OF_LIGHT_M_PER_S;
  const firstFootS = Math.min(0, line.lengthM * headingAlong) / SPEED_OF_LIGHT_M_PER_S;
  return {
    positionsM,
    delaysS: positionsM.map((positionM) => (positionM * headingAlong) / SPEED_OF_LIGHT_M_PER_S - firstFootS),
    startS: firstFootS - descentS + ((line.xM ?? 0) * elevation.re * azimuth.im) / SPEED_OF_LIGHT_M_PER_S,
    costS: 0,
    fieldsAt(s) {
      // The wave and its reflection together cross twice the height, down and up again.
      const roundTrip = C.scale(s, 2 * descentS);
      const mean =
        C.abs(roundTrip) < 1e-5
          ? C.exp(C.scale(roundTrip, -0.5))
          : C.div(C.sub(C.ONE, C.exp(C.neg(roundTrip))), roundTrip);
      const heightM = C.scale(mean, 2 * line.heightM);
      const field = {
        fluxWbPerM: C.scale(heightM, acrossT),
        verticalV: C.scale(heightM, verticalVPerM),
        surfaceVPerM: C.ZERO,
      };
      return positionsM.map(() => field);
    },
  };
}
