/** Any sequence of modelling commands, through the window's way of sending them and a real project file. */
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { Workspace } from '../../../src-main/workspace/workspace.ts';
import { commandsBetween } from '../../../src-renderer/editing/documents.ts';
import type { Operation } from '../../../src-renderer/tools/tool.ts';
import { truss } from '../../../src-shared/generators/frames.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import type { ModelDocument } from '../../../src-shared/model/model.ts';
import {
  SUPPORTS,
  withGroup,
  withHinges,
  withLoads,
  withoutLoads,
  withSectionsRolled,
  withSupports,
} from '../../../src-shared/modelling/assign.ts';
import { furnished, withItems, withPartCopied } from '../../../src-shared/modelling/copy.ts';
import { withCrossingsJoined } from '../../../src-shared/modelling/crossings.ts';
import { withJoints, withMember } from '../../../src-shared/modelling/draw.ts';
import { withNodesMerged } from '../../../src-shared/modelling/merge.ts';
import { mirroring, shifting, turning } from '../../../src-shared/modelling/motion.ts';
import type { Part } from '../../../src-shared/modelling/part.ts';
import { withoutPart } from '../../../src-shared/modelling/remove.ts';
import { withMembersDivided } from '../../../src-shared/modelling/split.ts';
import { withPartMoved } from '../../../src-shared/modelling/transform.ts';
import { cantilever, scratch } from '../../scratch.ts';

/** `a` and `b` are different points of a coarse grid, so that things often meet. */
const COMMANDS: Record<string, (part: Part, a: Vector, b: Vector) => Operation> = {
  member: (_, a, b) => (document) => withMember(document, a, b, {}),
  node: (_, a) => (document) => withJoints(document, [a]),
  generate: () => (document) => withItems(...furnished(document, truss.generate({ span: 4, panels: 2 }), {})),
  move: (part, a) => (document) => withPartMoved(document, part, shifting(a)),
  array: (part, a, b) => (document) => withPartCopied(document, part, [shifting(a), shifting(b)]),
  rotate: (part, a, b) => (document) =>
    withPartMoved(document, part, turning(a, [0, 1, 0], (b[0] * Math.PI) / 4)),
  mirror: (part, a, b) => (document) => withPartCopied(document, part, [mirroring(a, [1, 0, b[2]])]),
  divide:
    ({ members }) =>
    (document) =>
      withMembersDivided(document, members, 2),
  cross:
    ({ members }) =>
    (document) =>
      withCrossingsJoined(document, members),
  merge: (_, a) => (document) => withNodesMerged(document, 0.01 + a[0] / 2),
  delete: (part) => (document) => withoutPart(document, part),
  support:
    ({ nodes }, a) =>
    (document) =>
      withSupports(document, nodes, Object.values(SUPPORTS)[a[0] + a[2]]),
  hinge:
    ({ members }, a) =>
    (document) =>
      withHinges(document, (id) => members.includes(id), a[0] > 0),
  roll:
    ({ members }) =>
    (document) =>
      withSectionsRolled(document, members, 1),
  load:
    ({ nodes, members }, a) =>
    (document) =>
      withLoads(document, `case ${a[0]}`, [
        ...nodes.map((node) => ({
          type: 'nodal' as const,
          node,
          force: [1, 2, 3] as [number, number, number],
        })),
        ...members.map((member) => ({
          type: 'distributed' as const,
          member,
          start: [0, 0, -1] as [number, number, number],
          from: 0.2,
        })),
      ]),
  unload: (part) => (document) => withoutLoads(document, 'P', part),
  group: (part) => (document) => withGroup(document, part),
};

const point = fc.tuple(fc.nat(2), fc.nat(1), fc.nat(2));
const step = fc
  .record({ name: fc.constantFrom(...Object.keys(COMMANDS)), a: point, b: point, chosen: fc.integer() })
  .filter(({ a, b }) => String(a) !== String(b));

const someOf = (items: { id: string }[] = [], bits: number) =>
  items.filter((_, i) => (bits >> (i % 31)) & 1).map(({ id }) => id);

/** The one refusal that the commands can earn: a member was stretched until it lay along its own `up`. */
const ALONG_UP = /"up" lies along the member/;

test('undone, it gives the first model; redone and reopened, the last', () => {
  const at = scratch();
  const workspace = new Workspace({ kind: 'browser', send() {}, quit() {} }, at('home'));
  onTestFinished(() => workspace.dispose());
  const project = () => workspace.state().project;
  const text = () => JSON.stringify(project().document);
  let [files, edits] = [0, 0];

  const property = fc.property(fc.array(step, { minLength: 4, maxLength: 12 }), (steps) => {
    const path = at(`${++files}.withy`);
    workspace.newProject({ document: cantilever() });
    workspace.saveAs({ path });
    const first = text();
    for (const { name, a, b, chosen } of steps) {
      const before: ModelDocument = project().document;
      const outcome = COMMANDS[name](
        { nodes: someOf(before.nodes, chosen >> 9), members: someOf(before.members, chosen) },
        a,
        b,
      )(before);
      const after = 'format' in outcome ? outcome : outcome.document;
      try {
        workspace.edit({ label: name, commands: commandsBetween(before, after) });
      } catch (error) {
        if (ALONG_UP.test(error.message)) continue;
        throw error;
      }
      expect(project().document).toEqual(after);
    }
    const last = text();
    for (; project().undo; edits++) workspace.undo();
    expect(text()).toBe(first);
    while (project().redo) workspace.redo();
    workspace.close();
    workspace.open({ path });
    expect(text()).toBe(last);
    while (project().undo) workspace.undo();
    expect(text()).toBe(first);
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
  expect(edits).toBeGreaterThan(100);
});
