/** The built window, as both hosts serve it. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { accessing, extensionOf } from '../files.ts';

const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
  png: 'image/png',
  woff: 'font/woff',
  woff2: 'font/woff2',
  ttf: 'font/ttf',
};

export interface WindowFile {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** Blueprint and the canvas libraries set styles inline. Scripts come only from the build. */
const contentPolicy = (connect: string): string =>
  [
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    `connect-src ${connect}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

/**
 * Every file by the path of its address. They are read once, so no address ever becomes a path on disk.
 * `connect` is the one address that the page may connect to.
 */
export function readWindowFiles(folder: string, connect = "'none'"): Map<string, WindowFile> {
  const files = new Map<string, WindowFile>();
  const entries = accessing('read', folder, () =>
    readdirSync(folder, { recursive: true, withFileTypes: true }),
  );
  for (const entry of entries.filter((candidate) => candidate.isFile())) {
    const path = join(entry.parentPath, entry.name);
    const address = `/${relative(folder, path).replaceAll(sep, '/')}`;
    files.set(address === '/index.html' ? '/' : encodeURI(address), {
      body: readFileSync(path),
      headers: {
        'Content-Type': TYPES[extensionOf(path)] ?? 'application/octet-stream',
        'Content-Security-Policy': contentPolicy(connect),
        'X-Content-Type-Options': 'nosniff',
        'Referrer-Policy': 'no-referrer',
        'Cross-Origin-Resource-Policy': 'same-origin',
        'Cache-Control': 'no-store',
      },
    });
  }
  return files;
}
