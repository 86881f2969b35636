import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, onTestFinished } from 'vitest';
import { startSps } from './command';

/** The client's own way to start an adapter cannot pass `dap` after the script. */
export class Editor extends DebugClient {
  constructor(cwd: string) {
    super('', '', 'sps');
    const { child } = startSps(cwd, ['dap']);
    this.defaultTimeout = 50_000;
    this.connect(child.stdout, child.stdin);
    onTestFinished(() => void child.stdin.end());
  }

  /** Gives the frames at the stop that follows a request. */
  async after(request: Promise<unknown>, reason: string) {
    const [{ body }] = await Promise.all([
      this.waitForEvent('stopped', this.defaultTimeout),
      request,
    ]);
    expect(body.reason).toBe(reason);
    return (await this.stackTraceRequest({ threadId: body.threadId })).body.stackFrames;
  }

  async listed(variablesReference: number) {
    return (await this.variablesRequest({ variablesReference })).body.variables;
  }

  async launched(settings: object) {
    await this.initializeRequest();
    await Promise.all([
      this.waitForEvent('initialized', this.defaultTimeout),
      this.launchRequest(settings),
    ]);
  }
}
