/** Adds a model's nodes, members and supports to an assembly, without stress, where its nodes now are. */
import { toLocal } from '../../../src-shared/geometry/memberAxes.ts';
import { add, addScaled, type Vector } from '../../../src-shared/geometry/vector.ts';
import { isBowed } from '../../../src-shared/model/bow.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { usualFormulation } from '../creep/formulation.ts';
import { barYieldOf } from '../elements/barYield.ts';
import type { MemberSpan } from '../elements/elementKind.ts';
import { withFibres } from '../elements/fibre/build.ts';
import { ELEMENT_KINDS } from '../elements/kinds.ts';
import type { Rod } from '../elements/rod.ts';
import type { Formulation, RodStiffness } from '../elements/rodLaws.ts';
import { windingOf } from '../elements/secondOrder.ts';
import type { EndSpring } from '../elements/springs.ts';
import { type Bar } from '../frame/bar.ts';
import { checkElements } from '../frame/division.ts';
import type { Frame } from '../frame/frame.ts';
import { curvedLaths } from '../gridshell/lathStiffness.ts';
import type { Assembly } from './assembly.ts';
import { checkBow, lineOf, restInPlace } from './bows.ts';
import { nodeFinder } from './skeleton.ts';
import { poseOf, RIGID, StructureBuilder, type End } from './structure.ts';
import { addSupports, holdInPlane } from './supports.ts';

function stiffnessOf({ rigidity, compliance, outOfPlane, member }: Bar): RodStiffness {
  // A plane frame that bends about one axis has no use for the others.
  const EIy = outOfPlane[4] ? rigidity.EIz() : rigidity.EIy();
  return {
    EA: rigidity.EA,
    EIy,
    EIz: outOfPlane[5] ? EIy : rigidity.EIz(),
    GJ: outOfPlane[3] ? EIy : rigidity.GJ(),
    shear: member.shear ? [compliance[2], compliance[1]] : undefined,
  };
}

/** Joins one end of a beam to its node, through its offset, releases and springs. */
function connect(builder: StructureBuilder, bar: Bar, side: number, springs: EndSpring[]): End {
  const { outOfPlane, endFlexibility, length } = bar;
  const { axes } = lineOf(bar)?.at(side) ?? bar;
  const flexibility = endFlexibility.slice(6 * side, 6 * side + 6).map((one, k) => (outOfPlane[k] ? 0 : one));
  // With both ends free to twist there is no torque, but something must keep the beam from rolling over.
  if (side === 0 && endFlexibility[9] === Infinity && flexibility[3] === Infinity) flexibility[3] = 0;
  const loose = flexibility.reduce((bits, one, k) => bits | (Number(one > 0) << k), 0);
  const offset: Vector = bar.offsets[side] ?? [0, 0, 0];
  let node = bar.nodes[side];
  if (offset.some(Boolean) || loose & 0b111) {
    node = builder.addNode(add(builder.nodes[node].at, offset), axes).node;
    builder.carry(node, bar.nodes[side], loose & 0b111);
  }
  const end = builder.tieFrame(node, axes, loose >> 3);
  const stiffness = flexibility.map((one) => (one > 0 ? 1 / one : 0));
  if (stiffness.some(Boolean)) {
    const base = builder.tieFrame(bar.nodes[side], axes, RIGID);
    springs.push({ ends: [base, end], arm: toLocal(axes, offset), stiffness, length });
  }
  return end;
}

function pinOf(builder: StructureBuilder, bar: Bar, side: number): number {
  const [node, offset] = [bar.nodes[side], bar.offsets[side]];
  if (!offset) return node;
  const pin = builder.addNode(add(builder.nodes[node].at, offset), GLOBAL_AXES).node;
  builder.carry(pin, node);
  return pin;
}

/** The flexibility of a member along its length, with its end springs. */
const axialFlexibility = ({ length, rigidity, endFlexibility }: Bar): number =>
  length / rigidity.EA + endFlexibility[0] + endFlexibility[6];

function rodsOf(builder: StructureBuilder, bar: Bar, span: MemberSpan, count: number, plane: boolean): Rod[] {
  const { axes, member } = bar;
  const line = lineOf(bar);
  const length = (line ?? bar).length / count;
  const inner = Array.from({ length: count - 1 }, (_, k) => {
    const bowed = line?.at((k + 1) / count);
    return builder.addNode(
      bowed?.point ?? addScaled(bar.start, axes[0], (k + 1) * length),
      bowed?.axes ?? axes,
    );
  });
  const ends = [span.start, ...inner, span.end];
  const shortening = ((member.pretension ?? 0) * axialFlexibility(bar)) / count;
  const common = {
    length,
    plane,
    // An element that is no rod has been taken by its kind.
    formulation: (member.element ?? usualFormulation(bar.rigidity.material)) as Formulation,
    rest: shortening > 0 && shortening < Infinity ? [-shortening, 0, 0, 0, 0, 0] : undefined,
    winding: windingOf(bar),
    ...stiffnessOf(bar),
  };
  return withFibres(
    bar,
    ends.slice(1).map((end, k) => ({ start: ends[k], end, ...common })),
  );
}

/** `frame` is the skeleton of the model and the formed shell. `divisions` gives the number of rods in each part. */
export function withMembers(
  frame: Frame,
  formed: Assembly | undefined,
  divisions: readonly number[],
): Assembly {
  const { model, bars, nodes } = frame;
  checkElements(
    bars.reduce(
      (sum, { isBeam, member }, k) => sum + (isBeam ? divisions[k] * (member.spectral?.order ?? 1) : 1),
      0,
    ),
  );
  const builder = new StructureBuilder();
  if (formed) builder.addAll(formed.structure);
  for (const { at } of model.nodes.slice(builder.nodes.length)) builder.addNode(at, GLOBAL_AXES);
  const springs = addSupports(frame, builder);
  const [parts, rods] = [[...(formed?.parts ?? [])], formed ? curvedLaths(formed) : []];
  const pinnedBars: Assembly['pinnedBars'] = [];
  const endSprings: EndSpring[] = [];
  const bowed: Rod[] = [];
  const taken = ELEMENT_KINDS.map((): MemberSpan[] => []);

  for (const bar of bars.slice(parts.length)) {
    const { member, axes, length } = bar;
    const { id, kind, pretension = 0 } = member;
    const part = { id, owner: id, nodes: bar.nodes, section: bar.rigidity.section, rods: [] };
    if (kind !== 'beam') {
      const EA = length / axialFlexibility(bar);
      if (!(EA > 0))
        throw new AnalysisFailure(`Member "${id}" is released along its length, so it carries nothing.`);
      const pins = [pinOf(builder, bar, 0), pinOf(builder, bar, 1)] as const;
      parts.push({
        ...part,
        up: axes[2],
        pinnedBar:
          pinnedBars.push({ nodes: pins, length, EA, pretension, kind, yielding: barYieldOf(bar.rigidity) }) -
          1,
      });
      continue;
    }
    checkBow(bar, divisions[parts.length], model.plane !== undefined);
    const [start, end] = [0, 1].map((side) => connect(builder, bar, side, endSprings));
    const span = { member, part: parts.length, start, end, axes, length, divisions: divisions[parts.length] };
    const taker = ELEMENT_KINDS.findIndex((other) => other.takes?.(member));
    if (taker >= 0 && isBowed(member) && !ELEMENT_KINDS[taker].followsBows)
      throw new AnalysisFailure(`The element of "${id}" cannot have a bow. Choose another.`);
    if (taker >= 0) taken[taker].push(span);
    const own = taker < 0 ? rodsOf(builder, bar, span, divisions[span.part], model.plane !== undefined) : [];
    if (isBowed(member)) bowed.push(...own);
    parts.push({ ...part, rods: own.map((rod) => rods.push(rod) - 1) });
  }

  const find = nodeFinder(nodes.ids);
  const others = ELEMENT_KINDS.flatMap((kind, k) => {
    const data = kind.build({ model, builder, find, spans: taken[k] });
    return data === undefined ? [] : { name: kind.name, data };
  });
  if (model.plane) holdInPlane(frame, builder);
  const structure = builder.build();
  restInPlace(structure, bowed);
  return {
    structure,
    reference: poseOf(structure),
    nodeIds: nodes.ids,
    supports: nodes.supports,
    parts,
    rods,
    pinnedBars,
    springs,
    endSprings,
    others,
    shell: formed?.shell,
  };
}
