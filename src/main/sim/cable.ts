import type { SimulatedOptions } from './satellite';

/** Numbers in [0, 1) that a seed fixes: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  const mix = (value: number): number => {
    value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
    return value ^ (value >>> 16);
  };
  let state = mix(seed);
  return () => (mix((state = (state + 0x9e3779b9) | 0)) >>> 0) / 2 ** 32;
}

type Carry = (bytes: Uint8Array) => Uint8Array;

/** The link's cable, which can be noisy or pulled out. */
export class Cable {
  isPlugged = true;
  readonly isNoisy: boolean;
  readonly toSatellite: Carry;
  readonly fromSatellite: Carry;

  constructor({ chance, seed }: SimulatedOptions['lineErrors'] = { chance: 0, seed: 0 }) {
    this.isNoisy = chance > 0;
    // Each way has its own noise, which then does not depend on how the two interleave.
    this.toSatellite = this.wire(chance, seededRandom(2 * seed));
    this.fromSatellite = this.wire(chance, seededRandom(2 * seed + 1));
  }

  private wire(chance: number, random: () => number): Carry {
    const damage = (byte: number): number[] => {
      if (random() >= chance) return [byte];
      const flipped = byte ^ (1 << Math.floor(8 * random()));
      return [[flipped], [], [byte, byte]][Math.floor(3 * random())];
    };
    return (bytes) => {
      if (!this.isPlugged) return new Uint8Array();
      return chance === 0 ? bytes : Uint8Array.from([...bytes].flatMap(damage));
    };
  }
}
