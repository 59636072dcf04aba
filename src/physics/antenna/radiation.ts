import * as C from "../complex.js";
import { FREE_SPACE_IMPEDANCE_OHM, SPEED_OF_LIGHT_M_PER_S } from "../constants.js";
import { gaussNodes } from "../quadrature.js";
import type { Patch } from "./patch.js";
import { type AntennaPattern, sinc } from "./pattern.js";

/** A straight piece of a cavity's edge, in metres, with the voltage under it. Its mirror image in y = 0 goes with it. */
export interface EdgeVoltage {
  x: number;
  y: number;
  dx: number;
  dy: number;
  volts: number;
}

type Substrate = Pick<Patch, "heightM" | "epsR">;

/** What the magnetic currents round a cavity send out, in watts for RMS volts. The substrate and ground are endless. */
export interface Radiation {
  /** The power per steradian in each direction. */
  intensity: AntennaPattern;
  spaceW: number;
  /** The power that goes into the substrate's lowest surface wave, TM0. */
  surfaceW: number;
}

export function radiationOf(edge: readonly EdgeVoltage[], substrate: Substrate, frequencyHz: number): Radiation {
  const { heightM, epsR } = substrate;
  const k = (2 * Math.PI * frequencyHz) / SPEED_OF_LIGHT_M_PER_S;
  const intensity: AntennaPattern = (tiltRad, aroundRad) => {
    const [u, v] = [Math.cos(tiltRad) * Math.sin(aroundRad), Math.sin(tiltRad)];
    const cos = Math.cos(tiltRad) * Math.cos(aroundRad);
    const { across, along } = spectrumOf(edge, k * Math.hypot(u, v), Math.atan2(v, u));
    // By reciprocity, each polarisation goes as the mean H that its plane wave sets up in the substrate.
    const index = Math.sqrt(epsR - 1 + cos * cos);
    const depthRad = k * heightM * index;
    const meanH = (ratio: number): number =>
      (2 * sinc(depthRad)) ** 2 / (Math.cos(depthRad) ** 2 + (ratio * Math.sin(depthRad)) ** 2);
    const power = across * meanH(index / (epsR * cos)) + along * cos * cos * meanH(cos / index);
    return ((k / (4 * Math.PI)) ** 2 * power) / FREE_SPACE_IMPEDANCE_OHM;
  };

  let spaceW = 0;
  const around = gaussNodes(-Math.PI / 2, Math.PI / 2, 16);
  for (const tilt of gaussNodes(0, Math.PI / 2, 8)) {
    for (const { at, weight } of around)
      spaceW += 2 * intensity(tilt.at, at) * Math.cos(tilt.at) * tilt.weight * weight;
  }
  return { intensity, spaceW, surfaceW: surfaceWaveW(edge, substrate, k) };
}

/** The squared size of the currents' Fourier transform, across and along a heading. */
function spectrumOf(
  edge: readonly EdgeVoltage[],
  radiansPerM: number,
  headingRad: number,
): { across: number; along: number } {
  const { re: cos, im: sin } = C.polar(1, headingRad);
  const [kx, ky] = [radiansPerM * cos, radiansPerM * sin];
  let xRe = 0, xIm = 0, yRe = 0, yIm = 0; // prettier-ignore
  for (const { x, y, dx, dy, volts } of edge) {
    // The mirror image runs the same way across the patch, and the opposite way along it.
    const both = 2 * volts * sinc((kx * dx + ky * dy) / 2);
    const [ofX, ofY] = [both * dx * Math.sin(ky * y), both * dy * Math.cos(ky * y)];
    const [re, im] = [Math.cos(kx * x), Math.sin(kx * x)];
    xRe -= ofX * im;
    xIm += ofX * re;
    yRe += ofY * re;
    yIm += ofY * im;
  }
  return {
    across: (yRe * cos - xRe * sin) ** 2 + (yIm * cos - xIm * sin) ** 2,
    along: (xRe * cos + yRe * sin) ** 2 + (xIm * cos + yIm * sin) ** 2,
  };
}

function surfaceWaveW(edge: readonly EdgeVoltage[], { heightM, epsR }: Substrate, k: number): number {
  if (epsR === 1) return 0;
  // H goes as cos(inside·z) in the substrate and falls as exp(−decay·z) above it, with inside·tan(inside·h) = εr·decay.
  const limit = k * Math.sqrt(epsR - 1);
  let [low, high] = [0, Math.min(limit, Math.PI / (2 * heightM))];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (middle * Math.tan(middle * heightM) < epsR * Math.sqrt(limit ** 2 - middle ** 2)) low = middle;
    else high = middle;
  }
  const depthRad = low * heightM;
  const decay = (low * Math.tan(depthRad)) / epsR;
  const thicknessM = (heightM * (1 + sinc(2 * depthRad))) / (2 * epsR) + Math.cos(depthRad) ** 2 / (2 * decay);
  const overHeadings = gaussNodes(0, Math.PI, 16).reduce(
    (sum, { at, weight }) => sum + 2 * weight * spectrumOf(edge, Math.hypot(k, decay), at).across,
    0,
  );
  return (k * sinc(depthRad) ** 2 * overHeadings) / (8 * Math.PI * FREE_SPACE_IMPEDANCE_OHM * thicknessM);
}
