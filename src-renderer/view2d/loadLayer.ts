/** The loads of one load case, with the values that were entered. */
import {
  actionMarks,
  rankedActions,
  type Actions,
  type Site,
  type Span,
} from '../../src-shared/drawing/arrows.ts';
import { labelMarks, type Label } from '../../src-shared/drawing/labels.ts';
import { seriesColour } from '../../src-shared/drawing/palette.ts';
import { shifted, type Mark } from '../../src-shared/drawing/picture.ts';
import {
  add,
  between,
  dot,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../src-shared/geometry/vector.ts';
import { axesFrom } from '../../src-shared/geometry/memberAxes.ts';
import { isAreaLoad } from '../../src-shared/model/areaLoads.ts';
import { DOFS } from '../../src-shared/model/fields.ts';
import type { Load, LoadCase } from '../../src-shared/model/loads.ts';
import { turned } from '../../src-shared/modelling/motion.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { projectionOf, type Layer } from './layer.ts';

const NONE: Vector = [0, 0, 0];

/** A load that is told in words, at a node or the middle of a member or floor. */
interface Remark {
  at: Vector;
  text: string;
  on: [kind: 'node' | 'bar', id: string];
}

interface Gathered {
  actions: Actions;
  remarks: Remark[];
  floors: Vector[][];
}

function remarkOn(load: Load): string | undefined {
  switch (load.type) {
    case 'temperature':
      return `ΔT ${formatQuantity(load.change, 'temperature')}${load.gradientY || load.gradientZ ? ', with a gradient' : ''}`;
    case 'shrinkage':
      return `Shrinks ${formatQuantity(load.strain, 'percent')}`;
    case 'displacement':
      return DOFS.flatMap((dof, k) =>
        load.values[dof] === undefined
          ? []
          : `${dof} ${formatQuantity(load.values[dof], k < 3 ? 'displacement' : 'rotation')}`,
      ).join(', ');
    case 'pressure':
      return `${formatQuantity(load.pressure, 'pressure')} on the ${load.side} of ${load.on}`;
    case 'area':
      return `Cladding ${formatQuantity(load.weight, 'pressure')}`;
    case 'snow':
      return `Snow ${formatQuantity(load.ground, 'pressure')} on the ground, ${load.pattern}`;
    case 'wind':
      return `Wind ${formatQuantity(load.pressure, 'pressure')} towards ${formatQuantity(load.towards, 'angle')}`;
    case 'floor':
      return (
        formatQuantity(length(load.pressure), 'pressure') + (load.axes === 'projected' ? ', projected' : '')
      );
    default:
      return load.type === 'distributed' && load.axes === 'projected' ? 'projected' : undefined;
  }
}

/** The entry for a place on a node or bar, which is made if it is the first there. */
function entryAt<Entry>(
  entries: Map<number, [string, Entry][]>,
  index: number,
  place: string,
  first: () => Entry,
): Entry {
  const own = entries.get(index) ?? [];
  const found = own.find(([other]) => other === place) ?? own[own.push([place, first()]) - 1];
  entries.set(index, own);
  return found[1];
}

const entriesIn = <Entry>(...lists: Map<number, [string, Entry][]>[]): Entry[] =>
  lists.flatMap((entries) => [...entries.values()].flatMap((own) => own.map(([, entry]) => entry)));

/** Loads that act at the same place add up, so that their arrows do not hide each other. */
function gather(shape: ShapeBlock, loads: readonly Load[]): Gathered {
  const [nodeIndex, barIndex] = [shape.nodeIds, shape.barIds].map(
    (ids) => new Map(ids.map((id, i) => [id, i])),
  );
  const [atNodes, onBars] = [0, 1].map(() => new Map<number, [string, Site][]>());
  const alongBars = new Map<number, [string, Span][]>();
  const [remarks, floors]: [Remark[], Vector[][]] = [[], []];
  const act = (site: Site, force = NONE, moment = NONE): void =>
    void Object.assign(site, { force: add(site.force, force), moment: add(site.moment, moment) });
  for (const load of loads) {
    const text = remarkOn(load);
    const bar = 'member' in load && load.member ? barIndex.get(load.member) : undefined;
    const node = 'node' in load && load.node !== undefined ? nodeIndex.get(load.node) : undefined;
    if (bar !== undefined) {
      const start = vectorAt(shape.points, shape.firstStation[bar]);
      const end = vectorAt(shape.points, shape.firstStation[bar + 1] - 1);
      const on: Site['on'] = ['bar', shape.barIds[bar]];
      const axes =
        'axes' in load &&
        load.axes === 'local' &&
        axesFrom(subtract(end, start), vectorAt(shape.ups, shape.firstStation[bar]));
      const global = (vector: Vector = NONE): Vector =>
        axes ? turned({ axes, shift: NONE }, vector) : vector;
      if (load.type === 'point') {
        const first = (): Site => ({
          at: between(start, end, load.at),
          force: NONE,
          moment: NONE,
          supported: false,
          on,
        });
        act(entryAt(onBars, bar, String(load.at), first), global(load.force), global(load.moment));
      } else if (load.type === 'distributed') {
        const first = (): Span => ({
          ends: [between(start, end, load.from), between(start, end, load.to)],
          intensities: [NONE, NONE],
          bar: on[1],
        });
        const span = entryAt(alongBars, bar, `${load.from} ${load.to} ${text}`, first);
        span.intensities = [
          add(span.intensities[0], global(load.start)),
          add(span.intensities[1], global(load.end ?? load.start)),
        ];
      }
      if (text) remarks.push({ at: between(start, end, 0.5), text, on });
    } else if (node !== undefined) {
      const [at, on]: [Vector, Site['on']] = [vectorAt(shape.positions, node), ['node', shape.nodeIds[node]]];
      const first = (): Site => ({
        at,
        force: NONE,
        moment: NONE,
        supported: shape.supports[node] !== 0,
        on,
      });
      if (load.type === 'nodal') act(entryAt(atNodes, node, '', first), load.force, load.moment);
      if (text) remarks.push({ at, text, on });
    } else if (load.type === 'pressure' && text && shape.faces) {
      const { owners, nodes } = shape.faces;
      const own = [...owners.keys()].filter((face) => owners[face] === load.on);
      // Each at another face, so that those on the layers of a cushion do not hide each other.
      const corner = nodes[4 * own[Math.floor(own.length * ((0.55 + 0.38 * remarks.length) % 1))]];
      if (own.length > 0)
        remarks.push({ at: vectorAt(shape.positions, corner), text, on: ['node', shape.nodeIds[corner]] });
    } else if (isAreaLoad(load) && load.gridShell === undefined && text && shape.barIds.length > 0) {
      const { members = shape.barIds } = load;
      const id = members[Math.floor(members.length * ((0.55 + 0.38 * remarks.length) % 1))];
      const at = vectorAt(shape.points, shape.firstStation[barIndex.get(id) ?? 0]);
      remarks.push({ at, text, on: ['bar', id] });
    } else if (load.type === 'floor' && text && load.nodes.every((id) => nodeIndex.has(id))) {
      const outline = load.nodes.map((id) => vectorAt(shape.positions, nodeIndex.get(id) as number));
      floors.push(outline);
      remarks.push({ at: scale(outline.reduce(add), 1 / outline.length), text, on: ['node', load.nodes[0]] });
    }
  }
  const actions = rankedActions(
    shape,
    { title: 'Loads', quantity: 'force' },
    entriesIn(atNodes, onBars),
    entriesIn(alongBars),
  );
  return { actions, remarks, floors };
}

export function loadLayer(shape: ShapeBlock, { loads }: LoadCase): Layer {
  let gathered: Gathered | undefined;
  return {
    marks(sight, { palette, shows }) {
      const { actions, remarks, floors } = (gathered ??= gather(shape, loads));
      const projection = projectionOf(sight, palette);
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
