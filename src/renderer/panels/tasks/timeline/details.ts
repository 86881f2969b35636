/** What is said of a place in the timeline. */
import type { Moment } from './cache';
import { touching, widened } from './range';
import type { Bar, LaneId, Scene } from './scene';
import { durationText, timeText } from './times';

/** The pointer need only come this near to something thin. */
const REACH_PIXELS = 4;
const MOST_MOMENTS = 4;
const MOMENT_NAMES = { 'wake-up': 'Woken by', interrupt: 'Interrupt:', mark: 'Mark:' };

export interface Place {
  lane: LaneId;
  time: number;
}

export interface Detail {
  what: string;
  when: string;
}

const nameOf = ({ sight }: Scene, task: number): string =>
  sight.tasks.find(({ id }) => id === task)?.name ?? 'A task that is not in the table';

const timeIn = ({ cache }: Scene, time: number): string =>
  timeText(time, cache.kept.resolution < 0.001 ? 5 : 3);

function ofBar(scene: Scene, bar: Bar): Detail {
  const { task, state, waitsFor, from, to } = bar.actual ?? bar;
  const { kept } = scene.cache;
  const { place = 1, of = 1 } = bar.order ?? {};
  const length = durationText(to - from, kept.resolution) + (to >= kept.to ? ' so far' : '');
  return {
    what: `${nameOf(scene, task)}: ${state}${waitsFor ? ` for ${waitsFor}` : ''}`,
    when: `${length} from ${timeIn(scene, from)}${of > 1 ? `, turn ${place} of ${of} at that time` : ''}`,
  };
}

function ofMoment(scene: Scene, { kind, text, at, task }: Moment): Detail {
  const within = kind !== 'wake-up' && task !== undefined ? `, in ${nameOf(scene, task)}` : '';
  return { what: `${MOMENT_NAMES[kind]} ${text}`, when: `at ${timeIn(scene, at)}${within}` };
}

export function detailsAt(scene: Scene, { lane, time }: Place): Detail[] {
  const spot = { from: time, to: time };
  const near = widened(spot, REACH_PIXELS / scene.pixelsPerSecond);
  const distance = ({ from, to }: Bar | Moment): number => Math.max(0, from - time, time - to);
  const nearest = <Item extends Bar | Moment>(items: Item[]): Item[] =>
    touching(items, near).sort((a, b) => distance(a) - distance(b));

  // A turn too thin to point at comes before the wait that surrounds it.
  const bars = nearest(scene.barsOf(lane));
  const isThin = ({ from, to }: Bar): boolean => to - from < near.to - near.from;
  const bar =
    bars.find((each) => each.state === 'running' && (isThin(each) || distance(each) === 0)) ??
    bars.find((each) => distance(each) === 0);
  const moments = nearest(scene.momentsOf(lane));
  const more = moments.length - MOST_MOMENTS;
  return [
    ...touching(scene.gaps(), widened(spot, 1 / scene.pixelsPerSecond))
      .slice(0, 1)
      .map(({ from, to }) => ({
        what: 'Not recorded: records were dropped, or nobody watched',
        when: `${durationText(to - from, scene.cache.kept.resolution)} from ${timeIn(scene, from)}`,
      })),
    ...(bar ? [ofBar(scene, bar)] : []),
    ...moments.slice(0, MOST_MOMENTS).map((moment) => ofMoment(scene, moment)),
    ...(more > 0 ? [{ what: `and ${more} more`, when: 'Zoom in to tell them apart.' }] : []),
  ];
}

/** The time of the lane's next or previous span or moment, among those that are in sight. */
export function stepFrom(scene: Scene, { lane, time }: Place, step: 1 | -1): number | undefined {
  const { from, to } = scene.sight.range;
  const times = [
    ...scene.barsOf(lane).map((bar) => (Math.max(bar.from, from) + Math.min(bar.to, to)) / 2),
    ...scene.momentsOf(lane).map(({ at }) => at),
  ]
    .filter((each) => each >= from && each <= to)
    .sort((a, b) => step * (a - b));
  return times.find((each) => step * (each - time) > 0);
}
