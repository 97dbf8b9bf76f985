/** A model's ordinary members, supports and links, numbered for analysis. */
import { isBowed } from '../../../src-shared/model/bow.ts';
import { DOFS, type Dof } from '../../../src-shared/model/fields.ts';
import { groupLeaders } from '../../../src-shared/model/groups.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import { axesOfSupport } from '../../../src-shared/model/placement.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { ResultNodes } from '../results/shape.ts';
import { extentOf } from '../structure/structure.ts';
import type { Part, Spring } from './assembly.ts';
import { createBar, type Bar, type BarLibrary } from './bar.ts';
import { UNIT_MOTIONS, type Hold } from './joints.ts';
import { refuseContact } from '../elements/contact/scope.ts';

export interface SupportHold extends Hold {
  dof: Dof;
}

/** A support's spring. A fixed direction that can lift off is a very stiff one, and names the hold it stands for. */
export interface Bearing extends Part {
  springs: [Spring];
  contact?: SupportHold;
}

export interface Frame {
  model: Model;
  nodes: ResultNodes;
  bars: Bar[];
  bearings: Bearing[];
  /** The bars and then the bearings, and all their springs in that order. */
  parts: Part[];
  springs: Spring[];
  /** Pairs of nodes in one rigid link. */
  ties: [number, number][];
  supportHolds: SupportHold[];
  planeHolds: Hold[];
  /** The mean length of a member, and the diagonal of the box round the nodes. */
  typicalLength: number;
  extent: number;
  /** A formed grid shell: its bars, which come first, and the nodes round each of its cells. */
  shell?: { id: string; bars: number; cells(): number[][] };
  nodeIndex(id: string): number;
  barIndex(id: string): number;
}

/** A closed contact is this many times as stiff as all that meets it. */
export const CONTACT_PENALTY = 1e7;

export const planeHoldsAt = (node: number): Hold[] =>
  [1, 3, 5].map((k) => ({ node, direction: UNIT_MOTIONS[k] }));

/** @throws AnalysisFailure */
export function refuseGridShell(what: string): never {
  throw new AnalysisFailure(
    `${what} belongs to a grid shell. ` + 'Make the analysis come after its form finding.',
  );
}

/** In a checked model, an id that is not listed is a grid shell's. */
function indexer(items: readonly { id: string }[], noun: string): (id: string) => number {
  const indices = new Map(items.map(({ id }, index) => [id, index]));
  return (id) => indices.get(id) ?? refuseGridShell(`${noun} "${id}"`);
}

function addSupports(frame: Frame): void {
  for (const support of frame.model.supports) {
    const node = frame.nodeIndex(support.node);
    const axes = axesOfSupport(support);
    DOFS.forEach((dof, k) => {
      const fixed = support.fixed.includes(dof);
      const stiffness = support.springs?.[dof] ?? 0;
      if (!fixed && stiffness === 0) return;
      frame.nodes.supports[node] |= 1 << k;
      const direction = k < 3 ? [...axes[k], 0, 0, 0] : [0, 0, 0, ...axes[k - 3]];
      const lifts = support.compressionOnly?.some((name) => name === dof);
      if (fixed && !lifts) return void frame.supportHolds.push({ node, direction, dof });
      frame.bearings.push({
        nodes: [node, node],
        springs: [{ stretch: [...direction, 0, 0, 0, 0, 0, 0], stiffness, sense: lifts ? -1 : 0 }],
        firstSpring: 0,
        contact: fixed ? { node, direction, dof } : undefined,
      });
    });
  }
}

function stiffenContacts({ parts, bearings, ties, nodes }: Frame): void {
  if (!bearings.some(({ contact }) => contact)) return;
  const leaders = groupLeaders(nodes.ids.length, ties);
  const meeting = new Float64Array(leaders.length);
  for (const part of parts) {
    for (const { stretch, stiffness } of part.springs) {
      for (const node of part.nodes) meeting[leaders[node]] += stiffness * Math.hypot(...stretch.slice(0, 3));
    }
  }
  for (const { contact, springs } of bearings) {
    if (contact) springs[0].stiffness = CONTACT_PENALTY * (meeting[leaders[contact.node]] || 1e9);
  }
}

/** For an analysis of straight members. @throws AnalysisFailure */
export function refuseBows({ members }: Model): void {
  for (const { id } of members.filter(isBowed)) {
    throw new AnalysisFailure(
      `This analysis takes only straight members here, and "${id}" has a bow. Use nonlinear statics, and let other analyses come after that.`,
    );
  }
}

/** @throws AnalysisFailure */
export function compileFrame(model: Model): Frame {
  refuseBows(model);
  refuseContact(model);
  for (const { id } of model.members.filter(({ element }) => element === 'barChain'))
    throw new AnalysisFailure(
      `This analysis cannot take "${id}" as a chain of bars. Make it come after nonlinear statics.`,
    );
  for (const { id } of [...model.panels, ...model.solids]) {
    throw new AnalysisFailure(
      `This analysis takes only members, and "${id}" is a panel or a solid. Use nonlinear statics, and buckling or modes after it.`,
    );
  }
  return frameOfMembers(model, true);
}

/** Leaves panels and solids aside. Unless `firstOrder`, a spectral member gives only its place and connections. */
export function frameOfMembers(model: Model, firstOrder: boolean = false): Frame {
  const nodeIndex = indexer(model.nodes, 'Node');
  for (const { id, attach } of model.nodes) if (attach) refuseGridShell(`The attached node "${id}"`);
  const positions = new Float64Array(3 * model.nodes.length);
  model.nodes.forEach(({ at }, node) => positions.set(at, 3 * node));
  const library: BarLibrary = new Map();
  const bars = model.members.map((member) =>
    createBar(
      model,
      member,
      [nodeIndex(member.nodes[0]), nodeIndex(member.nodes[1])],
      positions,
      !firstOrder && (member.spectral !== undefined || member.element === 'barChain'),
      library,
    ),
  );
  if ((firstOrder && bars.length + model.supports.length === 0) || model.nodes.length === 0) {
    if (model.gridShells.length > 0) refuseGridShell('All that the model holds');
    throw new AnalysisFailure('The model has no members to analyse.');
  }
  const frame: Frame = {
    model,
    nodes: { ids: model.nodes.map(({ id }) => id), positions, supports: new Uint8Array(model.nodes.length) },
    bars,
    bearings: [],
    parts: [],
    springs: [],
    ties: model.rigidLinks.flatMap(({ nodes }) =>
      nodes.slice(1).map((id): [number, number] => [nodeIndex(nodes[0]), nodeIndex(id)]),
    ),
    supportHolds: [],
    planeHolds: model.plane ? model.nodes.flatMap((_, node) => planeHoldsAt(node)) : [],
    typicalLength: bars.reduce((sum, { length }) => sum + length, 0) / bars.length || 1,
    extent: extentOf({ positions }) || 1,
    nodeIndex,
    barIndex: indexer(model.members, 'Bar'),
  };
  addSupports(frame);
  frame.parts = [...bars, ...frame.bearings];
  for (const part of frame.parts)
    part.firstSpring = frame.springs.push(...part.springs) - part.springs.length;
  stiffenContacts(frame);
  return frame;
}
