/** Who has the line of a served satellite. */
import { once } from 'node:events';
import { connect as dial, createServer, type AddressInfo, type Socket } from 'node:net';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { examineLine } from '../../src/main/cp/targets/pdp11/doctor/examine-line';
import { connect } from '../../src/main/lab/satellite/connect';
import { serveSatellite } from '../../src/main/lab/satellite/serve';
import { openLine } from '../../src/main/link/drivers/open-line';
import { eventually } from '../support/lab';
import { openSession } from '../support/satellite';
import { recordKeeper } from './records';

const keeper = await recordKeeper(2);
afterAll(keeper.remove);

async function served() {
  const clock = { now: 0 };
  const satellite = await serveSatellite({ memoryWords: 4096 }, 0, undefined, () => clock.now);
  onTestFinished(() => satellite.close());
  const news: string[] = [];
  satellite.news.on((item) => news.push(item));
  return { clock, news, port: satellite.port, address: `tcp://127.0.0.1:${satellite.port}` };
}

test('a second client is told that the satellite is busy, and the first is unharmed', async () => {
  const { address } = await served();
  const first = await openSession({ address });
  const doctors = await openLine(address);
  onTestFinished(() => doctors.close());
  const busy = /the satellite at tcp:.* is busy/;
  await Promise.all([
    expect(connect({ address })).rejects.toThrow(busy),
    expect(examineLine(doctors)).rejects.toThrow(busy),
    expect(keeper.run(first)).resolves.toEqual(keeper.expected),
  ]);
});

test('a client that has long been silent gives way', async () => {
  const { address, clock, port, news } = await served();
  const dead = dial(port, '127.0.0.1').resume();
  const dropped = once(dead, 'close');
  await eventually(() => expect(news).toHaveLength(1));
  clock.now += 21_000;
  expect(await keeper.run(await openSession({ address }))).toEqual(keeper.expected);
  await dropped;
});

test('a client goes on after a drop that the server has not seen, when it gives up the old one', async () => {
  const { clock, port, news } = await served();
  const pairs: [Socket, Socket][] = [];
  const relay = createServer({ noDelay: true }, (near) => {
    const far = dial({ port, host: '127.0.0.1', noDelay: true });
    near.pipe(far, { end: false }).pipe(near);
    pairs.push([near.on('error', () => {}), far.on('error', () => {})]);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void (relay.close(), pairs.flat().forEach((socket) => socket.destroy())));
  await once(relay, 'listening');
  const address = `tcp://127.0.0.1:${(relay.address() as AddressInfo).port}`;
  const session = await openSession({ address });
  pairs[0][0].destroy();
  const result = keeper.run(session);
  await eventually(() => expect(news.at(-1)).toContain('turned away'));
  clock.now += 60_000;
  expect(await result).toEqual(keeper.expected);
});
