import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { PACKAGE_ROOT } from '../host/installation';

const RENDERER = join(PACKAGE_ROOT, 'out', 'renderer');
const ASSET = /^\/assets\/\w[\w.-]*$/;

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    // xterm.js and CodeMirror write style elements.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export function respond(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  extension = '.txt',
): void {
  const type = MEDIA_TYPES[extension] ?? 'application/octet-stream';
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body);
}

/** Serves the built renderer, and nothing else on the disk. */
export async function servePage(
  path: string,
  secret: string,
  response: ServerResponse,
): Promise<void> {
  const file = path === '/' ? 'index.html' : ASSET.exec(path)?.[0];
  const content = file && (await readFile(join(RENDERER, file)).catch(() => undefined));
  if (!content) return respond(response, 404, 'There is no such page.');
  if (path !== '/') return respond(response, 200, content, extname(file));
  const page = content.toString().replaceAll('"./assets/', `"/${secret}/assets/`);
  respond(response, 200, page, '.html');
}
