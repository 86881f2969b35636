/** The language server in a thread of the workstation, for one window. */
import { parentPort } from 'node:worker_threads';
import { createConnection, PortMessageReader, PortMessageWriter } from 'vscode-languageserver/node';
import { serveLanguages } from './server';

if (parentPort) {
  serveLanguages(
    createConnection(new PortMessageReader(parentPort), new PortMessageWriter(parentPort)),
  );
}
