import Question from '../ui/Question.svelte';
import { dialogs } from './dialogs.svelte';
import { notices } from './notices.svelte';

/** Has the lab write in the project, but asks first if that would replace the user's `obstacles`. */
export async function exportOrAsk(
  obstacles: string[],
  write: (replace: boolean) => Promise<string[]>,
): Promise<void> {
  async function writeAndTell(replace: boolean): Promise<void> {
    const written = await write(replace);
    notices.tell(`Wrote ${written.join(' and ')} in the project folder.`);
  }
  if (obstacles.length === 0) return writeAndTell(false);
  dialogs.open(Question, {
    title: `Replace your ${obstacles.join(' and ')}?`,
    text: 'The export needs that name in the project folder. To keep your file, cancel and rename it.',
    action: 'Replace',
    answer: () => writeAndTell(true),
  });
}
