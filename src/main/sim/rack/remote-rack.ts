import type { DeviceView, Picture } from '../../../shared/devices';
import { Emitter, type Unsubscribe } from '../../../shared/emitter';
import type { Command, RackReport } from '../messages';
import { deviceKinds } from './catalog';
import type { FittedDevice, Locate } from './device';
import type { Rack } from './rack';

/** A satellite's devices from the central processor's thread, wherever they are simulated. */
export class RemoteRack {
  private readonly sound = new Emitter<Int16Array>();
  private readonly awaited = new Map<number, (value: unknown) => void>();
  private nextId = 0;

  /** `send` says whether the satellite is still on. */
  constructor(
    private readonly fitted: FittedDevice[],
    private readonly locate: Locate,
    private readonly send: (command: Command) => boolean,
  ) {}

  /**
   * Reads the devices' files for a new program, and gives what to tell the user of them. A bad one
   * is a `UserError`, and nothing starts.
   */
  begin(): string[] {
    const loaded = this.fitted.map(({ type, settings }) =>
      deviceKinds().get(type)!.load?.(settings, this.locate),
    );
    this.tell('begin', loaded);
    return this.fitted.flatMap(
      ({ type, settings }, index) =>
        deviceKinds().get(type)!.remark?.(settings, loaded[index]) ?? [],
    );
  }

  end(): void {
    this.tell('end');
  }

  /** When this settles, listeners have heard all the sound up to the look. */
  look(): Promise<DeviceView[]> {
    return this.ask('look');
  }

  picture(name: string, seen?: number): Promise<Picture | undefined> {
    return this.ask('picture', name, seen);
  }

  listen(listener: (samples: Int16Array) => void): Unsubscribe {
    const unsubscribe = this.sound.on(listener);
    this.tell('listen', true);
    return () => {
      unsubscribe();
      this.tell('listen', this.sound.hasListeners);
    };
  }

  receive(report: RackReport): void {
    if (report.type === 'sound') return this.sound.emit(report.samples);
    this.awaited.get(report.id)?.(report.value);
    this.awaited.delete(report.id);
  }

  private tell<Name extends keyof Rack>(name: Name, ...parameters: Parameters<Rack[Name]>): void {
    this.send({ type: 'device', name, parameters });
  }

  private ask<Name extends keyof Rack>(
    name: Name,
    ...parameters: Parameters<Rack[Name]>
  ): Promise<ReturnType<Rack[Name]>> {
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      this.awaited.set(id, resolve as (value: unknown) => void);
      if (this.send({ type: 'device', id, name, parameters })) return;
      this.awaited.delete(id);
      reject(new Error('The satellite has been switched off.'));
    });
  }
}
