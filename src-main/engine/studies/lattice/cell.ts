/** The cell that a lattice repeats: its nodes, and the members from them to their own and neighbouring cells. */
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  scale,
  type Vector,
} from '../../../../src-shared/geometry/vector.ts';
import {
  member as memberSchema,
  type Material,
  type Member,
  type Section,
} from '../../../../src-shared/model/frame.ts';
import { byId, type Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { rigidityOf, type Rigidity } from '../../materials/rigidity.ts';
import { rigidityOfStudy, TIMBER } from '../inputs.ts';

export type Study = StudyOf<'lattice'>;
/** Along and across. */
export type Pair = readonly [number, number];

export interface Link {
  from: number;
  to: number;
  /** The cell of its second node, from that of its first. */
  shift: Pair;
  member: Member;
}

export interface Cell {
  /** `share` is how far into the cell a node lies, from 0 to below 1. */
  nodes: { at: Vector; share: Pair }[];
  links: Link[];
  /** One for a girder, and two for a panel. */
  steps: Vector[];
  /** Whether the last station has all the cell's nodes. Otherwise the lattice ends on that station's line. */
  whole: boolean;
  materials: Material[];
  sections: Section[];
}

interface Drawing {
  steps: Vector[];
  bars: { ends: Vector[]; member: Member }[];
}

const BAR: Section = { id: '100 × 200 mm', shape: 'rectangle', b: 0.1, h: 0.2 };
const H = Math.sqrt(3) / 2;
/** As a share of a step. */
export const NEAR = 1e-6;
const MOST_NODES = 20;

/** In units of the spacing and the depth. Each bar is given by its two ends. */
const PRESETS: Record<
  NonNullable<Study['cell']>,
  { steps: Pair[]; joints: Study['joint']; bars: number[][] }
> = {
  bracedGirder: {
    steps: [[1, 0]],
    joints: 'pinned',
    bars: [
      [0, 0, 1, 0],
      [0, 1, 1, 1],
      [0, 0, 0, 1],
      [0, 0, 1, 1],
      [0, 1, 1, 0],
    ],
  },
  warrenGirder: {
    steps: [[1, 0]],
    joints: 'pinned',
    bars: [
      [0, 0, 1, 0],
      [0.5, 1, 1.5, 1],
      [0, 0, 0.5, 1],
      [0.5, 1, 1, 0],
    ],
  },
  vierendeelGirder: {
    steps: [[1, 0]],
    joints: 'rigid',
    bars: [
      [0, 0, 1, 0],
      [0, 1, 1, 1],
      [0, 0, 0, 1],
    ],
  },
  grillage: {
    steps: [
      [1, 0],
      [0, 1],
    ],
    joints: 'rigid',
    bars: [
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ],
  },
  triangles: {
    steps: [
      [2 * H, 0],
      [0, 1],
    ],
    joints: 'pinned',
    bars: [
      [0, 0.5, 0, 1.5],
      [H, 0, H, 1],
      [0, 0.5, H, 0],
      [0, 0.5, H, 1],
      [H, 0, 2 * H, 0.5],
      [H, 1, 2 * H, 0.5],
    ],
  },
  honeycomb: {
    steps: [
      [3, 0],
      [0, 2 * H],
    ],
    joints: 'rigid',
    bars: [
      [0, 0, 0.5, H],
      [0.5, H, 1.5, H],
      [1.5, H, 2, 0],
      [2, 0, 3, 0],
      [0.5, H, 0, 2 * H],
      [1.5, H, 2, 2 * H],
    ],
  },
};

function refuseKeys(study: Study, keys: readonly (keyof Study)[], cell: string): void {
  const given = keys.find((key) => study[key] !== undefined);
  if (given) throw new AnalysisFailure(`"${given}" has no meaning for ${cell}. Leave it out.`);
}

function preset(study: Study, { material, section }: Rigidity): Drawing {
  const { cell = 'bracedGirder', spacing = 1, depth = spacing } = study;
  const { steps, bars, joints } = PRESETS[cell];
  refuseKeys(study, ['along', 'across'], 'a ready-made cell');
  if (steps.length === 1) refuseKeys(study, ['rows'], 'a girder');
  const place = (x: number, y: number): Vector =>
    cell === 'grillage' ? [x * spacing, y * depth, 0] : [x * spacing, 0, y * depth];
  const kind = (study.joint ?? joints) === 'pinned' ? 'truss' : 'beam';
  const member = memberSchema.parse({
    id: 'bar',
    nodes: ['', ''],
    material: material.id,
    section: section.id,
    kind,
  });
  return {
    steps: steps.map(([x, y]) => place(x, y)),
    bars: bars.map(([x, y, toX, toY]) => ({ ends: [place(x, y), place(toX, toY)], member })),
  };
}

function drawn(model: Model, study: Study, members: readonly Member[]): Drawing {
  refuseKeys(study, ['cell', 'spacing', 'depth', 'joint', 'material', 'section'], 'a cell of members');
  const bars = members.map((member) => {
    const nodes = member.nodes.map((id) => model.nodes.find((node) => node.id === id));
    if (
      member.kind === 'cable' ||
      member.kind === 'strut' ||
      member.spectral ||
      member.bow ||
      nodes.some((node) => !node || node.attach)
    ) {
      throw new AnalysisFailure(
        `Member "${member.id}" cannot be repeated. A cell takes ordinary beams and truss bars between drawn nodes.`,
      );
    }
    return { member, ends: nodes.flatMap((node): Vector[] => (node ? [node.at] : [])) };
  });
  const [x, y, z] = [0, 1, 2].map((k) => {
    const values = bars.flatMap(({ ends }) => ends.map((at) => at[k]));
    return Math.max(...values) - Math.min(...values);
  });
  const along = study.along ?? ([x, 0, 0] as const);
  const across =
    study.across ??
    (study.rows === undefined ? undefined : y > NEAR * x ? ([0, y, 0] as const) : ([0, 0, z] as const));
  if (length(along) === 0)
    throw new AnalysisFailure('The cell has no extent along X. Give its step as "along".');
  if (across && length(cross(along, across)) <= 1e-3 * length(along) * length(across))
    throw new AnalysisFailure(
      'The rows would lie on each other. Give a step "across" that leaves the line of "along".',
    );
  return { steps: across ? [along, across] : [along], bars };
}

/** How many of each step lead to a point, or to its foot on their line or plane. */
function sharesOf([along, across]: readonly Vector[], at: Vector): Pair {
  if (!across) return [dot(at, along) / dot(along, along), 0];
  const normal = cross(along, across);
  return [
    dot(cross(at, across), normal) / dot(normal, normal),
    dot(cross(along, at), normal) / dot(normal, normal),
  ];
}

export const stepped = (steps: readonly Vector[], at: Vector, by: Pair): Vector =>
  steps.reduce((point, step, k) => addScaled(point, step, by[k]), at);

/** Points that whole steps lead from one to the other are one node, and such bars are one link. */
function folded({ steps, bars }: Drawing): Pick<Cell, 'nodes' | 'links'> {
  const shares = bars.flatMap(({ ends }) => ends.map((at) => sharesOf(steps, at)));
  const least = [0, 1].map((k) => Math.min(...shares.map((share) => share[k])));
  const nodes: Cell['nodes'] = [];
  const fold = (point: Vector): { node: Cell['nodes'][number]; cell: Pair } => {
    const from = sharesOf(steps, point).map((share, k) => share - least[k]);
    const [i, j] = from.map((share) => Math.floor(share + NEAR));
    const at = stepped(
      steps.map((step) => scale(step, -1)),
      point,
      [i, j],
    );
    const known = nodes.find((node) => distance(node.at, at) <= NEAR * length(steps[0]));
    return { node: known ?? nodes[nodes.push({ at, share: [from[0] - i, from[1] - j] }) - 1], cell: [i, j] };
  };
  const ends = bars.map((bar) => bar.ends.map(fold));
  const rank = ({ share, at }: Cell['nodes'][number]): number[] => [...share, at[2], at[1], at[0]];
  nodes.sort(
    (a, b) =>
      rank(a)
        .map((value, k) => value - rank(b)[k])
        .find((gap) => Math.abs(gap) > NEAR) ?? 0,
  );
  const links = new Map<string, Link>();
  ends.forEach(([start, end], index) => {
    const [from, to, { member }] = [nodes.indexOf(start.node), nodes.indexOf(end.node), bars[index]];
    const shift: Pair = [end.cell[0] - start.cell[0], end.cell[1] - start.cell[1]];
    const twin = links.get(`${from} ${to} ${shift}`) ?? links.get(`${to} ${from} ${shift.map((by) => -by)}`);
    if (!twin) return void links.set(`${from} ${to} ${shift}`, { from, to, shift, member });
    const made = (one: Member): string => JSON.stringify({ ...one, id: 0, nodes: 0 });
    if (made(twin.member) === made(member)) return;
    throw new AnalysisFailure(
      `Members "${twin.member.id}" and "${member.id}" fall on each other when the cell is repeated, but they differ. Leave one out of the cell.`,
    );
  });
  return { nodes, links: [...links.values()] };
}

export function cellOf(model: Model, study: Study): Cell {
  const members = study.members && [...new Set(study.members)].map((id) => byId(model.members, id));
  const made = members?.map((member) => rigidityOf(model, member)) ?? [
    rigidityOfStudy(model, study, { length: 1, material: TIMBER, section: BAR }).rigidity,
  ];
  const drawing = members ? drawn(model, study, members) : preset(study, made[0]);
  if (drawing.steps.length === 1 && study.sides !== 'open')
    throw new AnalysisFailure('A girder has no sides to close. Leave "sides" out.');
  const { nodes, links } = folded(drawing);
  if (nodes.length > MOST_NODES)
    throw new AnalysisFailure(
      `The cell has ${nodes.length} nodes of its own, and the limit is ${MOST_NODES}. Choose one bay alone.`,
    );
  drawing.steps.forEach((step, k) => {
    if (links.some(({ shift }) => shift[k] !== 0)) return;
    throw new AnalysisFailure(
      `No member joins a cell to the next, at a step of [${step.join(', ')}] m. Set "${k === 0 ? 'along' : 'across'}" to the step from a node to its like in the next cell.`,
    );
  });
  const distinct = <Item extends { id: string }>(items: Item[]): Item[] => [
    ...new Map(items.map((item) => [item.id, item])).values(),
  ];
  return {
    nodes,
    links,
    steps: drawing.steps,
    whole: study.cell === 'triangles' || study.cell === 'honeycomb',
    materials: distinct(made.map(({ material }) => material)),
    sections: distinct(made.map(({ section }) => section)),
  };
}
