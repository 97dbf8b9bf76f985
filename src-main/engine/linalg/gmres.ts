/**
 * Restarted GMRES (Saad and Schultz, 1986) for unsymmetric systems. It is preconditioned from the right, so
 * the residual that it minimises is the true one.
 */
import { addScaled, dot, norm, scale } from './vectors.ts';

/** A linear map. It must leave its argument as it is. */
export type Operator = (x: Float64Array) => Float64Array;

export interface GmresOptions {
  /** On ‖b − A x‖ / ‖b‖. Default 1e-10. */
  tolerance?: number;
  /** Steps between restarts. Default 40. */
  restart?: number;
  /** Default 400. */
  maxIterations?: number;
  /** Called at each step. May throw to cancel. */
  onIteration?: (iteration: number, residual: number) => void;
}

/** There is a solution only if it converged. `residual` is ‖b − A x‖ / ‖b‖, computed afresh. */
export type GmresResult = { iterations: number; residual: number } & (
  { converged: true; solution: Float64Array } | { converged: false }
);

/** The y that minimises ‖r − A y‖ over a Krylov space, which grows for as long as `goOn` says. */
function cycle(
  apply: Operator,
  r: Float64Array,
  steps: number,
  goOn: (left: number) => boolean,
): Float64Array {
  const target = [norm(r)];
  const basis = [scale(r.slice(), 1 / target[0])];
  const triangle: number[][] = [];
  const rotations: [number, number][] = [];
  for (let k = 0; k < steps; k++) {
    const next = apply(basis[k]).slice();
    const column = basis.map((vector) => {
      const along = dot(vector, next);
      addScaled(next, -along, vector);
      return along;
    });
    const rest = norm(next);
    rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
    });
    const length = Math.hypot(column[k], rest);
    if (!(length > 0)) break;
    const [c, s] = [column[k] / length, rest / length];
    rotations.push([c, s]);
    column[k] = length;
    triangle.push(column);
    [target[k], target[k + 1]] = [c * target[k], -s * target[k]];
    if (!goOn(Math.abs(target[k + 1])) || rest === 0) break;
    basis.push(scale(next, 1 / rest));
  }
  const y = new Float64Array(r.length);
  for (let k = triangle.length - 1; k >= 0; k--) {
    const weight = target[k] / triangle[k][k];
    for (let i = 0; i < k; i++) target[i] -= weight * triangle[k][i];
    addScaled(y, weight, basis[k]);
  }
  return y;
}

/** Solves A x = b. The preconditioner is usually the factor of A's symmetric part. */
export function gmres(
  apply: Operator,
  preconditioner: { solve: Operator },
  b: Float64Array,
  { tolerance = 1e-10, restart = 40, maxIterations = 400, onIteration }: GmresOptions = {},
): GmresResult {
  const solution = new Float64Array(b.length);
  const size = norm(b);
  const preconditioned: Operator = (x) => apply(preconditioner.solve(x));
  const r = b.slice();
  let iterations = 0;
  const goOn = (left: number): boolean => {
    iterations++;
    onIteration?.(iterations, left / size);
    return left > tolerance * size && iterations < maxIterations;
  };
  for (let before = Infinity; ;) {
    const residual = size === 0 ? 0 : norm(r) / size;
    if (residual <= tolerance) return { converged: true, solution, iterations, residual };
    if (!(residual < before) || iterations >= maxIterations)
      return { converged: false, iterations, residual };
    before = residual;
    addScaled(solution, 1, preconditioner.solve(cycle(preconditioned, r, restart, goOn)));
    r.set(b);
    addScaled(r, -1, apply(solution));
  }
}
