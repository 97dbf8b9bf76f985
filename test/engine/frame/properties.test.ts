import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../src-main/engine/linalg/vectors.ts';
import type { LoadInput, MemberInput, Result } from '../../../src-main/verification/frames/models.ts';
import { solveAll } from '../../../src-main/verification/reference.ts';
import { axesFrom } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import { axesOfMember, memberEnds } from '../../../src-shared/model/placement.ts';
import type { DiagramPiece } from '../../../src-shared/results/results.ts';
import { expectClose } from './expect.ts';
import { dice, randomFrame, type FullModel, type Triple } from './randomFrame.ts';

const loadsOf = (model: FullModel) => model.loadCases![0].loads!;
const flat = (values: Record<string, number[]>, ids = Object.keys(values)) => ids.flatMap((id) => values[id]);
const forcesOf = ({ memberForces }: Result) =>
  Object.keys(memberForces)
    .sort()
    .flatMap((id) => [...memberForces[id].start, ...memberForces[id].end]);
const polynomial = (terms: number[], s: number) => terms.reduceRight((sum, term) => sum * s + term, 0);

function valuesAt(pieces: DiagramPiece[], key: 'forces' | 'displacements', x: number) {
  const piece = pieces.find(({ to }) => x <= to) ?? pieces.at(-1)!;
  return piece[key].map((terms) => polynomial(terms, x - piece.from));
}

function geometryOf(model: FullModel, member: MemberInput) {
  const [first, second] = member.nodes.map((id) => model.nodes.find((node) => node.id === id)!.at);
  const [start, end] = memberEnds(member as Member, first, second);
  const axes = axesOfMember(member as Member, first, second);
  const global = (v: Vector) => addScaled(addScaled(scale(axes[0], v[0]), axes[1], v[1]), axes[2], v[2]);
  return {
    axes,
    global,
    length: distance(start, end),
    at: (fraction: number) => addScaled(start, subtract(end, start), fraction),
  };
}

function changed(model: FullModel, change: (copy: FullModel) => void) {
  const copy = structuredClone(model);
  change(copy);
  return solveAll(copy);
}

/** Cuts the member in two at a new node "cut", with its loads and connections where they were. */
function split(model: FullModel, member: MemberInput, cut: number) {
  const { id, nodes, releases, springs, offsets } = member;
  model.nodes.push({ id: 'cut', at: [...geometryOf(model, member).at(cut)] });
  model.members.push({
    ...member,
    id: 'rest',
    nodes: ['cut', nodes[1]],
    releases: { end: releases?.end },
    springs: { end: springs?.end },
    offsets: { end: offsets?.end },
  });
  Object.assign(member, {
    nodes: [nodes[0], 'cut'],
    releases: { start: releases?.start },
    springs: { start: springs?.start },
    offsets: { start: offsets?.start },
  });
  const halves = [
    { member: id, low: 0, high: cut },
    { member: 'rest', low: cut, high: 1 },
  ];
  model.loadCases![0].loads = loadsOf(model).flatMap((load) => {
    if (!('member' in load) || load.member !== id) return [load];
    return halves.flatMap(({ member: half, low, high }): LoadInput[] => {
      const within = (place: number) => (place - low) / (high - low);
      if (load.type === 'temperature') return [{ ...load, member: half }];
      if (load.type === 'point')
        return load.at >= low && load.at <= high ? [{ ...load, member: half, at: within(load.at) }] : [];
      const [from, to] = [Math.max(low, load.from!), Math.min(high, load.to!)];
      const value = (place: number) =>
        addScaled(
          load.start,
          subtract(load.end!, load.start),
          (place - load.from!) / (load.to! - load.from!),
        ) as Triple;
      return from < to
        ? [{ ...load, member: half, from: within(from), to: within(to), start: value(from), end: value(to) }]
        : [];
    });
  });
}

describe.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('random frame %i', (seed) => {
  const model = randomFrame(seed);
  const { a, b, c } = solveAll(model);
  const expectSameModes = (other: Record<string, Result>) => {
    expectClose(other.b.factors, b.factors, 2e-4);
    expectClose(other.c.frequencies, c.frequencies, 2e-4);
  };

  test('reactions balance the loads', () => {
    let [force, moment]: Vector[] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    const apply = (at: Vector, f: Vector, m: Vector = [0, 0, 0]) => {
      [force, moment] = [add(force, f), add(moment, add(m, cross(at, f)))];
    };
    for (const load of loadsOf(model)) {
      if (load.type === 'nodal') apply(model.nodes[Number(load.node)].at, load.force!, load.moment);
      if (load.type !== 'point' && load.type !== 'distributed') continue;
      const { at, global, length } = geometryOf(model, model.members[Number(load.member.slice(1))]);
      const turned = (v: Vector) => (load.axes === 'local' ? global(v) : v);
      if (load.type === 'point') apply(at(load.at), turned(load.force!), turned(load.moment!));
      else {
        // Simpson's rule is exact here.
        for (const [place, weight] of [
          [0, 1],
          [0.5, 4],
          [1, 1],
        ]) {
          const value = turned(addScaled(load.start, subtract(load.end!, load.start), place));
          apply(
            at(load.from! + place * (load.to! - load.from!)),
            scale(value, (weight * length * (load.to! - load.from!)) / 6),
          );
        }
      }
    }
    const applied = [...force, ...moment];
    expectClose(a.equilibrium.loads, applied);
    for (const [id, reaction] of Object.entries(a.reactions))
      apply(model.nodes[Number(id)].at, vectorAt(reaction, 0), vectorAt(reaction, 1));
    expect(Math.hypot(...force, ...moment)).toBeLessThan(1e-8 * Math.hypot(...applied));
    expect(a.equilibrium.error).toBeLessThan(1e-9);
  });

  test('turning and moving the model turns the results', () => {
    const { vector } = dice(seed + 100);
    const axes = axesFrom(vector(1), vector(1));
    const turn = (v: Vector) => axes.map((axis) => dot(axis, v)) as Triple;
    const other = changed(model, (copy) => {
      for (const node of copy.nodes) node.at = add(turn(node.at), [1000, -2000, 30]) as Triple;
      for (const member of copy.members) {
        member.up = turn(member.up!);
        member.offsets &&= { start: turn(member.offsets.start!), end: turn(member.offsets.end!) };
      }
      for (const support of copy.supports)
        support.axes &&= { x: turn(support.axes.x), z: turn(support.axes.z!) };
      for (const load of loadsOf(copy)) {
        if ('axes' in load && load.axes === 'local') continue;
        if (load.type === 'distributed') [load.start, load.end] = [turn(load.start), turn(load.end!)];
        if (load.type === 'point' || load.type === 'nodal')
          [load.force, load.moment] = [turn(load.force!), turn(load.moment!)];
      }
    });
    const turnAll = (values: Record<string, number[]>) =>
      Object.values(values).flatMap((six) => [...turn(vectorAt(six, 0)), ...turn(vectorAt(six, 1))]);
    expectClose(flat(other.a.displacements), turnAll(a.displacements));
    expectClose(flat(other.a.reactions), turnAll(a.reactions));
    expectClose(forcesOf(other.a), forcesOf(a));
    expectSameModes(other);
  });

  test('renumbering changes nothing', () => {
    const random = seededRandom(seed);
    const other = changed(model, (copy) => {
      for (const list of [copy.nodes, copy.members, copy.supports, loadsOf(copy)])
        list.sort(() => random() - 0.5);
    });
    expectClose(flat(other.a.displacements), flat(a.displacements));
    expectClose(forcesOf(other.a), forcesOf(a));
    expectSameModes(other);
  });

  test('reversing the members swaps their ends', () => {
    const flip = ([x, y, z]: Vector): Triple => [-x, -y, z];
    const other = changed(model, (copy) => {
      for (const member of copy.members) {
        member.nodes.reverse();
        member.roll &&= -member.roll;
        for (const ends of [member.releases, member.springs, member.offsets])
          if (ends) Object.assign(ends, { start: ends.end, end: ends.start });
      }
      for (const load of loadsOf(copy)) {
        const seen = 'axes' in load && load.axes === 'local' ? flip : (v: Triple) => v;
        if (load.type === 'temperature') load.gradientY = -load.gradientY!;
        if (load.type === 'point')
          Object.assign(load, { at: 1 - load.at, force: seen(load.force!), moment: seen(load.moment!) });
        if (load.type === 'distributed')
          Object.assign(load, {
            from: 1 - load.to!,
            to: 1 - load.from!,
            start: seen(load.end!),
            end: seen(load.start),
          });
      }
    });
    expectClose(flat(other.a.displacements), flat(a.displacements));
    const ids = Object.keys(a.memberForces);
    expectClose(
      ids.flatMap((id) => other.a.memberForces[id].start),
      ids.flatMap((id) => a.memberForces[id].end.map((value, k) => (k % 3 === 2 ? -value : value))),
    );
    expectSameModes(other);
  });

  test('splitting a member changes nothing, and the new node lies on its diagrams', () => {
    const [index, cut] = [seed % 9, 0.37];
    const other = changed(model, (copy) => split(copy, copy.members[index], cut));
    const { length, global } = geometryOf(model, model.members[index]);
    const pieces = a.memberDiagrams[`m${index}`];
    expectClose(flat(other.a.displacements, Object.keys(a.displacements)), flat(a.displacements));
    expectClose(valuesAt(pieces, 'forces', cut * length), other.a.memberForces.rest.start);
    expectClose(
      global(vectorAt(valuesAt(pieces, 'displacements', cut * length), 0)),
      other.a.displacements.cut.slice(0, 3),
    );
    expectSameModes(other);
  });

  test('diagrams end at the end forces, and no place exceeds the extremes', () => {
    for (const member of model.members) {
      const { length, axes } = geometryOf(model, member);
      const pieces = a.memberDiagrams[member.id];
      const outside = (at: number) => {
        const load = loadsOf(model).find(
          (one) => one.type === 'point' && one.member === member.id && one.at === at,
        );
        if (load?.type !== 'point') return [0, 0, 0, 0, 0, 0];
        return [load.force!, load.moment!].flatMap((v) =>
          load.axes === 'local' ? v : axes.map((axis) => dot(axis, v)),
        );
      };
      const { start, end } = a.memberForces[member.id];
      expectClose(
        [
          ...valuesAt(pieces, 'forces', 0).map((value, k) => value + outside(0)[k]),
          ...valuesAt(pieces, 'forces', length).map((value, k) => value - outside(1)[k]),
        ],
        [...start, ...end],
      );
      const { min, max, deflection } = a.memberExtremes[member.id];
      const places = Array.from({ length: 401 }, (_, i) => (i * length) / 400);
      const forces = places.map((x) => valuesAt(pieces, 'forces', x));
      expect(
        forces.every((six) => six.every((value, k) => value >= min[k] - 1e-6 && value <= max[k] + 1e-6)),
      ).toBe(true);
      const stress = Math.max(
        ...forces.map(([N, , , , My, Mz]) => Math.abs(N) / 0.02 + 1500 * Math.abs(My) + 3000 * Math.abs(Mz)),
      );
      expect(stress).toBeLessThanOrEqual(a.stresses[member.id] * (1 + 1e-9));
      const sampled = Math.max(...places.map((x) => Math.hypot(...valuesAt(pieces, 'displacements', x))));
      expect(sampled).toBeLessThanOrEqual(deflection * (1 + 1e-9));
      expectClose(sampled, deflection, 1e-3);
    }
  });
});
