import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { openLine } from '../../src/main/link/drivers/open-line';
import { sps } from '../support/command';
import { eventually } from '../support/lab';
import { findPeer } from '../support/peers';
import { scratchFolder } from '../support/scratch';

const [IAC, DONT, DO, WONT, WILL, SB, BRK, SE] = [255, 254, 253, 252, 251, 250, 243, 240];
const BINARY = [IAC, DO, 0, IAC, WILL, 0];
const RFC_2217 = [...BINARY, IAC, DO, 44];
const comPort = (...bytes: number[]) => [IAC, SB, 44, ...bytes, IAC, SE];

/** A telnet server that says `greeting`, and acknowledges each RFC 2217 command as `answer` has it. */
async function server(greeting: number[], answer = (_: number, value: number[]) => value) {
  const heard: number[] = [];
  const listener = createServer((socket) => {
    socket.on('error', () => {}).write(Uint8Array.from(greeting));
    socket.on('data', (bytes: Buffer) => {
      heard.push(...bytes);
      for (const [, command] of bytes.toString('latin1').matchAll(/\xff\xfa,(.+?)\xff\xf0/gs)) {
        const [code, ...value] = Buffer.from(command, 'latin1');
        socket.write(Uint8Array.from(comPort(code + 100, ...answer(code, value))));
      }
    });
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');
  return { heard, address: `telnet://127.0.0.1:${(listener.address() as AddressInfo).port}` };
}

async function opened(address: string, baud?: number) {
  const line = await openLine(address, baud);
  onTestFinished(() => line.close());
  return line;
}

test('RFC 2217 sets the rate, 8N1 and no flow control, and sends BREAK', async () => {
  const { address, heard } = await server(RFC_2217);
  const line = await opened(address, 0xff00);
  const settings = [
    [1, 0, 0, 255, 255, 0],
    [2, 8],
    [3, 1],
    [4, 1],
    [5, 1],
  ];
  expect(heard.splice(0).slice(9)).toEqual(settings.flatMap((each) => comPort(...each)));
  await line.sendBreak();
  expect(heard).toEqual([...comPort(5, 5), ...comPort(5, 6)]);
});

const stuckAt2400 = (code: number, value: number[]) => (code === 1 ? [0, 0, 9, 96] : value);

test("with no --baud, the server's rate is kept and learnt", async () => {
  const { address, heard } = await server(RFC_2217, stuckAt2400);
  expect((await opened(address)).bytesPerSecond).toBe(240);
  expect(heard.slice(9, 19)).toEqual(comPort(1, 0, 0, 0, 0));
});

test('plain telnet has a BREAK, and no rate to set', async () => {
  const { address, heard } = await server([...BINARY, IAC, DONT, 44]);
  const line = await opened(address, 1200);
  expect(line.setBaud).toBeUndefined();
  await line.sendBreak();
  await eventually(() => expect(heard.slice(9)).toEqual([IAC, BRK]));
});

test.each([
  ["refuses telnet's binary mode", [IAC, DONT, 0, IAC, WILL, 0], undefined],
  ["refuses telnet's binary mode", [IAC, WONT, 0], undefined],
  ['keeps its port at 2400 baud', RFC_2217, stuckAt2400],
  ['will not set its port to 8 data bits', RFC_2217, (code, value) => (code === 2 ? [7] : value)],
])('a server that %s is named', async (words, greeting, answer) => {
  await expect(openLine((await server(greeting, answer)).address, 9600)).rejects.toThrow(words);
});

const [socat, ser2net] = [findPeer('socat'), findPeer('ser2net')];

describe.skipIf(!socat || !ser2net || process.platform !== 'linux')('ser2net', () => {
  function start(program: string, args: string[]) {
    const child = spawn(program, args, { stdio: 'ignore' });
    onTestFinished(() => void child.kill());
  }

  async function freePort() {
    const listener = createServer().listen(0, '127.0.0.1');
    await once(listener, 'listening');
    const { port } = listener.address() as AddressInfo;
    await once(listener.close(), 'close');
    return port;
  }

  test('takes a rate, says when it is busy, and carries a program', async () => {
    const cwd = scratchFolder({ 'a.c': 'int main(void) { return 7; }' });
    const [device, config, port] = [join(cwd, 'tty'), join(cwd, 'ser2net.yaml'), await freePort()];
    const satellite = await serveSatellite({ memoryWords: 4096 }, 0);
    onTestFinished(() => satellite.close());
    start(socat, [`pty,raw,echo=0,link=${device}`, `tcp:127.0.0.1:${satellite.port},nodelay`]);
    await eventually(() => expect(existsSync(device)).toBe(true));
    writeFileSync(
      config,
      `connection: &sp\n  accepter: telnet(rfc2217),tcp,127.0.0.1,${port}\n` +
        `  connector: serialdev(nouucplock),${device},1200n81,local,xonxoff\n`,
    );
    start(ser2net, ['-n', '-c', config, '-P', join(cwd, 'pid')]);

    const address = `telnet://127.0.0.1:${port}`;
    const line = await eventually(() => opened(address));
    const settings = () => execFileSync('stty', ['-a', '-F', device], { encoding: 'utf8' });
    expect(line.bytesPerSecond).toBe(120);
    await line.setBaud(38400);
    expect(settings()).toMatch(/speed 38400 baud[^]* -ixon/);
    expect((await sps(cwd, ['doctor', '--sp', address])).stdout).toContain('is busy');
    await line.close();
    expect(await sps(cwd, ['run', '--sp', address, '--baud', '19200', 'a.c'])).toMatchObject({
      status: 7,
    });
  });
});
