/** Accelerations from actions, and the longest step that central differences can take. */
import { gmres, type SymmetricMatrix } from '../linalg/index.ts';
import { addScaled, dot, scale, seededRandom } from '../linalg/vectors.ts';
import type { Linearised } from '../solvers/equations.ts';
import { DAMPING, MASS, STIFFNESS, type Body } from './body.ts';
import type { Condensed } from './condensed.ts';
import { packed } from './coordinates.ts';
import type { MassSolver } from './system.ts';

/** Keeps a factor while the structure `turns`, and refines against the present mass. */
export function consistentSolver(body: Body, turns: boolean): MassSolver {
  const { coordinates, structure } = body;
  const [rates, actions] = [packed(structure), packed(structure)];
  const left = new Float64Array(coordinates.size);
  let factor: Linearised = body.factorise(MASS);
  return (wanted, x) => {
    x.set(factor.solveSymmetric(wanted));
    for (let round = 0; turns; round++) {
      rates.all.fill(0);
      coordinates.reduce(body.writeMinusMomenta(coordinates.spread(x, rates), actions), left);
      addScaled(left, 1, wanted);
      if (round === 2) {
        factor.release();
        factor = body.factorise(MASS);
      }
      const correction = factor.solveSymmetric(left);
      addScaled(x, 1, correction);
      if (round === 2 || !(dot(correction, left) > 1e-10 * dot(x, wanted))) break;
    }
    return true;
  };
}

/** An unknown that has stiffness or a load, but no mass by which a `solver` could meet them. */
export function unknownWithoutMass(body: Body, solver: MassSolver): number | undefined {
  const { equations, coordinates, structure } = body;
  const M = body.tangent(MASS).symmetric;
  const K = body.tangent({ ...STIFFNESS, stiffest: true }).symmetric;
  const random = seededRandom(1);
  const trials = [K.multiply(equations.scales.map((unit) => (random() - 0.5) / unit))];
  for (const { load } of body.excitation.signals) {
    if (!load) continue;
    const [actions, { share }] = [packed(structure), load.group];
    load.group.share = 1;
    load.group.addActions(structure, actions);
    load.group.share = share;
    trials.push(coordinates.reduce(actions, new Float64Array(coordinates.size)));
  }
  for (const actions of trials) {
    const x = new Float64Array(actions.length);
    solver(actions, x);
    const misses = M.multiply(x).map((value, k) => Math.abs(value - actions[k]) * equations.scales[k] ** -1);
    const most = actions.reduce((so, value, k) => Math.max(so, Math.abs(value) / equations.scales[k]), 0);
    const missed = misses.findIndex((miss) => miss > 1e-7 * most);
    if (missed >= 0) return missed;
  }
  return undefined;
}

/** Without a factorisation, since a mass matrix is well conditioned. It fails where actions meet no mass. */
export function iterativeSolver(M: SymmetricMatrix): MassSolver {
  const roots = M.diagonal().map((mass) => (mass > 0 ? 1 / Math.sqrt(mass) : 0));
  const least = roots.reduce((most, root) => Math.max(most, root), 0);
  const weighted = (x: Float64Array): Float64Array => x.map((value, k) => value * (roots[k] || least || 1));
  return (actions, x) => {
    const found = gmres(
      (y) => weighted(M.multiply(y)),
      { solve: (y) => y.map((value, k) => value * roots[k]) },
      weighted(actions),
      { tolerance: 1e-6 },
    );
    if (found.converged) x.set(found.solution);
    return found.converged;
  };
}

type Relax = (x: Float64Array) => void;

interface Eigenvalue {
  value: number;
  node: number;
}

/** Finds the limit again as the structure moves, each time from the modes that set it before. */
export class StableStep {
  private readonly body: Body;
  private readonly solver: MassSolver;
  private readonly modes: Float64Array[] = [];
  private readonly random = seededRandom(2);

  constructor(body: Body, solver: MassSolver) {
    [this.body, this.solver] = [body, solver];
  }

  /**
   * The root of ω² h²/4 + c h = 1, for the greatest eigenvalues ω² of M⁻¹K and c of M⁻¹C. Damping counts twice, since
   * it acts on a predicted velocity. `node` is where the highest mode lies.
   */
  find(condensed?: Condensed): { limit: number; node: number; damped: boolean; squared: number } {
    const { body } = this;
    const K = body.tangent({ ...STIFFNESS, stiffest: true }).symmetric;
    const both = (relax?: Relax): Eigenvalue[] => [
      this.greatest(0, K, relax),
      body.damped ? this.greatest(1, body.tangent(DAMPING).symmetric, relax) : { value: 0, node: 0 },
    ];
    const [squared, drag] = condensed ? condensed.relaxing(K, both) : both();
    const limit = 2 / (drag.value + Math.sqrt(drag.value ** 2 + squared.value));
    return { limit, node: squared.node, damped: drag.value ** 2 > squared.value, squared: squared.value };
  }

  /** By the power method, which comes from below to within a few percent. */
  private greatest(slot: number, matrix: SymmetricMatrix, relax?: Relax): Eigenvalue {
    const { scales, unknowns } = this.body.equations;
    const known = this.modes.at(slot);
    const noise = known ? 1e-2 * this.body.equations.largest(known) : 1;
    const x = scales.map((unit, k) => (known?.[k] ?? 0) + (noise * (this.random() - 0.5)) / unit);
    const actions = new Float64Array(x.length);
    let value = 0;
    for (let round = 0; round < (known ? 30 : 100); round++) {
      relax?.(x);
      this.solver(matrix.multiply(x, actions), x);
      value = Math.sqrt(Math.max(0, dot(actions, x)));
      if (!(value > 0)) return { value: 0, node: 0 };
      scale(x, 1 / value);
    }
    this.modes[slot] = x;
    const most = x.reduce((best, one, k) => (one * actions[k] > x[best] * actions[best] ? k : best), 0);
    return { value, node: unknowns.nodes[most] };
  }
}
