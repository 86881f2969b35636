import { readdirSync, readFileSync } from 'node:fs';
import { resourcePath } from '../../src/main/host/installation';

/** An example's sources, without what running it in place has left there. */
export function exampleFiles(example: string): Record<string, string> {
  const names = readdirSync(resourcePath('examples', example));
  return Object.fromEntries(
    names
      .filter((name) => /\.(c|h|txt|json)$/.test(name))
      .map((name) => [name, readFileSync(resourcePath('examples', example, name), 'utf8')]),
  );
}
