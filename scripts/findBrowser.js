/** Finds the browser for the end-to-end tests. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];

function usualPlaces() {
  const { PATH = '', PROGRAMFILES, 'PROGRAMFILES(X86)': olderPrograms } = process.env;
  return [
    ...NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...[PROGRAMFILES, olderPrograms]
      .filter(Boolean)
      .flatMap((folder) => [
        join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe'),
        join(folder, 'Microsoft', 'Edge', 'Application', 'msedge.exe'),
      ]),
  ];
}

/**
 * The browser that `WITHY_BROWSER` names, or else an installed Chromium, Chrome or Edge, or else Playwright's own.
 * @returns {string | undefined}
 */
export function findBrowser() {
  const found = process.env.WITHY_BROWSER || usualPlaces().find(existsSync);
  if (found) return found;
  const playwrights = createRequire(import.meta.url)('@playwright/test').chromium.executablePath();
  return existsSync(playwrights) ? playwrights : undefined;
}
