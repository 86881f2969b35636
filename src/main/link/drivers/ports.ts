import { existsSync, readdirSync } from 'node:fs';
import type { SerialPortSummary } from '../../../shared/api';

/** Linux's USB adapters and built-in ports, for a system without udev. */
const LIKELY_PORT = /^tty(USB|ACM|AMA|S)\d+$/;

/** This computer's serial ports. It opens none of them. */
export async function listPorts(): Promise<SerialPortSummary[]> {
  try {
    const { SerialPort } = await import('serialport');
    const ports = await SerialPort.list();
    return ports.map(({ path, manufacturer }) => ({ path, description: manufacturer ?? '' }));
  } catch {
    const names = existsSync('/dev') ? readdirSync('/dev') : [];
    return names
      .filter((name) => LIKELY_PORT.test(name))
      .map((name) => ({ path: `/dev/${name}`, description: '' }));
  }
}
