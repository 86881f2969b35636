import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from './fixtures';

/** The code of all the tests, without its comments. The stored lists of names are not code. */
export function testSources(): string {
  const folder = join(REPOSITORY, 'test');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n')
    .replace(/^\s*(\/\/|\/?\*).*/gm, '');
}
