/** A seeded stream of random numbers: the same seed gives the same values on every machine. */
export interface Random {
  /** Draws from [0, 1). */
  uniform(): number;
  /** Draws from the normal distribution with mean 0 and standard deviation 1. */
  normal(): number;
}

/** A Weyl sequence passed through the 32-bit finaliser of MurmurHash3. */
export function seededRandom(seed: number): Random {
  const mix = (input: number): number => {
    let bits = Math.imul(input ^ (input >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  let counter = mix(seed + 1) | 0;
  const uniform = (): number => mix((counter = (counter + 0x9e3779b9) | 0)) / 2 ** 32;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
