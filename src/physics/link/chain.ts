import { seededRandom } from "../../domain/random.js";
import { BURST_BITS, DATA_BIT_INDICES, randomBurst } from "./burst.js";
import { type HarmonicNoise, harmonicNoise, type ImpulsiveNoise, impulsiveNoise, whiteNoise } from "./disturbance.js";
import { type Baseband, modulateGmsk, SAMPLES_PER_BIT } from "./gmsk.js";
import { demodulateGmsk } from "./viterbi.js";

export interface GmskLink {
  seed: number;
  /** GSM's differential precoding. Without it, each wrong decision spoils two bits. Default: true. */
  precoding?: boolean;
  /** Gives each burst its own Rayleigh amplitude, with a mean power of 1. Default: false. */
  fading?: boolean;
  harmonic?: HarmonicNoise;
  impulsive?: ImpulsiveNoise;
}

/** The noise on a link. White noise is always present; `all` adds both harmonic and impulsive noise. */
export type NoiseKind = "white" | "harmonic" | "impulsive" | "all";

/** One burst, with each disturbance kept apart, so that every kind and level of noise meets the same bits and draws. */
export interface Transmission {
  bits: Uint8Array;
  sent: Baseband;
  gain: number;
  white: Baseband;
  harmonic?: Baseband;
  impulsive?: Baseband;
}

export interface ErrorCount {
  noise: NoiseKind;
  ebN0Db: number;
  bits: number;
  errors: number;
  /** The sum over bursts of the square of their errors, which says how much errors cluster. */
  squaredErrors: number;
}

const SAMPLES = BURST_BITS * SAMPLES_PER_BIT;
const STREAMS = 4;

export function noiseKindsOf({ harmonic, impulsive }: GmskLink): NoiseKind[] {
  const kinds: (NoiseKind | undefined)[] = [
    "white",
    harmonic && "harmonic",
    impulsive && "impulsive",
    harmonic && impulsive && "all",
  ];
  return kinds.filter((kind) => kind !== undefined);
}

/**
 * A source of bursts. Each is sent at `startS` on the mains' clock; by default at a random point of its cycle, since
 * the mains is not locked to the frames. Each kind of draw has its own stream, so adding one changes no other.
 */
export function transmitter({
  seed,
  precoding = true,
  fading,
  harmonic,
  impulsive,
}: GmskLink): (startS?: number) => Transmission {
  const [data, fades, mains, sparks] = Array.from({ length: STREAMS }, (_, stream) =>
    seededRandom(seed * STREAMS + stream),
  );
  return (startS) => {
    const bits = randomBurst(data);
    const sent = modulateGmsk(precoding ? bits : undoPrecoding(bits));
    return {
      bits,
      sent,
      gain: fading ? Math.sqrt(-Math.log(1 - fades.uniform())) : 1,
      white: whiteNoise(SAMPLES, data),
      harmonic: harmonic && harmonicNoise(harmonic, sent, startS ?? mains.uniform() / harmonic.mainsHz),
      impulsive: impulsive && impulsiveNoise(impulsive, SAMPLES, sparks),
    };
  };
}

/** The bits whose changes are the given ones, so that the modulator's precoding gives those back. */
function undoPrecoding(bits: Uint8Array): Uint8Array {
  let running = 1;
  return bits.map((bit) => (running ^= bit));
}

export function receive(
  burst: Transmission,
  noise: NoiseKind,
  ebN0Db: number,
  signal: Baseband = new Float64Array(2 * SAMPLES),
): Baseband {
  const { sent, gain, white } = burst;
  const whiteScale = 10 ** (-ebN0Db / 20);
  for (let at = 0; at < signal.length; at++) signal[at] = gain * sent[at] + whiteScale * white[at];
  for (const kind of ["harmonic", "impulsive"] as const) {
    const added = burst[kind];
    if (added && (noise === kind || noise === "all"))
      for (let at = 0; at < signal.length; at++) signal[at] += added[at];
  }
  return signal;
}

/** Counts the errors in at least `bits` data bits, for each kind of noise that the link has and each Eb/N0. */
export function simulateLink(link: GmskLink, ebN0Db: readonly number[], bits: number): ErrorCount[] {
  const bursts = Math.ceil(bits / DATA_BIT_INDICES.length);
  const counts = noiseKindsOf(link).flatMap((noise) =>
    ebN0Db.map((level) => ({
      noise,
      ebN0Db: level,
      bits: bursts * DATA_BIT_INDICES.length,
      errors: 0,
      squaredErrors: 0,
    })),
  );
  const send = transmitter(link);
  const signal = new Float64Array(2 * SAMPLES);
  for (let frame = 0; frame < bursts; frame++) {
    const burst = send();
    for (const count of counts) {
      const heard = demodulateGmsk(receive(burst, count.noise, count.ebN0Db, signal));
      let errors = 0;
      for (const index of DATA_BIT_INDICES)
        errors += burst.bits[index] ^ heard[index] ^ (link.precoding === false ? heard[index - 1] : 0);
      count.errors += errors;
      count.squaredErrors += errors ** 2;
    }
  }
  return counts;
}

/** A 95 % interval for the BER: Wilson's, with the bits discounted by how much the errors cluster in bursts. */
export function berInterval({ bits, errors, squaredErrors }: ErrorCount): [number, number] {
  const ber = errors / bits;
  const bursts = bits / DATA_BIT_INDICES.length;
  const clustering = (squaredErrors - errors ** 2 / bursts) / (errors * (1 - ber));
  const shift = (1.96 ** 2 * (clustering > 1 ? clustering : 1)) / bits;
  const reach = Math.sqrt(shift * ber * (1 - ber) + shift ** 2 / 4);
  const high = (ber + shift / 2 + reach) / (1 + shift);
  // The product of the two ends is known, and gives the lower one without cancellation.
  return [ber ** 2 / (1 + shift) / high, high];
}
