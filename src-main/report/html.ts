/** Writes a report as one HTML file that runs no script and fetches nothing. */
import { LIGHT } from '../../src-shared/drawing/palette.ts';
import { escapeMarkup, toSvg } from '../../src-shared/drawing/svg.ts';
import {
  HALF_WIDTH,
  TONES,
  type Illustration,
  type Part,
  type ReportDocument,
  type Table,
} from './document.ts';

const toneRules = Object.entries<{ colour: string; fill?: string }>(TONES).map(
  ([tone, { colour, fill }]) =>
    `.${tone} { color: ${colour}; ${fill ? `background: ${fill}; padding: 0.5em 0.8em;` : ''} }`,
);

const STYLE = `
body { max-width: 56em; margin: 2.5em auto; padding: 0 1.5em; background: white; color: ${LIGHT.ink};
  font: 14px/1.45 Roboto, system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin-bottom: 0.1em; }
h2 { margin-top: 2em; border-bottom: 1px solid ${LIGHT.faint}; }
h2, h3, caption { break-after: avoid; }
p, td { white-space: pre-line; overflow-wrap: anywhere; }
table { margin: 1.2em 0; border-collapse: collapse; }
caption { padding-bottom: 0.3em; font-weight: bold; text-align: left; }
th, td { padding: 0.2em 0.8em; border-bottom: 1px solid ${LIGHT.grid}; text-align: left; vertical-align: top; }
th { background: #f3f5f7; font-weight: 600; }
th, .number, td:first-child { overflow-wrap: normal; }
.number { text-align: right; }
.pictures { display: flex; gap: 1em; }
figure { flex: 1; margin: 1em 0; break-inside: avoid; }
figcaption { color: ${LIGHT.muted}; }
svg { width: 100%; height: auto; }
.half { max-width: 50%; }
.plate { page: plate; }
${toneRules.join('\n')}
@page { size: A4; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 9px sans-serif; } }
@page plate { size: A4 landscape; }
@media print { body { max-width: none; margin: 0; font-size: 9pt; } .plate svg { max-height: 150mm; } }`;

const tag = (name: string, text: string, className?: string): string =>
  `<${name}${className ? ` class="${className}"` : ''}>${escapeMarkup(text)}</${name}>`;

function table({ title, headings, numeric = [], rows }: Table): string {
  const row = (name: string, cells: string[]): string =>
    `<tr>${cells.map((text, i) => tag(name, text, numeric[i] ? 'number' : undefined)).join('')}</tr>`;
  const caption = title ? tag('caption', title) : '';
  const head = headings ? `<thead>${row('th', headings)}</thead>` : '';
  return `<table>${caption}${head}<tbody>\n${rows.map((cells) => row('td', cells)).join('\n')}\n</tbody></table>`;
}

const figure = ({ picture, caption }: Illustration): string =>
  `<figure${picture.width <= HALF_WIDTH ? ' class="half"' : ''}>${toSvg(picture)}${tag('figcaption', caption)}</figure>`;

function element(part: Part): string {
  switch (part.kind) {
    case 'heading':
      return tag(`h${part.level + 1}`, part.text);
    case 'paragraph':
      return tag('p', part.text, part.tone);
    case 'table':
      return table(part);
    case 'pictures':
      return `<div class="pictures">${part.illustrations.map(figure).join('')}</div>`;
    case 'plate':
      return `<section class="plate">${tag('h3', part.title)}${figure(part)}</section>`;
  }
}

export function writeHtml({ title, imprint, parts }: ReportDocument): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${tag('title', title)}
<style>${STYLE}</style>
</head>
<body>
${tag('h1', title)}
${tag('p', imprint, 'note')}
${parts.map(element).join('\n')}
</body>
</html>
`;
}
