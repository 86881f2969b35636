import { SAMPLE_RATE } from '../../../../shared/devices';
import { lab } from '../../../app/lab';
import { Preference } from '../../../app/preferences';
import { PINNED, workspace } from '../../../app/workspace.svelte';

/** Sound is held for this long before it plays, so that a late piece leaves no gap. */
const CUSHION_SECONDS = 0.15;
/** A satellite that outruns the clock is heard in snatches, and never further behind than this. */
const MOST_QUEUED_SECONDS = 1;
/** After this much silence the sound card is let go. */
const IDLE_MS = 2000;
const FULL_SCALE = 32768;

interface Setting {
  volume: number;
  isMuted: boolean;
}

/** A satellite's own window starts muted, since the main one plays too. */
const saved = new Preference<Setting>(PINNED ? 'satellite sound' : 'sound');

/** Plays the shown satellite's synthesizer, whether or not the Sound panel is in sight. */
class Speaker {
  setting = $state.raw<Setting>({ volume: 0.8, isMuted: PINNED !== undefined });
  /** The analyser comes before the volume control, so muting does not flatten the scopes. */
  analyser = $state.raw<AnalyserNode>();
  isPlaying = $state(false);
  /** Sound has come, but a browser plays none until its page has been clicked. */
  needsClick = $state(false);
  private gain?: GainNode;
  private queuedUntil = 0;
  private idleTimer?: ReturnType<typeof setTimeout>;

  private readonly source = $derived.by(() => {
    const { name, entry, connection } = workspace.satellite ?? {};
    return entry?.devices?.length && connection ? `${connection} ${name}` : undefined;
  });

  start(): void {
    this.setting = saved.get() ?? this.setting;
    $effect.root(() => {
      $effect(() => {
        const satellite = this.source?.split(' ')[1];
        if (satellite) return lab.watch('sound', { satellite }, (bytes) => this.play(bytes));
      });
    });
  }

  change(changes: Partial<Setting>): void {
    saved.set((this.setting = { ...this.setting, ...changes }));
    this.gain?.gain.setTargetAtTime(this.level, 0, 0.02);
  }

  private get level(): number {
    return this.setting.isMuted ? 0 : this.setting.volume ** 2;
  }

  private open(): AnalyserNode {
    // At the synthesizer's own rate, the pieces join with no seam.
    const context = new AudioContext({ sampleRate: SAMPLE_RATE, latencyHint: 'playback' });
    const analyser = new AnalyserNode(context, { fftSize: 4096, smoothingTimeConstant: 0.6 });
    this.gain = new GainNode(context, { gain: this.level });
    analyser.connect(this.gain).connect(context.destination);
    return analyser;
  }

  private play(bytes: Uint8Array): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.fallSilent(), IDLE_MS);
    this.needsClick = !navigator.userActivation.hasBeenActive;
    if (this.needsClick) return;
    const analyser = (this.analyser ??= this.open());
    const context = analyser.context as AudioContext;
    if (!this.isPlaying) void context.resume();
    this.isPlaying = true;

    const now = context.currentTime;
    if (this.queuedUntil > now + MOST_QUEUED_SECONDS) return;
    if (this.queuedUntil <= now) {
      this.queuedUntil = Math.ceil((now + CUSHION_SECONDS) * SAMPLE_RATE) / SAMPLE_RATE;
    }
    const samples = Float32Array.from(new Int16Array(bytes.buffer), (each) => each / FULL_SCALE);
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
    buffer.copyToChannel(samples, 0);
    const piece = new AudioBufferSourceNode(context, { buffer });
    piece.connect(analyser);
    piece.start(this.queuedUntil);
    this.queuedUntil += buffer.duration;
  }

  private fallSilent(): void {
    this.isPlaying = this.needsClick = false;
    void (this.analyser?.context as AudioContext | undefined)?.suspend();
  }
}

export const speaker = new Speaker();
