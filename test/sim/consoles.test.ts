import { describe, expect, onTestFinished, test } from 'vitest';
import { simulate } from '../../src/main/lab/satellite/connect';
import type { SatelliteSpec } from '../../src/main/lab/satellite/spec';
import { Dialogue } from '../../src/main/link/dialogue';

/** `type` presses each key when the console is quiet, and gives all that it printed. */
async function consoleOf(spec: SatelliteSpec) {
  const { line } = await simulate({ speed: 'period', virtualTime: true, ...spec });
  onTestFinished(() => line.close());
  const dialogue = new Dialogue(line);
  await dialogue.untilQuiet();
  async function type(keys: string) {
    let printed = '';
    for (const key of keys) {
      dialogue.send([key.charCodeAt(0)]);
      await dialogue.untilQuiet();
      printed += dialogue.text;
    }
    return printed;
  }
  return { greeting: dialogue.text, type, dialogue };
}

/** The cases are the examples of the LSI-11 PDP-11/03 Processor Handbook. */
describe('console ODT', () => {
  const odt = () => consoleOf({ model: 'lsi-11', boot: 'odt', memoryWords: 4096 });

  test.each([
    ['a slash opens the last place again', '1000/12525\r', '/', '/ 012525 '],
    ['only six digits count', '1000/15126421\r', '/', '/ 126421 '],
    ['a return closes', '1000/', '\r', '\r\n@'],
    ['a line feed opens the next word', '1002/5252\r1000/', '\n', '\n\r001002/ 005252 '],
    ['an up arrow opens the one before', '776/10101\r1000/', '^', '^\r\n000776/ 010101 '],
    ['an at sign follows a pointer', '200/137\r1000/200', '@', '@\r\n000200/ 000137 '],
    ['a back arrow follows an offset', '1202/2525\r1000/200', '_', '_\r\n001202/ 002525 '],
    ['a register has two names', 'R3/12345\r', '$3/', '$3/ 012345 '],
    ['the T bit cannot be set', 'RS/220\r', '$S/', '$S/ 000200 '],
    ['a rubout takes back a digit', '100/123457\x7f6\r', '100/', '100/ 123456 '],
    ['a rubout leaves register mode', '4/77\rR2\x7f', '4/', '4/ 000077 '],
    ['a wrong key is refused', '', 'X', 'X?\r\n@'],
    ['so is a return with nothing open', '', '\r', '\r?\r\n@'],
    ['and memory that is not there', '', '20000/', '20000/?\r\n@'],
    ['G starts, and a halt comes back', '1000/240\n0\r1000;', 'G', 'G\r\n001004\r\n@'],
    ['P proceeds', '1000/0\n0\r1000G', 'P', 'P\r\n001004\r\n@'],
  ])('%s', async (_, before, keys, printed) => {
    const { type } = await odt();
    await type(before);
    expect(await type(keys)).toBe(printed);
  });

  test('keys that come while it prints are lost', async () => {
    const { dialogue, greeting, type } = await odt();
    expect(greeting).toMatch(/^\r\n[0-7]{6}\r\n@$/);
    dialogue.send(Buffer.from('1000/123456\r'));
    await dialogue.untilQuiet();
    expect(await type('\r1000/')).not.toContain('123456');
  });
});

/** The answers are those of DEC's ROM, 23-248F1, with no boot ROM beside it. */
test('the M9312 console emulator answers as the real one does', async () => {
  const { type } = await consoleOf({ model: '11/40', boot: 'm9312' });
  const prompt = `\n${'\r'.repeat(13)}@`;
  for (const [keys, answer = ''] of [
    ['L 1000\r'],
    ['D 123\r'],
    ['D 7654321\r'],
    ['L 1000\r'],
    ['E ', '001000 000123 '],
    ['E ', '001002 054321 '],
    ['D 5\r'],
    ['E ', '001002 000005 '],
    ['D 18'],
    ['E ', '001002 000005 '],
    ['L 2000\r'],
    ['XX', `${prompt.slice(0, -1)}002000 173000 165212 002000 `],
  ]) {
    expect(await type(keys)).toBe(keys + answer + prompt);
  }
});
