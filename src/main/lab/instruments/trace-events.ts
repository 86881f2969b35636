/**
 * A timeline in the JSON form of the Trace Event format, which Perfetto and Chrome read. The program
 * is a process and each task a thread, under three more: who ran, interrupts, and the gaps.
 */
import type { TaskTimeline } from '../../../shared/api';

const PID = 1;
const TRACKS = { Processor: 1, Interrupts: 2, 'Not recorded': 3 };
const FIRST_TASK_TRACK = 10;

interface TraceEvent {
  /** Metadata, a complete slice, or an instant. Chrome's Performance panel ignores the newer `i`. */
  ph: 'M' | 'X' | 'I';
  name: string;
  tid: number;
  cat?: string;
  ts?: number;
  dur?: number;
  /** An instant's scope: its thread. */
  s?: 't';
  args?: Record<string, string | number>;
}

const microseconds = (seconds: number): number => Math.round(seconds * 1e6);

/** Both ends are rounded, so that neighbours meet and never overlap. */
function slice(tid: number, name: string, cat: string, from: number, to: number): TraceEvent {
  const ts = microseconds(from);
  return { ph: 'X', name, cat, tid, ts, dur: microseconds(to) - ts };
}

function track(tid: number, name: string): TraceEvent[] {
  return [
    { ph: 'M', name: 'thread_name', tid, args: { name } },
    { ph: 'M', name: 'thread_sort_index', tid, args: { sort_index: tid } },
  ];
}

export function traceEventsOf(timeline: TaskTimeline, program: string): string {
  const { spans, moments, gaps, resolution } = timeline;
  const tasks = new Map(
    timeline.tasks.map(({ id, name }, index) => [id, { name, tid: FIRST_TASK_TRACK + index }]),
  );
  const taskOf = (id: number): { name: string; tid: number } => {
    // A task may have run before its row was read.
    if (!tasks.has(id)) tasks.set(id, { name: `task ${id}`, tid: FIRST_TASK_TRACK + tasks.size });
    return tasks.get(id)!;
  };

  const timed: TraceEvent[] = [];
  for (const { task, state, from, to, waitsFor } of spans) {
    const { tid, name } = taskOf(task);
    timed.push(slice(tid, waitsFor ? `${state} for ${waitsFor}` : state, state, from, to));
    if (state === 'running') timed.push(slice(TRACKS.Processor, name, state, from, to));
  }
  for (const { kind, at, task, text } of moments) {
    const owner = task === undefined ? undefined : taskOf(task);
    const tid = kind === 'interrupt' ? TRACKS.Interrupts : (owner?.tid ?? TRACKS.Processor);
    const name = kind === 'wake-up' ? `woken by ${text}` : text;
    const args = owner && { task: owner.name };
    timed.push({ ph: 'I', s: 't', name, cat: kind, tid, ts: microseconds(at), args });
  }
  for (const { from, to } of gaps) {
    timed.push(slice(TRACKS['Not recorded'], 'not recorded', 'gap', from, to));
  }

  const events: TraceEvent[] = [
    { ph: 'M', name: 'process_name', tid: 0, args: { name: program } },
    ...Object.entries(TRACKS).flatMap(([name, tid]) => track(tid, name)),
    ...[...tasks.values()].flatMap(({ name, tid }) => track(tid, name)),
    ...timed.sort((a, b) => a.ts! - b.ts!),
  ];
  const otherData = JSON.stringify({ writer: 'SPS', resolutionSeconds: resolution });
  const lines = events.map((event) => JSON.stringify({ pid: PID, ts: 0, ...event }));
  return `{"otherData":${otherData},"displayTimeUnit":"ms","traceEvents":[\n${lines.join(',\n')}\n]}\n`;
}
