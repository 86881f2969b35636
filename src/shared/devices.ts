/** What the devices of a simulated satellite show to the outside. */

/** All sound is one channel of 16-bit samples at this rate. */
export const SAMPLE_RATE = 30_000;

export interface DeviceView {
  type: string;
  name: string;
  title: string;
  csr?: number;
  vector?: number;
  /** The device's present readings, by their labels. */
  readings: Record<string, string>;
  hasPicture: boolean;
  hasSound: boolean;
}

export interface Picture {
  /** Changes whenever the picture does. */
  frame: number;
  width: number;
  height: number;
  /** A byte for each pixel, row by row from the top: an index into `palette`. */
  pixels: Uint8Array;
  /** Each colour as 0xRRGGBB. */
  palette: number[];
  /** Rows of characters, all of one length, which cover the picture. */
  text: string[];
}
