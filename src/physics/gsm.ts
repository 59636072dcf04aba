/** Figures of the GSM air interface, and the error rate of its receiver. A BER here is a fraction, not a percentage. */

export const BIT_RATE_HZ = 1_625_000 / 6;

/** 26 TDMA frames take 120 ms. */
export const FRAME_RATE_HZ = 26 / 0.12;

export const CHANNEL_BANDWIDTH_HZ = 200_000;

/** The noise figure that is assumed for a handset. */
export const DEFAULT_NOISE_FIGURE_DB = 8;

/** kT at 290 K. */
export const THERMAL_NOISE_DBM_PER_HZ = -173.98;

/** The α of BER = Q(√(2α·Eb/N0)): half the least squared distance between two GMSK signals at BT = 0.3. */
export const GMSK_EFFICIENCY = 0.89;

/** Entry n is the BER at which class n ends and class n + 1 starts. */
export const RXQUAL_BER_EDGES: readonly number[] = [0.002, 0.004, 0.008, 0.016, 0.032, 0.064, 0.128];

/** The BER that stands for each class. */
export const RXQUAL_ASSUMED_BER: readonly number[] = [0.0014, 0.0028, 0.0057, 0.0113, 0.0226, 0.0453, 0.0905, 0.181];

/** The class, from 0 to 7, that a handset reports for this BER. */
export function rxQualOfBer(ber: number): number {
  return RXQUAL_BER_EDGES.filter((edge) => ber >= edge).length;
}

/**
 * RxQual without its steps, for changes of less than a class: each doubling of the BER adds one, and the value rounds
 * to `rxQualOfBer`.
 */
export function smoothRxQualOfBer(ber: number): number {
  return Math.min(7, Math.max(0, Math.log2(ber / RXQUAL_BER_EDGES[0]) + 0.5));
}

export function noiseFloorDbm(noiseFigureDb = DEFAULT_NOISE_FIGURE_DB, bandwidthHz = CHANNEL_BANDWIDTH_HZ): number {
  return THERMAL_NOISE_DBM_PER_HZ + 10 * Math.log10(bandwidthHz) + noiseFigureDb;
}

/** Eb/N0 for a ratio of carrier to noise that is taken in one channel's bandwidth. */
export function ebN0DbOf(carrierToNoiseDb: number): number {
  return carrierToNoiseDb + 10 * Math.log10(CHANNEL_BANDWIDTH_HZ / BIT_RATE_HZ);
}

/** The BER of coherent GMSK with a steady carrier in white noise. */
export function berInWhiteNoise(ebN0Db: number, efficiency = GMSK_EFFICIENCY): number {
  return gaussianTail(Math.sqrt(2 * efficiency * 10 ** (ebN0Db / 10)));
}

/** The mean BER in flat Rayleigh fading, as a moving handset meets it. */
export function berInRayleighFading(meanEbN0Db: number, efficiency = GMSK_EFFICIENCY): number {
  return fadingBer(efficiency * 10 ** (meanEbN0Db / 10));
}

/** α·Eb/N0 of a received level, as `fadingBer` takes it. */
export function effectiveEbN0Of(levelDbm: number, noiseFigureDb = DEFAULT_NOISE_FIGURE_DB): number {
  return GMSK_EFFICIENCY * 10 ** (ebN0DbOf(levelDbm - noiseFloorDbm(noiseFigureDb)) / 10);
}

/** `berInRayleighFading` for α·Eb/N0 as a plain ratio: ½[1 − √(x/(1+x))], in a form that keeps its digits. */
export function fadingBer(effectiveEbN0: number): number {
  return 0.5 / (1 + effectiveEbN0 + Math.sqrt(effectiveEbN0 * (1 + effectiveEbN0)));
}

/** Q(x), the chance that a standard normal value exceeds x: by its series near 0, by Laplace's fraction beyond. */
export function gaussianTail(x: number): number {
  if (x < 0) return 1 - gaussianTail(-x);
  const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  if (x < 2.5) {
    let series = 1;
    for (let odd = 81; odd > 1; odd -= 2) series = 1 + (series * x * x) / odd;
    return 0.5 - density * x * series;
  }
  let fraction = x;
  for (let depth = 80; depth > 0; depth--) fraction = x + depth / fraction;
  return density / fraction;
}
