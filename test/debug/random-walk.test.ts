import { expect, test } from 'vitest';
import { seededRandom } from '../../src/main/sim/cable';
import type { Motion } from '../../src/shared/api';
import { debug, lineOf, programText } from './support';

const SOURCE = programText('mail.c');
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const FORWARDS: Motion[] = ['next', 'next', 'step', 'step', 'stepi', 'nexti', 'continue'];
const TURNS = 40;
const MOVES = import.meta.env.MODE === 'thorough' ? 600 : 150;
const SEEDS = import.meta.env.MODE === 'thorough' ? [1, 2, 3, 4, 5, 6, 7, 8] : [1];

/**
 * A stop in a task's own code is named by its place and the turn that the task counts, with no help
 * from the history. The rest of the state, other tasks' and the clock's too, must follow from that.
 */
async function look({ snapshot }) {
  const { frames } = await snapshot.backtrace();
  const task = frames.find(({ name }) => ['producer', 'consumer', 'napper'].includes(name));
  const isNamed =
    task &&
    frames.every(
      (frame) => frame.level > task.level || (!frame.isLibrary && !frame.wasInterrupted),
    );
  const turn =
    isNamed && (await snapshot.evaluate('turn', { level: task.level }).catch(() => undefined));
  // On a `for` line the count changes, so one pc can have the same count twice.
  if (!turn || SOURCE.split('\n')[task.source.line - 1].includes('for (')) return undefined;
  const name = `${frames.slice(0, task.level + 1).map(({ pc }) => pc)} ${turn.value}`;
  const [shared] = (await snapshot.variables('globals', {}, 500)).filter(
    (each) => each.name === 'shared',
  );
  const state = {
    registers: (await snapshot.variables('registers')).map(({ value }) => value),
    locals: (await snapshot.variables('locals')).map(({ value }) => value),
    threads: await snapshot.threads.all(),
    shared: shared.value,
  };
  return { name, state };
}

test.each(
  SEEDS.flatMap((seed) => [
    { seed, model: '11/45', link: 'dma', speed: 'full' },
    { seed, model: 'lsi-11', link: 'dl11', speed: 'period' },
    { seed, model: '11/20', link: 'dl11', speed: 'full' },
  ]),
)(
  'walk $seed on an $model, forwards and back, meets each state as it was first seen',
  async ({ seed, ...spec }) => {
    const random = seededRandom(seed);
    const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
    const { engine, say } = await debug(SOURCE, { spec, files: { letters: LETTERS } });
    const lines = ['produce', 'consume'].map((mark) => `break ${lineOf(SOURCE, mark)}`);
    let printed = await say(...lines, 'run');
    const seen = new Map<string, { state: object; isLive: boolean }>();
    let meetings = 0;

    for (let moves = 0, run = 0, isBack = true; moves < MOVES; moves++, run--) {
      if (run === 0) [isBack, run] = [!isBack, 1 + Math.floor(random() * (isBack ? 9 : 6))];
      const motion = isBack ? `reverse-${pick([...FORWARDS, 'finish'])}` : pick(FORWARDS);
      const calls = engine.process!.systemCalls;
      printed += `\n${await say(motion)}`;
      if (engine.status !== 'stopped') break;
      if (engine.isInPast) expect(engine.process!.systemCalls).toBe(calls);
      const sight = await look(engine);
      const first = sight && seen.get(sight.name);
      if (first)
        expect(sight.state, `${motion} to ${sight.name}, after:\n${printed.slice(-900)}`).toEqual(
          first.state,
        );
      else if (sight) seen.set(sight.name, { state: sight.state, isLive: !engine.isInPast });
      if (first?.isLive) meetings++;
    }
    expect(meetings).toBeGreaterThan(MOVES / 10);

    if (engine.status === 'stopped') printed += await say('delete', 'continue');
    // Ten times 0 + 1 + 3 + 6, with each line written just once.
    expect(printed).toMatch(/exit status 100/);
    expect(printed.match(/<\d+>/g)).toEqual(
      Array.from({ length: TURNS }, (_, turn) => `<${turn}>`),
    );
  },
);
