import { UserError } from '../../shared/errors';
import { LONGEST_ROUND_TRIP_MS } from './round-trip';

/** The link has been given up. */
export class LinkFailure extends UserError {
  static noise(): LinkFailure {
    return new LinkFailure(
      'the line is too noisy: too little gets through whole. Check the cable and the baud rate, ' +
        'or lower the rate.',
    );
  }

  static silence(waitedMs: number): LinkFailure {
    return new LinkFailure(
      `the satellite does not answer: nothing came in ${Math.round(waitedMs / 1000)} seconds. ` +
        'Check the line, and restart its communication package.',
    );
  }

  static delay(roundTripMs: number): LinkFailure {
    return new LinkFailure(
      `the line's delay is too long: an answer takes ${(roundTripMs / 1000).toFixed(1)} seconds, ` +
        `and the limit is ${LONGEST_ROUND_TRIP_MS / 1000}. Run SPS nearer to the satellite.`,
    );
  }
}

export class SatelliteRestarted extends UserError {
  constructor() {
    super('the satellite restarted, or its communication package was overwritten. Run again.');
  }
}
