/**
 * The commands and links of the README and of `docs/`.
 *
 * Every `withy` command in an `sh` block is checked against the command line's own grammar. It is also run if its
 * first file is under `resources/`, or was made by a command above it on its page. So commands on the reader's own
 * files, the window and `verify` are not run. Nor is one whose comment says that it "takes" time.
 */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import type { Command } from 'commander';
import GithubSlugger from 'github-slugger';
import { marked, type Token } from 'marked';
import { parseArgsStringToArgv } from 'string-argv';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ensureBuilt } from '../../scripts/builtParts.js';
import { program } from '../../src-main/cli/program.ts';
import { ROOT } from '../../src-main/installation.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((n) => `docs/${n}`),
].filter((name) => name.endsWith('.md'));
const WITHY = /^(?:(?:npx )?withy|node bin\/withy\.js|npm start --)(?: |$)/;
const SCRIPTS = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).scripts;

const pages = new Map<string, Token[]>();

function tokensOf(page: string, ...types: string[]) {
  if (!pages.has(page)) {
    const all = [];
    marked.walkTokens(marked.lexer(readFileSync(join(ROOT, page), 'utf8')), (token) => void all.push(token));
    pages.set(page, all);
  }
  return pages.get(page).filter(({ type }) => types.includes(type));
}

const plain = (token) => token.tokens?.map(plain).join('') ?? token.text;

function anchorsOf(page: string) {
  const slugger = new GithubSlugger();
  return tokensOf(page, 'heading').map((heading) => slugger.slug(plain(heading)));
}

function resolves(page: string, href: string) {
  const [path, anchor] = href.split('#').map(decodeURIComponent);
  const target = path ? relative(ROOT, join(ROOT, dirname(page), path)) : page;
  if (target.startsWith('..') || !existsSync(join(ROOT, target))) return false;
  return anchor === undefined || anchorsOf(target).includes(anchor);
}

const linesOf = (page: string): string[] =>
  tokensOf(page, 'code')
    .filter(({ lang }) => lang === 'sh')
    .flatMap(({ text }) => text.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.trim());

/** Without the comment, and without where the output goes. */
const wordsOf = (line: string) => parseArgsStringToArgv(line.replace(WITHY, '').replace(/(^| )[#>|] .*/, ''));

describe('links', () => {
  test.each(PAGES)('of %s resolve', (page) => {
    const links = tokensOf(page, 'link', 'image').map(({ href }) => href);
    expect(links.filter((href) => !/^\w+:/.test(href) && !resolves(page, href))).toEqual([]);
  });
});

describe('commands', () => {
  let parsed: Command;
  const done = new Set<string>();
  const folder = mkdtempSync(join(tmpdir(), 'withy-manual-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  beforeAll(() => {
    expect(ensureBuilt(['main'])).toBe(true);
    // The real grammar, with actions that only note which command was meant.
    for (const command of [program, ...program.commands])
      command.configureOutput({ writeOut() {}, writeErr() {} }).action(() => void (parsed = command));
  });

  /** The first file of a command that runs without a window. Throws on bad usage. */
  function inputOf(line: string) {
    try {
      program.parse(wordsOf(line), { from: 'user' });
    } catch (error) {
      if (error.exitCode === 0) return undefined;
      throw new Error(`${line}\n${error.message}`, { cause: error });
    }
    if (parsed !== program) return parsed.name() === 'verify' ? undefined : parsed.args[0];
    if (!/^$|^\S+\.(withy|json)$/.test(program.args.join(' '))) throw new Error(`${line}\nNo such command.`);
  }

  test.each([
    'withy run a.json --onyl L',
    'withy report a.json',
    'withy rnu a.json',
    'withy run a --units cgs',
  ])('the check refuses %s', (line) => expect(() => inputOf(line)).toThrow(line));

  test.concurrent.each(PAGES.filter((page) => linesOf(page).length > 0))('of %s work', async (page) => {
    const at = (name = '') => join(folder, page, name);
    cpSync(join(ROOT, 'resources'), at('resources'), { recursive: true });
    const lines = linesOf(page);
    for (const [index, line] of lines.entries()) {
      const script = /^npm (?:run (\S+)|(start|test))/.exec(line);
      if (script) expect(SCRIPTS).toHaveProperty([script[1] ?? script[2]]);
      if (!WITHY.test(line)) continue;
      const words = wordsOf(line);
      const examples = words.filter((word) => word.startsWith('resources/'));
      expect(examples.filter((path) => !existsSync(at(path)))).toEqual([]);
      const input = inputOf(line);
      if (!input || !existsSync(at(input)) || /# .*takes/.test(line)) continue;
      // Several pages print the same command. It runs again only if this page goes on with what it makes.
      const later = lines.slice(index + 1).filter((next) => WITHY.test(next));
      const isNeeded = later.map(inputOf).some((next) => !examples.includes(next) && words.includes(next));
      if (done.has(words.join(' ')) && !isNeeded) continue;
      done.add(words.join(' '));
      await promisify(execFile)(process.execPath, [join(ROOT, 'out', 'main', 'cli.js'), ...words], {
        cwd: at(),
        env: { ...process.env, WITHY_HOME: at('home'), NODE_COMPILE_CACHE: join(folder, 'cache') },
        maxBuffer: 1e8,
        timeout: 100_000,
      });
    }
  });
});
