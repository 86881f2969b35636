import { lab } from '../../app/lab';
import { report, sentenceOf } from '../../app/notices.svelte';
import { debugging } from './debugging.svelte';

/** The last expression that the user has had evaluated once. Unlike a watch, it may call and read devices. */
class Evaluation {
  latest = $state.raw<{ expression: string; value?: string; problem?: string }>();

  start(): void {
    debugging.moved.on(() => (this.latest = undefined));
  }

  async ask(expression: string): Promise<void> {
    this.latest = { expression };
    try {
      const { value } = await lab.call('debug.evaluate', { ...debugging.scope, expression });
      this.latest = { expression, value };
    } catch (error) {
      // If the call has ended the program, the panel is no longer there to say so.
      if (debugging.isActive) this.latest = { expression, problem: sentenceOf(error) };
      else report(error);
    }
  }
}

export const evaluation = new Evaluation();
