/** The loads of one load case, with the values that were entered. */
import { actionMarks, actionsOf } from '../../src-shared/drawing/arrows.ts';
import { labelMarks, type Label } from '../../src-shared/drawing/labels.ts';
import { seriesColour } from '../../src-shared/drawing/palette.ts';
import { shifted, type Mark } from '../../src-shared/drawing/picture.ts';
import type { Projection } from '../../src-shared/drawing/projection.ts';
import {
  add,
  addScaled,
  dot,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../src-shared/geometry/vector.ts';
import { axesFrom } from '../../src-shared/geometry/memberAxes.ts';
import { DOFS } from '../../src-shared/model/fields.ts';
import type { Load, LoadCase } from '../../src-shared/model/loads.ts';
import type { ArrowsBlock, ShapeBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { onScreen, type Layer } from './layer.ts';

const NONE: Vector = [0, 0, 0];

/** A load that is told in words, at a node or the middle of a member or floor. */
interface Remark {
  at: Vector;
  text: string;
  on: [kind: 'node' | 'bar', id: string];
}

interface Gathered {
  block: ArrowsBlock;
  remarks: Remark[];
  floors: Vector[][];
}

function remarkOn(load: Load): string | undefined {
  switch (load.type) {
    case 'temperature':
      return `ΔT ${formatQuantity(load.change, 'temperature')}${load.gradientY || load.gradientZ ? ', with a gradient' : ''}`;
    case 'displacement':
      return DOFS.flatMap((dof, k) =>
        load.values[dof] === undefined
          ? []
          : `${dof} ${formatQuantity(load.values[dof], k < 3 ? 'displacement' : 'rotation')}`,
      ).join(', ');
    case 'pressure':
      return `${formatQuantity(load.pressure, 'pressure')} on the ${load.side} of ${load.on}`;
    case 'floor':
      return (
        formatQuantity(length(load.pressure), 'pressure') + (load.axes === 'projected' ? ', projected' : '')
      );
    default:
      return load.type === 'distributed' && load.axes === 'projected' ? 'projected' : undefined;
  }
}

/** Loads that act at the same place add up, so that their arrows do not hide each other. */
function gather(shape: ShapeBlock, loads: readonly Load[]): Gathered {
  const [nodeIndex, barIndex] = [shape.nodeIds, shape.barIds].map(
    (ids) => new Map(ids.map((id, i) => [id, i])),
  );
  const [atNodes, points, spans] = [0, 1, 2].map(() => new Map<string, number[]>());
  const sum = (rows: Map<string, number[]>, place: number[], values: number[], kind = ''): void => {
    const old = rows.get(place + kind)?.slice(place.length);
    rows.set(place + kind, [...place, ...values.map((value, i) => value + (old?.[i] ?? 0))]);
  };
  const [remarks, floors]: [Remark[], Vector[][]] = [[], []];
  for (const load of loads) {
    const text = remarkOn(load);
    const bar = 'member' in load ? barIndex.get(load.member) : undefined;
    const node = 'node' in load && load.node !== undefined ? nodeIndex.get(load.node) : undefined;
    if (bar !== undefined) {
      const [start, end] = [shape.firstStation[bar], shape.firstStation[bar + 1] - 1].map((station) =>
        vectorAt(shape.points, station),
      );
      const global = (vector: Vector = NONE): Vector => {
        if (!('axes' in load) || load.axes !== 'local') return vector;
        return axesFrom(subtract(end, start), vectorAt(shape.ups, shape.firstStation[bar])).reduce(
          (so, axis, k) => addScaled(so, axis, vector[k]),
          NONE,
        );
      };
      if (load.type === 'point') sum(points, [bar, load.at], [...global(load.force), ...global(load.moment)]);
      if (load.type === 'distributed')
        sum(
          spans,
          [bar, load.from, load.to],
          [...global(load.start), ...global(load.end ?? load.start)],
          text,
        );
      if (text) remarks.push({ at: scale(add(start, end), 0.5), text, on: ['bar', shape.barIds[bar]] });
    } else if (node !== undefined) {
      if (load.type === 'nodal') sum(atNodes, [node], [...(load.force ?? NONE), ...(load.moment ?? NONE)]);
      if (text)
        remarks.push({ at: vectorAt(shape.positions, node), text, on: ['node', shape.nodeIds[node]] });
    } else if (load.type === 'pressure' && text && shape.faces) {
      const { owners, nodes } = shape.faces;
      const own = [...owners.keys()].filter((face) => owners[face] === load.on);
      // Each at another face, so that those on the layers of a cushion do not hide each other.
      const corner = nodes[4 * own[Math.floor(own.length * ((0.55 + 0.38 * remarks.length) % 1))]];
      if (own.length > 0)
        remarks.push({ at: vectorAt(shape.positions, corner), text, on: ['node', shape.nodeIds[corner]] });
    } else if (load.type === 'floor' && text && load.nodes.every((id) => nodeIndex.has(id))) {
      const outline = load.nodes.map((id) => vectorAt(shape.positions, nodeIndex.get(id) as number));
      floors.push(outline);
      remarks.push({ at: scale(outline.reduce(add), 1 / outline.length), text, on: ['node', load.nodes[0]] });
    }
  }
  const rows = [...atNodes.values()];
  const block: ArrowsBlock = {
    kind: 'arrows',
    title: 'Loads',
    quantity: 'force',
    nodes: Int32Array.from(rows, ([node]) => node),
    vectors: Float64Array.from(rows.flatMap((row) => row.slice(1, 4))),
    moments: Float64Array.from(rows.flatMap((row) => row.slice(4))),
    points: Float32Array.from([...points.values()].flat()),
    spans: Float32Array.from([...spans.values()].flat()),
  };
  return { block, remarks, floors };
}

export function loadLayer(shape: ShapeBlock, { loads }: LoadCase): Layer {
  const { block, remarks, floors } = gather(shape, loads);
  const actions = actionsOf(shape, block);
  return {
    marks(sight, { palette, shows }) {
      const projection: Projection = {
        ...sight.size,
        axes: sight.axes,
        place: (point) => onScreen(sight, point),
        palette,
        fontSize: 11,
      };
      const colour = seriesColour(palette, 0);
      const { marks, labels } = actionMarks(actions, colour, projection, shows);
      // A force along the line of sight has no arrow, and is told as a cross or a dot.
      const endOn = actions.sites.slice(0, 60).flatMap(({ at, force, on }): Remark[] => {
        const share = dot(force, sight.axes.towardsEye);
        return sight.view === '2d' && Math.abs(share) > 1e-3 * length(force)
          ? [{ at, on, text: `${share > 0 ? '⊙' : '⊗'} ${formatQuantity(Math.abs(share), 'force')}` }]
          : [];
      });
      const told = [...endOn, ...remarks.slice(0, 2000)].flatMap(({ at, text, on }): Label[] =>
        shows(...on) ? [{ text, at: shifted(projection.place(at), [0, 7]), away: [0, 1], colour }] : [],
      );
      const areas = floors.map((outline): Mark => ({
        kind: 'path',
        lines: [outline.map(projection.place)],
        fill: colour,
        opacity: 0.1,
      }));
      return [...areas, ...marks, ...labelMarks([...labels, ...told], projection)];
    },
  };
}
