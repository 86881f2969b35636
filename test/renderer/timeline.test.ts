import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { countOf } from '../../src/renderer/panels/tasks/summary';
import { TimelineCache } from '../../src/renderer/panels/tasks/timeline/cache';
import { detailsAt, stepFrom } from '../../src/renderer/panels/tasks/timeline/details';
import { touching, type Range } from '../../src/renderer/panels/tasks/timeline/range';
import { Scene } from '../../src/renderer/panels/tasks/timeline/scene';
import { axisTicks, durationText } from '../../src/renderer/panels/tasks/timeline/times';
import * as viewports from '../../src/renderer/panels/tasks/timeline/viewport';
import type { TaskSpan, TaskTimeline, TaskView } from '../../src/shared/api';

const task = (id: number): TaskView => ({ id, name: `t${id}`, state: 'ready', isIdle: id === 0 });
const span = (task: number, state: TaskSpan['state'], from: number, to: number): TaskSpan => ({
  task,
  state,
  from,
  to,
});
const timelineOf = (parts: Partial<TaskTimeline>): TaskTimeline => ({
  ...{ from: 0, to: 10, resolution: 1, tasks: [], spans: [], moments: [], gaps: [] },
  ...parts,
});

/** At each whole second, task 1 and then task 2 run briefly. Task 3 waits throughout. */
function labAt(now: number, { from, to }: Range, tasks = [1, 2, 3]): TaskTimeline {
  const seconds = Array.from({ length: Math.floor(now) + 1 }, (_, second) => second);
  const spans = seconds.flatMap((at) =>
    [1, 2].flatMap((id) => [
      span(id, 'running', at, at),
      span(id, 'sleeping', at, Math.min(now, at + 1)),
    ]),
  );
  return timelineOf({
    to: now,
    tasks: tasks.map(task),
    spans: [...spans, span(3, 'waiting', 0, now)].filter(
      (each) => each.to >= from && each.from <= to && tasks.includes(each.task),
    ),
  });
}

/** Does as the panel does, and gives what it asked for. */
function refresh(cache: TimelineCache, now: number, wanted: Range, tasks?: number[]): Range[] {
  const news = cache.news(wanted);
  const asked = news ? [news] : [];
  const answer = labAt(now, news ?? { from: Infinity, to: Infinity }, tasks);
  if (news) cache.take(news, answer);
  cache.noteBounds(answer);
  for (let piece; (piece = cache.missing(wanted)); asked.push(piece)) {
    cache.take(piece, labAt(now, piece, tasks));
  }
  cache.trim(wanted);
  return asked;
}

describe("the window's copy of the timeline", () => {
  it('has each span in sight once, however the user moves', () => {
    const move = fc.record({ later: fc.nat(200), back: fc.nat(600), width: fc.nat(200) });
    fc.assert(
      fc.property(fc.array(move, { maxLength: 8 }), (moves) => {
        const cache = new TimelineCache();
        let now = 0;
        for (const { later, back, width } of moves) {
          now += later / 4;
          const to = Math.max(0, now - back / 4);
          const wanted = { from: to - width / 4, to };
          refresh(cache, now, wanted);
          // A span that was open when it was fetched need only reach the edge.
          const shown = (spans: TaskSpan[]) =>
            spans.map((it) => ({ ...it, to: Math.min(it.to, to) }));
          const { spans } = labAt(now, wanted);
          for (const id of [1, 2, 3]) {
            expect(shown(touching(cache.laneOf(id).spans, wanted))).toEqual(
              shown(spans.filter((each) => each.task === id)),
            );
          }
          expect(touching(cache.turns, wanted)).toEqual(
            spans.filter((it) => it.state === 'running'),
          );
        }
      }),
      { numRuns: 40 },
    );
  });

  it('asks only for what is new or in sight, and lets go of the rest', () => {
    const cache = new TimelineCache();
    expect(refresh(cache, 100, { from: 95, to: 100 })).toEqual([{ from: 95, to: 100 }]);
    expect(refresh(cache, 101, { from: 96, to: 101 })).toEqual([{ from: 99.9, to: 110 }]);
    expect(refresh(cache, 102, { from: 96, to: 98 })).toEqual([]);
    for (let now = 103; now < 300; now += 5) refresh(cache, now, { from: now - 5, to: now });
    expect(cache.turns[0].from).toBeGreaterThan(200);
  });

  it('stops asking if another run has begun meanwhile', () => {
    const cache = new TimelineCache();
    const wanted = { from: 95, to: 100 };
    cache.noteBounds(labAt(100, wanted));
    cache.take(wanted, labAt(1, wanted));
    expect(cache.missing(wanted)).toBeUndefined();
  });

  it('gets the past of a task whose row was read late', () => {
    const cache = new TimelineCache();
    refresh(cache, 4, { from: 0, to: 5 }, [1]);
    refresh(cache, 5, { from: 0, to: 5 }, [1, 2]);
    expect(cache.laneOf(2).spans[0]).toEqual(span(2, 'running', 0, 0));
  });
});

describe('a scene', () => {
  const timeline = timelineOf({
    resolution: 6,
    to: 60,
    spans: [
      span(1, 'running', 6, 6),
      { ...span(1, 'waiting', 6, 60), waitsFor: 'mutex m' },
      span(2, 'ready', 0, 6),
      span(2, 'running', 6, 6),
      span(3, 'running', 6, 18),
    ],
    moments: [{ kind: 'mark', at: 12, task: 3, text: 'half 1' }],
    gaps: [{ from: 30, to: 36 }],
  });
  const cache = new TimelineCache();
  cache.noteBounds(timeline);
  cache.take(timeline, timeline);
  const sight = { range: cache.kept, width: 600, height: 100, scrollTop: 0 };
  const scene = new Scene(cache, { ...sight, tasks: [1, 2, 3].map(task) });
  const said = (lane: number, time: number) =>
    detailsAt(scene, { lane, time }).map(({ what, when }) => `${what}; ${when}`);

  it('gives the turns of one tick a place each, in their order', () => {
    const places = (lane: number | 'Processor') => scene.barsOf(lane).map((it) => [it.from, it.to]);
    expect(places('Processor').join(' ')).toBe('6,7 7,8 8,18');
    expect(places(1).join(' ')).toBe('6,7 7,60');
    expect(places(2).join(' ')).toBe('0,7 7,8');
  });

  it('tells the true times of what is pointed at', () => {
    expect(said(2, 7.5)).toEqual(['t2: running; <6 s from 6.000 s, turn 2 of 3 at that time']);
    expect(said(1, 20)).toEqual(['t1: waiting for mutex m; 54 s so far from 6.000 s']);
    expect(said(3, 12.2)).toContain('Mark: half 1; at 12.000 s, in t3');
    expect(said(3, 33)).toEqual([expect.stringMatching(/^Not recorded.*6 s from 30.000 s/)]);
    expect(scene.fixedLanes).toEqual(['Processor', 'Marks']);
    expect(stepFrom(scene, { lane: 3, time: 0 }, 1)).toBe(12);
  });

  it('draws only the lanes in sight', () => {
    const tasks = Array.from({ length: 100 }, (_, id) => task(id));
    const scrolled = new Scene(cache, { ...sight, tasks, scrollTop: 1010 });
    expect(scrolled.tasksInSight().map(({ id }) => id)).toEqual([50, 51, 52]);
    expect(scrolled.laneAt(scrolled.topOf(51))).toBe(51);
  });
});

it('the view follows the present until it is panned, and zooms about the pointer', () => {
  const kept = { from: 100, to: 400, resolution: 1 };
  const following = { seconds: 40 };
  expect(viewports.rangeOf(following, kept)).toEqual({ from: 360, to: 400 });
  expect(viewports.zoomed(following, kept, 0.5, 0)).toEqual({ seconds: 20 });
  expect(viewports.panned(following, kept, 1)).toEqual(following);
  const held = viewports.panned(following, kept, -1);
  expect(viewports.rangeOf(held, { ...kept, to: 500 })).toEqual({ from: 320, to: 360 });
  expect(viewports.zoomed(held, kept, 0.5, 0.25)).toEqual({ seconds: 20, end: 345 });
  expect(viewports.zoomed(held, kept, 1000)).toEqual({ seconds: 300, end: 400 });
  expect(viewports.zoomed(held, kept, 0).seconds).toBe(2);
  expect(viewports.panned(held, kept, -Infinity).end).toBe(140);
});

it('times are written as people read them', () => {
  const labels = (from: number, to: number) => axisTicks({ from, to }, 4).map(({ text }) => text);
  expect(labels(59.7, 60.3)).toEqual(['59.8 s', '1:00.0', '1:00.2']);
  expect(labels(0, 200)).toEqual(['0 s', '1:00', '2:00', '3:00']);
  expect([0, 0.05, 1.234, 150].map((seconds) => durationText(seconds, 1 / 60))).toEqual([
    '<17 ms',
    '50 ms',
    '1.23 s',
    '2.5 min',
  ]);
});

it('a part of the table is not counted as the whole', () => {
  const tasks = Array.from({ length: 8 }, (_, id) => task(id));
  expect(countOf({ status: 'live', tasks, rows: { read: 8, total: 101 } })).toBe('7 of 100 read');
  expect(countOf({ status: 'live', tasks, rows: { read: 8, total: 8 } })).toBe('7 tasks');
});
