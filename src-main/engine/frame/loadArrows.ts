/** The loads that were solved for, factored and summed, as arrows to draw. */
import { toGlobal } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, scale, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { ArrowsBlock } from '../../../src-shared/results/blocks.ts';
import { forceArrows } from '../results/tables.ts';
import { type Bar } from './bar.ts';
import type { Loading, MemberLoad } from './loading.ts';

/** The sum at `x` of the spans that cover the place `within`. */
function intensityAt({ spans }: MemberLoad, x: number, within: number): Vector {
  let sum: Vector = [0, 0, 0];
  for (const { from, to, start, end } of spans) {
    if (within < from || within > to) continue;
    const t = (x - from) / (to - from);
    sum = addScaled(sum, addScaled(scale(start, 1 - t), end, t), 1);
  }
  return sum;
}

/** There are none where nothing but temperature or settlement acts. */
export function loadArrows(bars: readonly Bar[], { nodal, members }: Loading): ArrowsBlock[] {
  const [spans, points]: number[][] = [[], []];
  bars.forEach((bar, index) => {
    const load = members.get(bar);
    if (!load) return;
    const places: number[] = [];
    for (const { from, to } of load.spans) places.push(from, to);
    places.sort((a, b) => a - b);
    for (let i = 1; i < places.length; i++) {
      const [from, to] = [places[i - 1], places[i]];
      if (from === to) continue;
      const start = toGlobal(bar.axes, intensityAt(load, from, (from + to) / 2));
      const end = toGlobal(bar.axes, intensityAt(load, to, (from + to) / 2));
      if (start.some(Boolean) || end.some(Boolean))
        spans.push(index, from / bar.length, to / bar.length, ...start, ...end);
    }
    if (load.points.length === 0) return;
    for (const [x, together] of Map.groupBy(load.points, ({ x }) => x)) {
      const sum = (part: number): Vector =>
        together.reduce<Vector>(
          (total, { action }) => addScaled(total, vectorAt(action, part), 1),
          [0, 0, 0],
        );
      points.push(index, x / bar.length, ...toGlobal(bar.axes, sum(0)), ...toGlobal(bar.axes, sum(1)));
    }
  });
  const atNodes = forceArrows('Loads', nodal);
  if (atNodes.nodes.length + spans.length + points.length === 0) return [];
  return [{ ...atNodes, spans: new Float32Array(spans), points: Float32Array.from(points) }];
}
