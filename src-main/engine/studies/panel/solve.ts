/** Solves a panel by wavelets and again by polynomials, with the settings that the user leaves to Withy. */
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext } from '../../analyses/context.ts';
import type { Interval } from '../../numerics/wavelets/coifletInterval.ts';
import { discretise, spaceOf, type Discrete, type Plate } from './equations.ts';
import { isStable, loadPath, type Equilibrium, type Settings } from './homotopy.ts';
import { fieldsOf, type Fields, type Panel } from './plate.ts';
import { coifletSide, nodesOf, polynomialSide, type Orders, type Side } from './sides.ts';

export interface Answer {
  /** At each step of the load. */
  steps: Fields[];
  end: Fields;
}

export interface SolvedPanel {
  /** The nodes, in metres. */
  x: number[];
  y: number[];
  wavelets: Answer;
  /** Nothing where it does not converge. */
  polynomials?: Answer;
  linear: Fields;
  last: Equilibrium;
}

const MOST_INTERVALS = 128;
const GREATEST_ASPECT = 12;
const COARSE_LEVEL = 4;

/** Each side has an even number of intervals, so that the centre is a node. */
function gridOf({ aspect }: Plate, level: number, order?: number): Interval[] {
  const highest = Math.min(5, Math.floor((2 ** level - 1) / 2));
  if (order !== undefined && order > highest) {
    throw new AnalysisFailure(
      `An extension of order ${order} needs ${2 * order + 2} nodes along each side, and level ${level} has ${2 ** level + 1}. Use order ${highest}, or level ${level + 1}.`,
    );
  }
  return [1, aspect].map((length) => ({
    length,
    intervals: Math.min(MOST_INTERVALS, 2 * Math.round((2 ** (level - 1) * length) / Math.min(1, aspect))),
    degree: order ?? highest,
  }));
}

function problemOf(
  panel: Panel,
  plate: Plate,
  [x, y]: Interval[],
  sideOf: (interval: Interval, orders: Orders) => Side,
  onProgress: (share: number) => void,
): Discrete {
  const [ofX, ofY] = [plate.edgesX, plate.edgesY].map(([start, end]): Orders => [start.order, end.order]);
  const w = spaceOf(sideOf(x, ofX), sideOf(y, ofY), plate.auxiliary, (share) => onProgress(share / 2));
  if (!panel.membrane) return discretise(plate, w);
  return discretise(
    plate,
    w,
    spaceOf(sideOf(x, [2, 2]), sideOf(y, [2, 2]), plate.ofStress, (share) => onProgress((1 + share) / 2)),
  );
}

function requireConvergence(panel: Panel, path: Equilibrium[]): Equilibrium {
  const last = path.at(-1);
  if (!last || last.share < 1) {
    const reached = last
      ? `beyond ${formatQuantity(last.share, 'percent')} of the load`
      : 'at the first step of the load';
    const remedy =
      panel.operator !== 'whole' || !panel.accelerate
        ? 'Use the whole linear operator, and accelerate.'
        : 'Use more load steps, or a lighter load: the panel may be wrinkling.';
    throw new AnalysisFailure(`The homotopy does not converge ${reached}, with any control. ${remedy}`);
  }
  if (panel.control !== undefined && last.control !== panel.control) {
    throw new AnalysisFailure(
      `The homotopy diverges or stalls with the control c₁ = ${panel.control}. It converges with ${last.control}. Use that, or leave the control to Withy.`,
    );
  }
  return last;
}

export function solvePanel(panel: Panel, plate: Plate, { onProgress }: AnalysisContext): SolvedPanel {
  const { control, stressControl, steps: loadSteps, level } = panel;
  if (Math.max(plate.aspect, 1 / plate.aspect) > GREATEST_ASPECT) {
    const longest = GREATEST_ASPECT * Math.min(panel.lengthX, panel.lengthY);
    throw new AnalysisFailure(
      `One side can be ${GREATEST_ASPECT} times the other at most. Study a length of ${formatQuantity(longest, 'length')}: the middle of so long a panel bends as a strip.`,
    );
  }
  if (stressControl !== undefined && control === undefined)
    throw new AnalysisFailure('The control c₂ needs c₁ too. Give both, or leave both to Withy.');
  const stage =
    (name: string, from: number, to: number) =>
    (share: number): void =>
      onProgress({ stage: name, fraction: from + share * (to - from) });
  const safe = { terms: 1, ratio: 1, accelerate: true };
  const own = {
    terms: panel.termCount,
    ratio: control && stressControl ? stressControl / control : 1,
    accelerate: panel.accelerate,
  };
  const each = (value: number): number[] => Array<number>(loadSteps).fill(value);
  const grid = gridOf(plate, level, panel.extensionOrder);

  let controls = each(control ?? -1);
  if (control === undefined && !panel.accelerate && level > COARSE_LEVEL) {
    const onRestart = stage('Trying controls on a coarse grid', 0, 0.05);
    const coarse = problemOf(panel, plate, gridOf(plate, COARSE_LEVEL), coifletSide, onRestart);
    const found = loadPath(coarse, controls, { ...own, onRestart });
    controls = controls.map((first, step) => found[step]?.control ?? first);
  }
  const problem = problemOf(panel, plate, grid, coifletSide, stage('Factorising', 0.05, 0.4));
  const path = loadPath(problem, controls, { ...own, onRestart: stage('Raising the load', 0.4, 0.75) });
  const last = requireConvergence(panel, path);

  const checking: Settings = { ...safe, onRestart: stage('Checking', 0.75, 1) };
  const linearProblem = { ...problem, phi: undefined, plate: { ...plate, cubic: 0 } };
  const linear = requireConvergence(
    { ...panel, control: undefined },
    loadPath(linearProblem, [-1], checking),
  );
  const polynomialsAlong = (interval: Interval, orders: Orders): Side =>
    polynomialSide(
      interval,
      orders,
      Math.round((level > 5 ? 28 : 20) * (interval.length / Math.min(1, plate.aspect)) ** 0.4),
    );
  const check = problemOf(
    panel,
    { ...plate, auxiliary: plate.ofDeflection },
    grid,
    polynomialsAlong,
    checking.onRestart,
  );
  const checkPath = loadPath(check, each(-1), checking);
  const unstable =
    checkPath.find((point) => point.share === 1 && !isStable(check, point)) &&
    checkPath.findIndex((point) => !isStable(check, point));
  if (unstable !== undefined) {
    throw new AnalysisFailure(
      `The panel wrinkles: compression along its edges makes it unstable between ${formatQuantity(unstable / loadSteps, 'percent')} and ${formatQuantity((unstable + 1) / loadSteps, 'percent')} of the load. Use a lighter load or a thicker panel.`,
    );
  }
  const answerOf = (solved: Discrete, points: Equilibrium[]): Answer => {
    const steps = points.map((point) => fieldsOf(panel, solved, point));
    return { steps, end: steps[loadSteps - 1] };
  };
  const [x, y] = grid.map((interval) => nodesOf(interval).map((along) => along * panel.lengthX));
  return {
    x,
    y,
    wavelets: answerOf(problem, path),
    polynomials: checkPath.length === loadSteps ? answerOf(check, checkPath) : undefined,
    linear: fieldsOf(panel, linearProblem, linear),
    last,
  };
}
