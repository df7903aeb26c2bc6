import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { extname, join, normalize } from 'node:path';

const MEDIA_TYPES: Record<string, string | undefined> = {
  '': 'text/html; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.txt': 'text/plain; charset=utf-8',
  '.csv': 'text/csv',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.xml': 'application/xml',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

export function mediaTypeOf(path: string): string {
  return MEDIA_TYPES[extname(path)] ?? 'application/octet-stream';
}

/** Sends the file at a URL's path, if `folder` has one, and tells whether it did. */
export function sendFile(response: ServerResponse, folder: string, path: string): boolean {
  // Normalizing from the root leaves no `..` that could lead out of the folder.
  const file = join(folder, normalize(`/${path}`), /(^|\/)$/.test(path) ? 'index.html' : '');
  let size: number;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return false;
    size = stats.size;
  } catch {
    return false;
  }
  response.writeHead(200, { 'Content-Type': mediaTypeOf(file), 'Content-Length': size });
  createReadStream(file)
    .on('error', () => response.destroy())
    .pipe(response);
  return true;
}
