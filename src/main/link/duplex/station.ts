import { Station } from '../station';

/** A station whose far end may be the duplex package while a program runs. */
export class DuplexStation extends Station {}
