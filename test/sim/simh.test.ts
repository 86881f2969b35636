import { afterAll, describe, expect, it } from 'vitest';
import { findPeer, requirePeer } from '../support/peers';
import { compareWithSimh } from './simh-comparison';
import { CONFIGURATIONS } from './simh-state';

const isThorough = import.meta.env.MODE === 'thorough';
const simh = isThorough ? requirePeer('pdp11') : findPeer('pdp11');
const [batches, cases] = isThorough ? [20, 5000] : [1, 600];
const seeds = Array.from({ length: batches }, (_, index) => index + 1);

describe.skipIf(!simh).each(CONFIGURATIONS)(
  '$model beside SIMH, memory management $mapped',
  ({ model, mapped }) => {
    const totals = { agreed: 0 };
    afterAll(() => void (isThorough && console.log(model, mapped ? 'mapped' : '', totals)));

    it.each(seeds)(`agrees on ${cases} random instructions from seed %i`, (seed) => {
      const { mismatches, leftOut } = compareWithSimh(simh, { model, mapped, seed, cases });
      expect(mismatches.slice(0, 3)).toEqual([]);
      expect(Object.values(leftOut).reduce((sum, count) => sum + count, 0)).toBeLessThan(cases / 4);
      for (const [what, count] of Object.entries({ agreed: cases, ...leftOut })) {
        totals[what] = (totals[what] ?? 0) + count;
      }
    });
  },
);
