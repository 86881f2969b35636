/** The server's routes and messages are spelled out here, since src/shared may change with it. */
import { on, once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { startSps } from '../support/command';
import { scratchFolder } from '../support/scratch';

const PROJECT_CHANGED = 4000;

async function serve(folder: string): Promise<URL> {
  const { child, result } = startSps(folder, ['.', '--no-open', '--port', '0']);
  onTestFinished(async () => void (child.kill(), await result));
  const [url] = await once(createInterface(child.stdout), 'line');
  return new URL(url);
}

async function connect({ host, searchParams }: URL) {
  const socket = new WebSocket(`ws://${host}/lab?token=${searchParams.get('token')}`);
  const messages = on(socket, 'message');
  await once(socket, 'open');
  const closed = new Promise((resolve) => socket.on('close', resolve));
  let id = 0;
  const send = (message: object) => socket.send(JSON.stringify(message));
  const reply = async () => JSON.parse((await messages.next()).value[0]);
  const call = (name: string, params: object) => send({ type: 'call', id: ++id, name, params });
  return { send, reply, call, closed };
}

test('the server has its page, its assets and its socket where version 1 had them', async () => {
  const url = await serve(scratchFolder({ 'a.c': 'int a;' }));
  expect(url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+$/);
  const token = url.searchParams.get('token');
  const page = await (await fetch(url)).text();
  expect(await (await fetch(new URL(`/${token}/`, url))).text()).toBe(page);
  const [script] = new RegExp(`/${token}/assets/[\\w.-]+\\.js`).exec(page)!;
  expect((await fetch(new URL(script, url))).headers.get('content-type')).toMatch(/javascript/);

  const { send, reply, call } = await connect(url);
  const place = { satellite: 'sp1', address: 0o10000 };
  call('memory.write', { ...place, bytes: { $bytes: 'AQID' } });
  expect(await reply()).toMatchObject({ type: 'result', id: 1 });
  call('memory.read', { ...place, count: 3 });
  expect(await reply()).toMatchObject({ type: 'result', id: 2, value: { $bytes: 'AQID' } });
  call('memory.read', { ...place, count: -1 });
  expect(await reply()).toMatchObject({
    type: 'error',
    id: 3,
    message: expect.stringContaining('count'),
    exitStatus: 2,
  });

  send({
    type: 'watch',
    id: 10,
    name: 'memory',
    params: { ...place, count: 2, disassemble: false },
  });
  expect(await reply()).toMatchObject({
    type: 'value',
    id: 10,
    value: { bytes: { $bytes: 'AQI=' } },
  });
  call('memory.write', { ...place, bytes: { $bytes: 'AwQ=' } });
  expect(await reply()).toMatchObject({ type: 'result', id: 4 });
  send({ type: 'taken', id: 10 });
  expect(await reply()).toMatchObject({
    type: 'value',
    id: 10,
    value: { bytes: { $bytes: 'AwQ=' } },
  });

  // The id of a feed is free again only once it has stopped.
  send({ type: 'unwatch', id: 10 });
  send({ type: 'watch', id: 10, name: 'lab', params: {} });
  expect(await reply()).toMatchObject({ id: 10, value: { satellites: [{ name: 'sp1' }] } });
});

test('it moves to a project that is opened or created, and sends its clients there', async () => {
  const folder = scratchFolder({ 'first.c': '', 'other/second.c': '' });
  const url = await serve(folder);
  async function filesAfter(name: string, params: object): Promise<string[]> {
    const before = await connect(url);
    before.call(name, params);
    expect(await before.closed).toBe(PROJECT_CHANGED);
    const after = await connect(url);
    after.call('files.all', {});
    return (await after.reply()).value;
  }

  expect(await filesAfter('lab.open', { folder: 'other' })).toEqual(['second.c']);
  const fresh = join(folder, 'fresh');
  expect(await filesAfter('lab.createProject', { example: 'sieve', folder: fresh })).toContain(
    'sieve.c',
  );
  expect(existsSync(join(fresh, 'sieve.c'))).toBe(true);
});
