/** Brings the members whose element is a chain of bars into an assembly, with their loads and results. */
import { toLocal, type Axes } from '../../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  length,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { rigidityOf, type Rigidity } from '../../materials/rigidity.ts';
import type { PartResult } from '../../results/shape.ts';
import type { Assembly } from '../../structure/assembly.ts';
import type { ElementGroup } from '../../structure/groups.ts';
import type { PartLoad } from '../../structure/loading.ts';
import { addAt } from '../../structure/motion.ts';
import { axesAt, frameOf } from '../../structure/structure.ts';
import type { Draft, ElementKind, MemberSpan } from '../elementKind.ts';
import { directionOf, spanOf } from '../pinnedBar.ts';
import { pointsOn } from '../rodLoads.ts';
import { BarChainGroup, type BarChain } from './group.ts';
import { carried, coupleForce, type Bend } from './spring.ts';

/** Deflections are then within about 0.1 % of the beam's. */
const DIVISIONS = 40;
const NONE: Vector = [0, 0, 0];

function bendingOf({ EIy, EIz }: Rigidity, { member, axes }: MemberSpan, plane: boolean): number {
  if (plane && Math.abs(axes[1][1]) > 1 - 1e-9) return EIy();
  if (plane && Math.abs(axes[2][1]) > 1 - 1e-9) return EIz();
  if (Math.abs(EIy() / EIz() - 1) < 1e-6) return EIy();
  throw new AnalysisFailure(
    `A chain of bars bends alike in all directions, but Iy and Iz of "${member.id}" differ. Choose another element or section.`,
  );
}

function massOf(rigidity: Rigidity, span: number): BarChain['mass'] {
  try {
    return rigidity.massPerLength() * span;
  } catch (error) {
    if (error instanceof AnalysisFailure) return error.message;
    throw error;
  }
}

function buildChain({ model, builder }: Draft, span: MemberSpan): BarChain {
  const { member, part, start, end, axes } = span;
  const rigidity = rigidityOf(model, member);
  const count = member.divisions ?? DIVISIONS;
  const [piece, EI] = [span.length / count, bendingOf(rigidity, span, model.plane !== undefined)];
  const origin = builder.nodes[start.node].at;
  const inner = Array.from({ length: count - 1 }, (_, k) =>
    builder.addNode(addScaled(origin, axes[0], (k + 1) * piece), axes),
  );
  const ends = [start, ...inner, end];
  const bar = { length: piece, EA: rigidity.EA, pretension: member.pretension ?? 0, kind: 'truss' } as const;
  const bends = ends.map((_, k): Bend => {
    const frame = k === 0 ? 0 : k === count ? 1 : undefined;
    const stiffness = ((frame === undefined ? 1 : 2) * EI) / piece;
    return {
      ends: ends.slice(Math.max(0, k - 1), k + 2),
      frame,
      stiffness,
      along: axes[0],
      across: axes[1],
      set: [0, 0],
    };
  });
  const bars = ends.slice(1).map(({ node }, k) => ({ nodes: [ends[k].node, node] as const, ...bar }));
  return { id: member.id, part, ends, bars, bends, EI, mass: massOf(rigidity, piece) };
}

/** What the loads on each bar put on its two nodes, by the lever rule. */
function sharesOf({ id, bars }: BarChain, load: PartLoad | undefined): Vector[][] {
  return bars.map((bar, k) => {
    const points = load ? pointsOn(load, [k, bars.length], bar.length) : [];
    if (points.some(({ follows, moment }) => follows || moment.some(Boolean)))
      throw new AnalysisFailure(
        `A chain of bars takes only forces of fixed direction along it. Give those on "${id}" in global axes, and put moments on nodes.`,
      );
    return [0, 1].map((side) =>
      points.reduce((sum, { at, force }) => addScaled(sum, force, side ? at : 1 - at), NONE),
    );
  });
}

function loadGroup(chain: BarChain, load: PartLoad): ElementGroup {
  const shares = sharesOf(chain, load);
  return {
    addActions: (_, { forces }) =>
      shares.forEach((both, k) =>
        both.forEach((force, side) => addAt(forces, chain.ends[k + side].node, force)),
      ),
  };
}

/** A station at each node. The section's axes follow the chain from its start, without twisting. */
function resultOf(
  { structure, parts }: Assembly,
  group: BarChainGroup,
  load: PartLoad | undefined,
): PartResult {
  const { chain } = group;
  const { id, owner, nodes, section } = parts[chain.part];
  if (load?.strains.slice(1).some(Boolean))
    throw new AnalysisFailure(`A chain of bars takes no temperature gradient, but "${id}" has one.`);
  const states = group.springs.map((spring) => spring.state(structure));
  const shares = sharesOf(chain, load);
  const inBars = chain.bars.map((bar, k) => {
    const direction = directionOf(structure, bar);
    const shear = coupleForce(
      subtract(states[k].moment, states[k + 1].moment),
      direction,
      spanOf(structure, bar),
    );
    return addScaled(shear, direction, group.bars.force(structure, k));
  });
  let axes: Axes = axesAt(structure.frames, frameOf(structure, chain.ends[0]));
  const result = {
    id,
    owner,
    nodes,
    section,
    points: [] as number[],
    ups: [] as number[],
    forces: [] as number[],
  };
  states.forEach(({ along, arms, moment }, k) => {
    const { frame } = chain.bends[k];
    const x = frame === undefined ? along : arms[frame].direction;
    const z = carried(axes[2], axes[0], x);
    axes = [x, cross(z, x), z];
    const sides = [
      ...(k > 0 ? [subtract(inBars[k - 1], shares[k - 1][1])] : []),
      ...(k < inBars.length ? [add(inBars[k], shares[k][0])] : []),
    ];
    const [, My, Mz] = toLocal(axes, moment);
    result.points.push(...vectorAt(structure.positions, chain.ends[k].node));
    result.ups.push(...z);
    result.forces.push(...toLocal(axes, scale(sides.reduce(add), 1 / sides.length)), 0, My, Mz);
  });
  const curvatures = states.map(
    ({ psi }, k) => (length(psi) * (chain.bends[k].frame === undefined ? 1 : 2)) / chain.bars[0].length,
  );
  return { ...result, curvatures };
}

export const barChainKind: ElementKind<BarChain[]> = {
  name: 'barChain',
  takes: (member) => member.element === 'barChain',
  build: (draft) => (draft.spans.length > 0 ? draft.spans.map((span) => buildChain(draft, span)) : undefined),
  elements: (chains, _, from, to) =>
    chains.map(
      (chain) => new BarChainGroup(chain, from.parts[chain.part]?.strains, to.parts[chain.part]?.strains),
    ),
  loads: (chains, _, { parts }) =>
    chains.flatMap((chain) => {
      const load = parts[chain.part];
      return load ? [loadGroup(chain, load)] : [];
    }),
  results(chains, assembly, { parts }) {
    const groups = chains.map((chain) => new BarChainGroup(chain, parts[chain.part]?.strains));
    for (const group of groups) group.setLoadFactor(0);
    return {
      parts: new Map(
        groups.map((group) => [group.chain.part, resultOf(assembly, group, parts[group.chain.part])]),
      ),
      warnings: groups.flatMap((group) => group.doubts(assembly.structure)),
    };
  },
};
