/**
 * Finds modes on finer and finer meshes until every member is divided finely enough for the highest of them.
 * A coarse mesh overestimates each eigenvalue, so the mesh that its highest calls for is always fine enough.
 */
import { AnalysisFailure, type AnalysisContext } from '../analyses/context.ts';
import type { BucklingOptions, Eigenpairs, SymmetricMatrix } from '../linalg/index.ts';
import { weightedSquare } from '../linalg/vectors.ts';
import {
  checkElements,
  combinePhases,
  divide,
  errorOfGiven,
  isSameDivision,
  NO_PHASES,
  type Division,
  type Phases,
} from './division.ts';
import type { Frame } from './frame.ts';
import type { Hold } from './joints.ts';
import { Mesh } from './mesh.ts';

export interface ModeProblem<Found extends Eigenpairs> {
  frame: Frame;
  idle: readonly Hold[];
  active: Uint8Array;
  count: number;
  /** The waves in a bar at this eigenvalue. */
  phases(bar: number, eigenvalue: number): Phases;
  kinks(bar: number): readonly number[];
  /** The options expect the eigenvalues of the mesh before. */
  solve(mesh: Mesh, options: BucklingOptions): Found;
}

const MOST_ROUNDS = 12;
/** The error to expect of the user's own division, above which it is warned of. */
const COARSE = 0.02;

/** A first mesh with more unknowns is given up as soon as rough eigenvalues show that it is too coarse. */
const WORTH_GIVING_UP = 5000;

class TooCoarse extends Error {}

export function convergedModes<Found extends Eigenpairs>(
  problem: ModeProblem<Found>,
  warn: AnalysisContext['warn'],
  onProgress: (fraction: number) => void,
): Found & { mesh: Mesh } {
  const { frame, count } = problem;
  const { bars } = frame;
  const divisionsFor = (all: Phases[]): Division[] => {
    let elements = 0;
    return bars.map((bar, i) => {
      const division = divide(bar, all[i], problem.kinks(i));
      checkElements((elements += division.places.length - 1));
      return division;
    });
  };
  let resolved = bars.map(() => NO_PHASES);
  let divisions = divisionsFor(resolved);
  let [least, foundBefore] = [0, -1];
  let expected: readonly number[] = [];
  /** Tells whether these eigenvalues call for a finer mesh, and if so makes it the next. */
  const refine = (values: readonly number[]): boolean => {
    const highest = values.at(-1) ?? 0;
    // With too few modes, give every member that could have more of them room for more, while that helps.
    const short = values.length < count && (values.length > foundBefore || least < 16);
    if (short) least = Math.max(4, 2 * least);
    foundBefore = values.length;
    const phases = resolved.map((held, i) => {
      // The highest mode of a coarse mesh can be far too high, so the mesh grows by steps.
      const grown = combinePhases(held, problem.phases(i, highest), (had, wanted) =>
        Math.max(had, Math.min(wanted, 3 * had + 8)),
      );
      return short
        ? combinePhases(grown, problem.phases(i, 1), (had, any) => (any > 0 ? Math.max(had, least) : had))
        : grown;
    });
    const finer = divisionsFor(phases);
    if (finer.every((division, i) => isSameDivision(division, divisions[i]))) return false;
    [resolved, divisions, expected] = [phases, finer, values];
    return true;
  };
  const giveUpIfCoarse = (values: readonly number[]): void => {
    if (refine(values)) throw new TooCoarse();
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const mesh = new Mesh(frame, divisions, problem.idle, problem.active);
    let found: Found;
    try {
      found = problem.solve(mesh, {
        onProgress: (fraction) => onProgress(1 - (1 - fraction / 2) / 2 ** round),
        onEstimates: round === 0 && mesh.assembly.pattern.size > WORTH_GIVING_UP ? giveUpIfCoarse : undefined,
        expected,
      });
    } catch (error) {
      if (error instanceof TooCoarse) continue;
      throw error;
    }
    if (refine(found.values)) continue;
    const highest = found.values.at(-1) ?? 0;
    const coarse = bars.find((bar, i) => errorOfGiven(bar, problem.phases(i, highest)) > COARSE);
    if (coarse) {
      warn(
        `Member "${coarse.member.id}" has too few divisions for the highest of these modes, which may come out ` +
          'too high or be missed. Leave "divisions" out, and Withy picks enough.',
      );
    }
    return { ...found, mesh };
  }
  throw new AnalysisFailure(
    'The modes did not settle as the members were divided further. Ask for fewer modes.',
  );
}

/** A mode whose energy is below this fraction of its diagonal terms loses digits to rounding in the matrix. */
const DELICATE = 1e-11;

/**
 * Works out again, from the members' strains, the eigenvalues that rounding may have spoilt.
 * @param elastic The stiffness without the part that stress adds.
 * @param twiceEnergies What `elastic` gives for each mode, as the search for them found it.
 * @param quotient The eigenvalue, given a mode and twice its strain energy.
 * @param rigid Whether the frame can move without strain, so that an eigenvalue of 0 can be right.
 * @throws AnalysisFailure where they are beyond repair.
 */
export function withPrecisionChecked(
  { values, vectors }: Eigenpairs,
  mesh: Mesh,
  elastic: SymmetricMatrix,
  twiceEnergies: readonly number[],
  quotient: (mode: Float64Array, twiceEnergy: number) => number,
  rigid: boolean,
  warn: AnalysisContext['warn'],
): Eigenpairs {
  const diagonal = elastic.diagonal();
  const checked = vectors.map((mode, i) => {
    if ((rigid && values[i] === 0) || twiceEnergies[i] > DELICATE * weightedSquare(diagonal, mode))
      return values[i];
    const value = quotient(mode, 2 * mesh.strainEnergy(mesh.motionOf(mode)));
    const error = Math.abs(values[i] / value - 1);
    if (!(error < 0.1)) throw lostPrecision();
    if (error > 1e-3)
      warn(`Precision was lost: the modes may be out by ${(100 * error).toPrecision(1)} %. ${REMEDY}`);
    return value;
  });
  const order = [...checked.keys()].sort((a, b) => checked[a] - checked[b]);
  return { values: order.map((i) => checked[i]), vectors: order.map((i) => vectors[i]) };
}

const REMEDY = 'Use fewer divisions, and rigid links in place of very short or very stiff members.';

export const lostPrecision = (): AnalysisFailure =>
  new AnalysisFailure(
    `Stiffnesses differ too much for the modes to be found with the precision of the arithmetic. ${REMEDY}`,
  );
