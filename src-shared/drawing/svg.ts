/** Writes pictures as SVG. */
import { BASELINE, DASHES, type Mark, type PathMark, type Picture } from './picture.ts';

/** Makes text safe between tags and in quoted attributes. XML has no way to write most control characters. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, ' ').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const short = (value: number): number => Math.round(100 * value) / 100;

/** An area of no extent is left out: the PDF library would draw it as a dot, and then fill the others opaquely. */
const pathData = ({ lines, fill }: PathMark): string =>
  lines
    .map((line) => line.map(([x, y]) => `${short(x)} ${short(y)}`))
    .filter((points) => !fill || points.some((point) => point !== points[0]))
    .map((points) => `M${points.join('L')}${fill ? 'Z' : ''}`)
    .join('');

function element(mark: Mark): string {
  if (mark.kind === 'path') {
    const { stroke = 'none', fill = 'none', width = 1 } = mark;
    const dashes = mark.dashed ? ` stroke-dasharray="${DASHES.join(' ')}"` : '';
    const opacity = mark.opacity === undefined ? '' : ` fill-opacity="${mark.opacity}"`;
    const style = `fill="${fill}"${opacity} stroke="${stroke}" stroke-width="${short(width)}"${dashes}`;
    return mark.lines.length > 0 ? `<path d="${pathData(mark)}" ${style}/>` : '';
  }
  const { text, at, size, colour, anchor = 'start', turn = 0 } = mark;
  const place = `transform="translate(${short(at[0])} ${short(at[1])}) rotate(${short(turn)})" y="${short(BASELINE * size)}"`;
  const style = `font-size="${short(size)}" fill="${colour}" text-anchor="${anchor}"${mark.bold ? ' font-weight="bold"' : ''}`;
  return `<text ${place} ${style}>${escapeMarkup(text)}</text>`;
}

/** Without a `fontFamily`, it takes that of the page around it. */
export function toSvg({ width, height, marks }: Picture, fontFamily?: string): string {
  const frame = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  const font = fontFamily ? ` font-family="${fontFamily}"` : '';
  const body = `<g${font} stroke-linecap="round" stroke-linejoin="round">${marks.map(element).join('')}</g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>${body}</svg>`;
}
