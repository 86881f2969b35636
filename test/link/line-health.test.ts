import { expect, test, vi } from 'vitest';
import { LineHealth } from '../../src/main/link/line-health';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const TRY_MS = 100;

/** Plays tries for so many seconds: `g` fails with garbage, `s` in silence, and `+` moves a block. */
function lineThatAnswered() {
  let now = 0;
  const health = new LineHealth(() => now);
  health.heard();
  async function play(pattern: string, seconds: number) {
    for (let index = 0; index < (1000 * seconds) / TRY_MS; index++) {
      now += TRY_MS;
      const outcome = pattern[index % pattern.length];
      if (outcome === '+') {
        health.heard();
        health.progressed(51);
      } else {
        await health.failed(outcome === 'g');
      }
    }
  }
  return { health, play, seconds: () => now / 1000 };
}

test('a line that turns hopeless is given up, though a block still gets through now and then', async () => {
  const { play, seconds } = lineThatAnswered();
  await play('g+++', 100);
  await expect(play(`${'gs'.repeat(20)}+`, 100)).rejects.toThrow(/too noisy/);
  expect(seconds()).toBeLessThan(130);
});

test('a poor line, and a burst of noise, are borne', async () => {
  const { health, play } = lineThatAnswered();
  await play('gsgsg+', 300);
  await play('g', 12);
  await play('g++', 60);
  expect(health.down).toBe(false);
});

test('a pulled cable is waited for, also on a noisy line', async () => {
  const { health, play } = lineThatAnswered();
  await play('gsg+', 30);
  await play('s', 600);
  expect(health.down).toBe(true);
  await play('ggg+', 10);
  expect(health.down).toBe(false);
});

test.each([
  ['s', /does not answer/],
  ['gsss', /too noisy/],
])('at a time limit, tries like %s have their own message', async (pattern, message) => {
  const { health, play } = lineThatAnswered();
  health.timeLimitMs = 2000;
  await expect(play(pattern, 3)).rejects.toThrow(message);
});
