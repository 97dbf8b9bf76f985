/** An independent check of a nonlinear analysis: a chain of its members, solved again from the rod equations. */
import { length, subtract, vectorAt, type Vector } from '../../../src-shared/geometry/vector.ts';
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import { inRunningOrder } from '../../../src-shared/model/stages.ts';
import type { CurveBlock, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import { formatNumber, formatQuantity } from '../../../src-shared/units/quantities.ts';
import { beyondChains, framedNodes, legsOf, splitAt } from '../chain/chain.ts';
import {
  differencesOf,
  FRAME,
  overlayBlocks,
  overlaysOf,
  OWN,
  type Differences,
  type Overlay,
} from '../chain/comparison.ts';
import { frameAnswerOf } from '../chain/frameAnswer.ts';
import type { Shot } from '../chain/shooting.ts';
import {
  endNodes,
  framePath,
  segmentsFor,
  solveSpan,
  traceBack,
  type Setting,
  type Tip,
} from '../chain/solveSpan.ts';
import { spanOf, stagesOf, type Span } from '../chain/span.ts';
import { axesOf, isSegment, partOf, SHIFT } from '../chain/transfer.ts';
import { rotationFrom } from '../structure/rotation.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

interface Solved extends Shot {
  span: Span;
}

const COMPARED = [
  { key: 'position', noun: 'position', of: 'deflection', quantity: 'displacement' },
  { key: 'force', noun: 'force', of: 'force', quantity: 'force' },
  { key: 'moment', noun: 'moment', of: 'moment', quantity: 'moment' },
] as const;

/** The loads at the start and the end of the analysis that is checked. */
function loadsChecked(model: Model, id: string): [before: string | undefined, after: string | undefined] {
  const checked = byId(model.analyses, id);
  if (checked.type !== 'nonlinear')
    throw new AnalysisFailure(`"${id}" is no nonlinear statics. Name one to check.`);
  if (checked.loads) throw beyondChains(`the several loads of "${id}". Check an analysis of one load`);
  const stages = inRunningOrder(model, [id]).filter((stage) => stage.type === 'nonlinear');
  const imperfect = stages.find((stage) => stage.imperfections?.length);
  if (imperfect) throw beyondChains(`the imperfections of "${imperfect.id}"`);
  const earlier = stages.at(-2);
  if (earlier && (earlier.until || earlier.solver === 'arcLength'))
    throw beyondChains(`a start from "${earlier.id}", which need not end at its whole load`);
  return [earlier?.load, checked.load];
}

/** The nodes of a span, each with its place. */
const nodesOf = ({ places, steps }: Span): Required<Tip>[] =>
  places.flatMap(({ leg }, index) => {
    if (index === steps.length) return [{ node: leg.nodes[1], index }];
    return leg === places[index - 1]?.leg ? [] : [{ node: leg.nodes[0], index }];
  });

/** The path of the node that moves most, of those that the frame watched if there are any. */
function tipCurve(
  solved: Solved[],
  setting: Setting,
  warn: AnalysisContext['warn'],
): { curve?: CurveBlock; figures: Figure[] } {
  const { frame, framed } = setting;
  const path = framePath(setting);
  const watched = new Set(Object.keys(path[0]?.displacements ?? {}));
  const free = solved
    .flatMap((one) =>
      nodesOf(one.span).map((tip) => ({ ...tip, one, moved: length(partOf(one.states[tip.index], SHIFT)) })),
    )
    .filter(({ node, moved }) => !framed.has(node) && moved > 1e-12)
    .sort((a, b) => Number(watched.has(b.node)) - Number(watched.has(a.node)) || b.moved - a.moved);
  const label = 'Load curve';
  if (free.length === 0) return { figures: [{ label, value: 'None: no node of the chain moves by itself' }] };
  const [{ node, index, one }] = free;
  const unwatched = endNodes(one.span).filter((end) => framed.has(end) && !watched.has(end));
  if (unwatched.length > 0)
    return {
      figures: [
        {
          label,
          value: `None: the frame must watch ${[node, ...unwatched].map((id) => `"${id}"`).join(', ')}`,
        },
      ],
    };

  const { points, singular, complete } = traceBack(one.span, setting, one, {
    node: watched.has(node) ? node : undefined,
    index,
  });
  if (!complete)
    warn(
      `The chain’s load curve could not be followed back beyond the factor ${formatNumber(points[0].factor, 'number')}.`,
    );
  const known = watched.has(node)
    ? path
    : [{ factor: path.at(-1)?.factor ?? 1, displacements: frame.displacements }];
  return {
    curve: {
      kind: 'curve',
      title: `Load against displacement of node ${node}`,
      x: { label: 'Displacement', quantity: 'displacement' },
      y: { label: 'Load factor', quantity: 'number' },
      series: [
        { label: OWN, x: points.map(({ shift }) => length(shift)), y: points.map(({ factor }) => factor) },
        {
          label: FRAME,
          dots: true,
          x: known.map(({ displacements }) => length(vectorAt(displacements[node], 0))),
          y: known.map(({ factor }) => factor),
        },
      ],
    },
    figures: singular.map((factors) => ({
      label: 'Singular point',
      value: `Between the factors ${factors.map((factor) => formatNumber(factor, 'number')).join(' and ')}`,
    })),
  };
}

function chainValues(solved: Solved[], overlays: Overlay[], differences: Differences): CaseResult {
  const motions = solved.flatMap(({ span, states }) =>
    nodesOf(span).map(({ node, index }): [string, number[]] => [
      node,
      [...partOf(states[index], SHIFT), ...rotationFrom(span.places[index].leg.axes, axesOf(states[index]))],
    ]),
  );
  const forces = overlays.map(({ leg, own }) => {
    const [start, end] = (leg.reversed ? [-1, 0] : [0, -1]).map((index) => own.at(index)?.forces ?? []);
    return [leg.member.id, { start, end }] as const;
  });
  return {
    displacements: Object.fromEntries(motions),
    memberForces: Object.fromEntries(forces),
    differences,
  };
}

export function transferMatrix(
  model: Model,
  analysis: AnalysisOf<'transferMatrix'>,
  context: AnalysisContext,
): Solution {
  const { after, members, segments, tolerance } = analysis;
  if (after === undefined)
    throw new AnalysisFailure('It has nothing to check. Name a nonlinear statics in "after".');
  const loads = loadsChecked(model, after);
  if (context.checked?.result.status !== 'ok')
    throw new AnalysisFailure(`It checks "${after}", which failed.`);
  const frame = frameAnswerOf(context.checked.result, context.checked.blocks);
  const drawn = new Map(model.nodes.map(({ id, at }) => [id, at]));
  const placeOf = (node: string): Vector =>
    drawn.get(node) ?? subtract(vectorAt(frame.positions[node], 0), vectorAt(frame.displacements[node], 0));
  const legs = legsOf(model, members, placeOf);
  const stages = stagesOf(model, legs, ...loads);
  const framed = framedNodes(model, legs);
  const total = legs.reduce((sum, leg) => sum + leg.length, 0);

  let iterations = 0;
  const onIteration = (): void =>
    context.onProgress({ stage: 'Shooting along the chain', fraction: 1 - 50 / (50 + ++iterations) });
  const setting = { frame, framed, fromRest: loads[0] === undefined, onIteration };
  const solved = splitAt(framed, legs).map((some) => {
    const span = spanOf(model, stages, some, (leg) => segments ?? segmentsFor(frame, leg, total));
    return { span, ...solveSpan(span, setting) };
  });
  const overlays = overlaysOf(frame, solved);
  const differences = differencesOf(overlays);
  const beyond = COMPARED.filter(({ key }) => !(differences[key].share <= tolerance));
  for (const { key, noun, of } of beyond) {
    const { share, member } = differences[key];
    context.warn(
      `In member "${member}", the ${noun} differs from that of "${after}" by ${formatQuantity(share, 'percent')} of the greatest ${of}. Give the members more divisions${segments === undefined ? '' : ', or the check more segments'}.`,
    );
  }

  const { curve, figures } = tipCurve(solved, setting, context.warn);
  const sum = (of: (one: Solved) => number): number => solved.reduce((so, one) => so + of(one), 0);
  const taken = [...new Set(legs.flatMap(({ nodes }) => nodes))].filter((node) => framed.has(node));
  const compared: Figure[] = [
    {
      label: 'Verdict',
      value: `${beyond.length > 0 ? 'Differs by more than' : 'Agrees within'} ${Number((100 * tolerance).toPrecision(3))} %`,
    },
    ...COMPARED.flatMap(({ key, noun, of, quantity }): Figure[] => [
      {
        label: `Greatest difference in ${noun}`,
        value: differences[key].value,
        quantity,
        at: differences[key].member,
        picks: 'bar',
      },
      { label: `As a share of the greatest ${of}`, value: differences[key].share, quantity: 'percent' },
    ]),
  ];
  const chain: Figure[] = [
    { label: 'Conditions from the frame', value: taken.length > 0 ? `At ${taken.join(', ')}` : 'None' },
    { label: 'Segments', value: sum(({ span }) => span.steps.filter(isSegment).length), quantity: 'count' },
    { label: 'Stretches shot', value: sum(({ stretches }) => stretches), quantity: 'count' },
    ...figures,
  ];
  return {
    values: chainValues(solved, overlays, differences),
    blocks: [
      { kind: 'figures', title: `Against ${after}`, figures: compared },
      { kind: 'figures', title: 'Chain', figures: chain },
      ...(curve ? [curve] : []),
      ...overlayBlocks(frame, overlays),
    ],
  };
}
