/** Where things lie on the console's two faces, in the units of their drawings. */

export const BITS = Array.from({ length: 16 }, (_, index) => 15 - index);
export const PITCH = 28;

interface Row {
  top: number;
  height: number;
}

export interface Geometry {
  width: number;
  height: number;
  bitX(bit: number): number;
  keyX(index: number): number;
  keyPitch: number;
  addressY: number;
  dataY: number;
  switches: Row;
  keys: Row;
}

export const FULL: Geometry = {
  width: 760,
  height: 272,
  bitX: (bit) => 48 + (15 - bit) * PITCH,
  keyX: (index) => 517 + index * 38,
  keyPitch: 38,
  addressY: 98,
  dataY: 150,
  switches: { top: 199, height: 46 },
  keys: { top: 199, height: 46 },
};

/** With the keys under the switches, which so get nearly all of the width. */
export const COMPACT: Geometry = {
  width: 486,
  height: 134,
  bitX: (bit) => 46 + (15 - bit) * PITCH,
  keyX: (index) => 205 + index * 50,
  keyPitch: 50,
  addressY: 15,
  dataY: 35,
  switches: { top: 63, height: 32 },
  keys: { top: 100, height: 28 },
};

/** In pixels. With narrower switches than these, the full face gives way to the compact one. */
const NARROWEST_SWITCH = 18;

export function geometryFor(width: number, height: number): Geometry {
  const scale = Math.min(width / FULL.width, height / FULL.height);
  return scale * PITCH >= NARROWEST_SWITCH ? FULL : COMPACT;
}

/** The switch that is nearest to `x`. */
export function bitAt({ bitX }: Geometry, x: number): number {
  return Math.max(0, Math.min(15, Math.round((bitX(0) - x) / PITCH)));
}

export type Hue = 'magenta' | 'purple';

/** The colours change with each octal digit. */
export function hueOf(bit: number): Hue {
  return Math.floor(bit / 3) % 2 === 0 ? 'magenta' : 'purple';
}

export function octalGroups({ bitX }: Geometry): { x: number; width: number; hue: Hue }[] {
  return [15, 12, 9, 6, 3, 0].map((lowest) => {
    const highest = Math.min(lowest + 2, 15);
    return {
      x: bitX(highest) - PITCH / 2,
      width: (highest - lowest + 1) * PITCH,
      hue: hueOf(lowest),
    };
  });
}
