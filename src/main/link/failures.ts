import { UserError } from '../../shared/errors';

/** The link has been given up. `heard` tells a noisy line from a silent one. */
export class LinkFailure extends UserError {
  constructor(readonly heard: boolean) {
    super(
      heard
        ? 'the line is too noisy: nothing gets through whole. Check the cable, or lower the baud rate.'
        : 'the satellite does not answer. Check the line, and restart its communication package.',
    );
  }
}

export class SatelliteRestarted extends UserError {
  constructor() {
    super('the satellite restarted, or its communication package was overwritten. Run again.');
  }
}
