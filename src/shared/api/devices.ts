import { z } from 'zod';
import type { DeviceView, Picture } from '../devices';
import { path, satellite, takes } from './define';

export interface PlotSeries {
  name: string;
  /** Thinned to what a chart can show, with every peak kept. */
  x: number[];
  y: number[];
  latest: number;
}

export interface Plot {
  /** The project's CSV files, the newest first. */
  files: string[];
  /** The one that is drawn. */
  path?: string;
  rows: number;
  xName: string;
  series: PlotSeries[];
  problem?: string;
  /** The files or columns that were left out, if there were too many. */
  shortfall?: string;
}

export const DEVICE_METHODS = {
  /** The simulated devices, once. By its answer, the `sound` feed has sent all earlier sound. */
  'devices.look': takes({ satellite }).gives<DeviceView[]>(),
};

export const DEVICE_FEEDS = {
  /** The simulated devices' registers and readings, as they change. */
  devices: takes({ satellite }).gives<DeviceView[]>(),
  /** Each new frame of a display device. */
  picture: takes({ satellite, device: z.string().max(64) }).gives<Picture>(),
  /** The synthesizer's 16-bit samples, low byte first. A watcher that falls behind loses some, unless `whole`. */
  sound: takes({ satellite, whole: z.boolean().optional() }).gives<Uint8Array>(),
  /** A CSV file as it grows; without `path`, whichever is newest. */
  plot: takes({ path: path.optional() }).gives<Plot>(),
};
