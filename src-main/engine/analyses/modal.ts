/** Undamped free vibration of ordinary members, about their pretension or an earlier static state. */
import type { AnalysisOf } from '../../../src-shared/model/analyses.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import type { Block, Figure } from '../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../src-shared/units/quantities.ts';
import { combinePhases, NO_PHASES, stressPhases, vibrationPhases } from '../frame/division.ts';
import { compileFrame } from '../frame/frame.ts';
import { carriedMass, heaviestPerLength } from '../frame/mass.ts';
import type { Mesh } from '../frame/mesh.ts';
import { findMechanism, greatestMotion } from '../frame/mobility.ts';
import { modeShapesOf, type ModeShapes } from '../frame/modeBlocks.ts';
import { convergedModes, lostPrecision, withPrecisionChecked } from '../frame/modes.ts';
import { hasPretension, stateBefore } from '../frame/stages.ts';
import { Statics } from '../frame/statics.ts';
import { stressOf, stressPeaks } from '../frame/stress.ts';
import {
  NumericalFailure,
  SymmetricMatrix,
  vibrationModes,
  type EigenOptions,
  type Eigenpairs,
} from '../linalg/index.ts';
import { dot } from '../linalg/vectors.ts';
import { column } from '../results/tables.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from './context.ts';

const MOST_MASSLESS_MOTIONS = 200;

export const NO_MASS =
  'The model has no mass. Give a material a density, add nodal masses, or take mass from a load.';

/** A motion with neither stiffness nor mass has no frequency, and holding it changes none. `K` is altered so. */
export function modesWithMass(
  K: SymmetricMatrix,
  M: SymmetricMatrix,
  count: number,
  loose: boolean,
  options: EigenOptions,
): Eigenpairs {
  for (let held = 0; ; held++) {
    try {
      return vibrationModes(K, M, count, options);
    } catch (error) {
      if (!(error instanceof NumericalFailure)) throw error;
      if (error.reason === 'indefinite') {
        throw new AnalysisFailure(
          'The structure has buckled under its pretension or the earlier load, so it has no modes of vibration.',
        );
      }
      if (error.reason !== 'singular' || error.unknown === undefined) throw error;
      if (!loose) throw lostPrecision();
      if (held === MOST_MASSLESS_MOTIONS) throw error;
      K.addDiagonal(error.unknown, K.get(error.unknown, error.unknown) || 1);
    }
  }
}

function modeTable(frequencies: number[], masses: number[][], total: number, places: string[]): Block {
  const shares = ['X', 'Y', 'Z'].flatMap((axis, k) => {
    let sum = 0;
    return [
      column(`Mass in ${axis}`, 'percent', masses, (mass) => mass[k] / total),
      column(`Sum in ${axis}`, 'percent', masses, (mass) => (sum += mass[k] / total)),
    ];
  });
  const columns = [
    column('Mode', 'count', frequencies, (_, i) => i + 1),
    column('Frequency', 'frequency', frequencies, (frequency) => frequency),
    column('Period', 'time', frequencies, (frequency) => 1 / frequency),
    ...shares,
    { label: 'Moves most', values: places },
  ];
  return { kind: 'table', title: 'Modes', essential: true, columns };
}

export function modal(model: Model, analysis: AnalysisOf<'modal'>, context: AnalysisContext): Solution {
  const { warn } = context;
  const before = stateBefore(analysis, context);
  const frame = compileFrame(model);
  const statics = new Statics(frame, context, () =>
    context.onProgress({ stage: 'Solving statics', fraction: 0 }),
  );
  const unheld = findMechanism(frame, statics.idle);
  statics.balancer.floating = unheld !== undefined;
  const state =
    before || hasPretension(model.members)
      ? statics.whileFactorised(() => statics.solve(before?.load))
      : undefined;
  const stress = state && stressOf(frame, state);
  const active = state?.active ?? statics.balancer.allActive;
  if (frame.springs.some(({ sense }, index) => sense !== 0 && active[index])) {
    warn(
      'Cables, struts and supports that can lift off are taken to act both ways, as they do only in small vibrations under load.',
    );
  }
  const mechanism = active.includes(0) ? findMechanism(frame, statics.idle, active) : unheld;
  const carried = carriedMass(frame, analysis, warn);
  const perLength = frame.bars.map((bar, i) => heaviestPerLength(bar, carried.members[i]));
  const stressed = frame.bars.map((bar, i) =>
    stress ? stressPhases(bar, stressPeaks(stress.members[i]), 1) : NO_PHASES,
  );

  const solve = (mesh: Mesh, options: EigenOptions): Eigenpairs & ReturnType<Mesh['mass']> => {
    const mass = mesh.mass(carried);
    if (!(mass.total > 0)) throw new AnalysisFailure(NO_MASS);
    const [elastic, added] = [mesh.stiffness(), stress && mesh.geometric(stress)];
    const K =
      added || mechanism ? SymmetricMatrix.combine(1, elastic, added ? 1 : 0, added ?? elastic) : elastic;
    const found = modesWithMass(K, mass.matrix, analysis.modes, mechanism !== undefined, options);
    const quotient = (mode: Float64Array, twiceEnergy: number): number =>
      twiceEnergy + (added ? added.quadratic(mode) : 0);
    const energies = K === elastic ? found.values : found.vectors.map((mode) => elastic.quadratic(mode));
    return {
      ...mass,
      ...withPrecisionChecked(found, mesh, elastic, energies, quotient, mechanism !== undefined, warn),
    };
  };
  const { values, vectors, mesh, total, inertias } = convergedModes(
    {
      frame,
      idle: statics.idle,
      active,
      count: analysis.modes,
      phases: (bar, square) =>
        combinePhases(vibrationPhases(frame.bars[bar], square, perLength[bar]), stressed[bar], Math.hypot),
      kinks: (bar) => carried.members[bar]?.points.map(({ x }) => x) ?? [],
      solve,
    },
    warn,
    (fraction) => context.onProgress({ stage: 'Finding modes', fraction }),
  );

  if (mechanism && values.includes(0)) {
    const { node, dof } = greatestMotion(frame, mechanism);
    warn(`The structure can move without strain, for one in ${dof} at node "${node}". Such modes have 0 Hz.`);
  }
  const shapesOf = (titles: string[]): ModeShapes => modeShapesOf(mesh, vectors, titles);
  return modalReport(analysis, { values, vectors, total, inertias, shapesOf }, warn);
}

interface Vibrating extends Eigenpairs {
  total: number;
  /** The forces on the unknowns that it takes to speed everything up along X, Y and Z. */
  inertias: Float64Array[];
  shapesOf(titles: string[]): ModeShapes;
}

export function modalReport(
  analysis: AnalysisOf<'modal'>,
  { values, vectors, total, inertias, shapesOf }: Vibrating,
  warn: AnalysisContext['warn'],
): Solution {
  const frequencies = values.map((square) => Math.sqrt(square) / (2 * Math.PI));
  const rigid = frequencies.filter((frequency) => frequency === 0).length;
  if (frequencies.length < analysis.modes)
    warn(`The structure has only ${frequencies.length} of the ${analysis.modes} modes asked for.`);
  const participatingMasses = vectors.map((mode) => inertias.map((forces) => dot(mode, forces) ** 2));
  const titles = frequencies.map(
    (frequency, i) => `Mode ${i + 1}: ${formatQuantity(frequency, 'frequency')}`,
  );
  const { blocks, modeShapes, places } = shapesOf(titles);
  const figures: Figure[] = [{ label: 'Total mass', value: total, quantity: 'mass' }];
  if (rigid > 0) figures.unshift({ label: 'Rigid-body modes', value: rigid, quantity: 'count' });
  if (rigid < frequencies.length)
    figures.unshift({
      label: 'Lowest frequency',
      value: frequencies[rigid],
      quantity: 'frequency',
      at: places[rigid],
      picks: 'bar',
    });
  return {
    values: { frequencies, participatingMasses, totalMass: total, modeShapes },
    blocks: [
      { kind: 'figures', title: 'Vibration', figures },
      ...blocks,
      modeTable(frequencies, participatingMasses, total, places),
    ],
  };
}
