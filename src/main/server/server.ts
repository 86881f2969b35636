import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { PROJECT_CHANGED, SECRET_PARAMETER, SOCKET_PATH } from '../../shared/api/wire';
import { messageOf, UserError } from '../../shared/errors';
import { Lab, type LabHost } from '../lab/lab';
import { rememberProject } from '../lab/project/projects';
import { serveConnection } from './connection';
import { judge, LOOPBACK, newSecret } from './guard';
import { respond, servePage } from './pages';

const MAX_MESSAGE_BYTES = 32 << 20;

export interface ServerOptions extends Pick<LabHost, 'chooseFolder'> {
  port?: number;
}

export interface Workstation {
  /** The page, with its secret. */
  readonly url: string;
  /** The lab of the project that is open now. */
  readonly lab: Lab;
  close(): Promise<void>;
}

async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const busy = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const reason = busy ? 'another program is using it' : messageOf(error);
    throw new UserError(`cannot serve on port ${port}: ${reason}. Choose another with --port.`);
  }
  return (server.address() as AddressInfo).port;
}

/** Opens the lab in `folder` and serves its window on loopback, by default on any free port. */
export async function serveWorkstation(
  folder: string,
  { port = 0, chooseFolder }: ServerOptions = {},
): Promise<Workstation> {
  const secret = newSecret();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const server = createServer();
  const host = `${LOOPBACK}:${await listen(server, port)}`;
  const query = `?${SECRET_PARAMETER}=${secret}`;

  function openLab(project: string): Lab {
    const opened = new Lab(project, {
      address: `ws://${host}${SOCKET_PATH}${query}`,
      chooseFolder,
    });
    rememberProject(opened.folder);
    opened.leaving.on((next) => {
      lab = openLab(next);
      for (const socket of sockets.clients) socket.close(PROJECT_CHANGED);
      void opened.close();
    });
    return opened;
  }

  let lab: Lab;
  try {
    lab = openLab(folder);
  } catch (error) {
    server.close();
    throw error;
  }

  server.on('request', (request, response) => {
    const verdict = judge(request, secret);
    if ('refusal' in verdict) respond(response, 403, verdict.refusal);
    else void servePage(verdict.path, secret, response);
  });
  server.on('upgrade', (request, socket, head) => {
    const verdict = judge(request, secret);
    if ('path' in verdict && verdict.path === SOCKET_PATH) {
      sockets.handleUpgrade(request, socket, head, (client) => serveConnection(client, lab));
    } else {
      socket.on('error', () => socket.destroy());
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
    }
  });

  return {
    url: `http://${host}/${query}`,
    get lab() {
      return lab;
    },
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
      await lab.close();
    },
  };
}
