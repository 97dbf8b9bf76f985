/**
 * The first stage of form finding: the mat finds its equilibrium on the reference surface.
 *
 * The joints in the region and one ring beyond it are held, and the rest of the mat is dropped. That set is
 * renewed only between converged runs; testing it at every step makes the joints at the edge chatter.
 */
import { compileFormula } from '../../../src-shared/formula/formula.ts';
import { depthIn } from '../../../src-shared/geometry/region.ts';
import { distance } from '../../../src-shared/geometry/vector.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { AnchorGroup, centreAnchors, edgeAnchors, type Anchor } from './anchors.ts';
import { refuseFolds } from './folds.ts';
import { grow, isInside } from './grow.ts';
import { Footing, surfaceSprings } from './holding.ts';
import { assembleMat, readBack, stretchable } from './mat.ts';
import { describePoint, keyOf, Net, originIndex, STEPS, type Formwork, type Joint } from './net.ts';
import { requireRest, settleAtOnce, settleWithCare, toleranceFor, type Forming, type Run } from './settle.ts';

/** The slid mat only sets the cut lengths, so it needs less precision than the released shell. */
const LOOSER = 10;
const MOST_RUNS = 40;
/** Of the mat's span. */
const CREEP = 0.1;
/** Springs are right when the greatest gap is within this share of the clearance, from below. */
const CLEARANCE_MET = 0.97;
/** Where the gap jumps over that band, a smaller one is taken after this many tries. */
const MOST_TRIES = 6;

/** The joints in the region that hang together with the one nearest the origin, which comes first. */
export function keptJoints({ shell }: Formwork, net: Net): Set<Joint> {
  const centre = originIndex(shell);
  const inside = ({ at, loose }: Joint): boolean => !loose && isInside(shell.region, shell.spacing, at);
  const remoteness = ({ i, j }: Joint): number => (i - centre) ** 2 + (j - centre) ** 2;
  const candidates = net.joints().filter(inside);
  const kept =
    candidates.length > 0 &&
    net.connectedTo(
      candidates.reduce((a, b) => (remoteness(b) < remoteness(a) ? b : a)),
      inside,
    );
  if (kept && kept.size >= 4) return kept;
  throw new AnalysisFailure(
    candidates.length === 0
      ? 'The region is empty: no joint of the mat lies in it. Move its planes so that they cut the surface, check that each normal points to the side to keep, or reduce the spacing.'
      : 'The region is all but empty: it holds too few joints for a cell. Enlarge it, or reduce the spacing.',
  );
}

/** The kept joints and one ring round them, grown where it is missing. */
function withOneRing(formwork: Formwork, net: Net): Net {
  const kept = keptJoints(formwork, net);
  const touches = (joint: Joint): boolean =>
    STEPS.some((_, step) => kept.has(net.beside(joint, step) as Joint));
  const trimmed = new Net(net.joints().filter((joint) => kept.has(joint) || touches(joint)));
  grow(formwork, trimmed, formwork.shell.region, Infinity);
  return trimmed;
}

const signature = (net: Net): string =>
  net
    .joints()
    .map(({ i, j }) => keyOf(i, j))
    .join();

function springStiffnesses(
  { shell, parameters }: Formwork,
  joints: readonly Joint[],
  mean: number,
): Float64Array {
  const text = shell.hold.type === 'springs' ? shell.hold.variation : undefined;
  const variation = compileFormula(text ?? '1', ['x', 'y', 'z'], parameters);
  const shares = joints.map(({ at }) => variation.value(at));
  const wrong = shares.findIndex((share) => !(share > 0 && share < Infinity));
  if (wrong >= 0) {
    throw new AnalysisFailure(
      `The springs' relative stiffness must be positive, but is ${shares[wrong]} at ${describePoint(joints[wrong].at)}.`,
    );
  }
  const average = shares.reduce((sum, share) => sum + share) / shares.length;
  return Float64Array.from(joints, ({ loose }, k) => (loose ? 0 : (mean * shares[k]) / average));
}

/** One converged run, on springs of a mean stiffness or else sliding. Returns the greatest gap in the region. */
function holdOnce(
  forming: Forming,
  net: Net,
  anchorsOf: (joints: readonly Joint[]) => Anchor[],
  run: number,
  springs?: number,
): number {
  const { shell } = forming;
  const mat = assembleMat(forming, net);
  const anchors = new AnchorGroup(forming, anchorsOf(mat.joints));
  const tolerance = LOOSER * toleranceFor(forming, net.size);
  const hold = (): Run & { guides: Footing } => {
    const guides = new Footing(forming, mat.joints, springs === undefined);
    const others =
      springs === undefined ? [] : [surfaceSprings(guides, springStiffnesses(forming, mat.joints, springs))];
    return {
      stage: springs === undefined ? 'Sliding on the surface' : 'Held by springs',
      span: [0.55 - 0.45 / 2 ** run, 0.55 - 0.45 / 2 ** (run + 1)],
      others: [...others, anchors],
      guides,
      tolerance,
    };
  };
  let held = hold();
  let relaxed = settleAtOnce(forming, mat.structure, mat.rods, held);
  if (!relaxed) {
    held = hold();
    relaxed = settleWithCare(forming, mat.structure, stretchable(mat.rods), held);
    if (relaxed.ending === 'rest')
      relaxed = settleWithCare(forming, mat.structure, mat.rods, { ...held, tolerance: LOOSER * tolerance });
  }
  readBack(forming, mat);
  const strayed = mat.joints[relaxed.node];
  if (
    relaxed.ending === 'offGuide' &&
    depthIn(shell.region, strayed.at) < 0 &&
    strayed.ground === undefined
  ) {
    strayed.loose = true;
    return holdOnce(forming, net, anchorsOf, run, springs);
  }
  if (relaxed.ending !== 'runaway') refuseFolds(forming, net);
  requireRest(relaxed, mat.structure, 'mat');
  return mat.joints.reduce(
    (most, { at }, node) =>
      depthIn(shell.region, at) > 0 ? Math.max(most, Math.abs(held.guides.heights[node])) : most,
    0,
  );
}

/** Softens or stiffens the springs until the greatest gap is the clearance, by secants on logarithms. */
class SpringTuner {
  stiffness: number;
  private readonly softest: number;
  private readonly clearance: number;
  private tries = 0;
  private last?: { stiffness: number; gap: number };

  constructor({ shell, stiffness }: Formwork, clearance: number) {
    this.stiffness = stiffness.EIy / shell.spacing ** 3;
    this.softest = 1e-5 * this.stiffness;
    this.clearance = clearance;
  }

  /** Takes the gap that the present stiffness gave, and says whether it will do. If not, moves on. */
  accepts(gap: number): boolean {
    const { clearance, stiffness, last } = this;
    if (
      gap <= clearance &&
      (gap >= CLEARANCE_MET * clearance || stiffness <= this.softest || ++this.tries > MOST_TRIES)
    )
      return true;
    const slope = last ? Math.log(last.gap / gap) / Math.log(stiffness / last.stiffness) : NaN;
    const factor =
      (gap / ((clearance * (1 + CLEARANCE_MET)) / 2)) ** (1 / (Math.min(1, Math.max(0.2, slope)) || 0.6));
    this.last = { stiffness, gap };
    this.stiffness = Math.max(this.softest, stiffness * Math.min(100, Math.max(0.1, factor)));
    return false;
  }
}

export interface SlideOptions {
  start?: Net;
  holdEdge?: boolean;
}

/** Whether the mat has gone so far from where it was laid that renewing it would only feed its creep. */
function hasCrept({ shell }: Formwork, net: Net, laid: Net): boolean {
  const limit = CREEP * shell.spacing * Math.sqrt(laid.size);
  return net.joints().some(({ i, j, at }) => distance(at, laid.get(i, j)?.at ?? at) > limit);
}

/** Relaxes a net on the surface until it and the set of held joints are steady. It is anchored to `laid`. */
export function slide(forming: Forming, laid: Net, { start = laid.copy(), holdEdge }: SlideOptions): Net {
  const anchorsOf = (joints: readonly Joint[]): Anchor[] => [
    ...centreAnchors(forming, laid, joints),
    ...(holdEdge ? edgeAnchors(forming, joints) : []),
  ];
  const { mat, hold, region } = forming.shell;
  const tuner = hold.type === 'springs' ? new SpringTuner(forming, hold.clearance) : undefined;
  let net = mat ? start : withOneRing(forming, start);
  const seen = new Set<string>();
  let keepsRing = false;
  for (let run = 0; run < MOST_RUNS; run++) {
    const gap = holdOnce(forming, net, anchorsOf, run, tuner?.stiffness);
    if (!mat && !holdEdge && hasCrept(forming, net, laid)) break;
    const held = signature(net);
    seen.add(held);
    if (!mat && !keepsRing) {
      const renewed = withOneRing(forming, net);
      // A joint can lie inside while its ring is dropped, and outside while it is held. Then keep the ring.
      keepsRing = signature(renewed) !== held && seen.has(signature(renewed));
      if (!keepsRing) net = renewed;
    }
    if (keepsRing) grow(forming, net, region, Infinity);
    if (signature(net) !== held) continue;
    if (tuner?.accepts(gap) ?? true) return net;
    // The gap is greatest at the edge, so it would jump with each joint that was dropped during the tuning.
    keepsRing = !mat;
  }
  throw new AnalysisFailure(
    `The mat keeps creeping ${tuner ? 'on its springs. Reduce the clearance' : 'across the edge of the region. Move the origin or the cut a little'}.`,
  );
}
