/**
 * Lumped mass couples only the unknowns of one node and what it carries, so it is factorised block by block as L D Lᵀ.
 * Each unknown without a pivot stands for one motion without mass, which is its column of L⁻ᵀ.
 */
import type { Lumps } from '../structure/inTime.ts';
import type { Body } from './body.ts';

/** A pivot below this share of its diagonal belongs to a motion without mass. */
const MASSLESS = 1e-12;

export class LumpedMass {
  private readonly body: Body;
  private readonly lumps: Lumps;
  private readonly turns: boolean;
  /** For each unknown, the first of its block. */
  private readonly first: Int32Array;
  /** Entry (i, j) of the lower triangle is at `row[i] + j`. */
  private readonly row: Int32Array;
  private readonly L: Float64Array;
  private readonly inverses: Float64Array;
  private readonly work: Float64Array;

  /** `turns` says whether the mass changes with the pose. */
  constructor(body: Body, lumps: Lumps, turns: boolean) {
    const { size } = body.coordinates;
    const { blockStart, blockOf } = body.equations.unknowns.pattern;
    [this.body, this.lumps, this.turns] = [body, lumps, turns];
    this.first = Int32Array.from({ length: size }, (_, i) => blockStart[blockOf[i]]);
    let room = 0;
    this.row = this.first.map((first, i) => (room += i - first + 1) - i - 1);
    [this.L, this.inverses, this.work] = [room, size, size].map((length) => new Float64Array(length));
    this.factorise();
  }

  /** Writes M⁻¹ times some actions. The unknowns without a pivot get 0, or with `keeps` stay as they are in `x`. */
  readonly solve = (actions: Float64Array, x: Float64Array, keeps: boolean = false): boolean => {
    const { inverses, work } = this;
    this.forward(actions, work);
    for (let i = 0; i < x.length; i++) if (inverses[i] > 0 || !keeps) x[i] = work[i] * inverses[i];
    this.backward(x);
    return true;
  };

  /** Writes the work of some actions on each motion without mass, and 0 for the other unknowns. */
  unbalanced(actions: Float64Array, x: Float64Array): void {
    this.forward(actions, x);
    this.clearMassive(x);
  }

  /** Makes a vector into the motion without mass that agrees with it in the unknowns without a pivot. */
  withoutMass(x: Float64Array): Float64Array {
    this.clearMassive(x);
    this.backward(x);
    return x;
  }

  private clearMassive(x: Float64Array): void {
    for (let i = 0; i < x.length; i++) if (this.inverses[i] > 0) x[i] = 0;
  }

  private forward(actions: Float64Array, x: Float64Array): void {
    const { first, row, L } = this;
    if (this.turns) this.factorise();
    for (let i = 0; i < x.length; i++) {
      let value = actions[i];
      for (let j = first[i]; j < i; j++) value -= L[row[i] + j] * x[j];
      x[i] = value;
    }
  }

  private backward(x: Float64Array): void {
    const { first, row, L } = this;
    for (let i = x.length - 1; i > 0; i--) for (let j = first[i]; j < i; j++) x[j] -= L[row[i] + j] * x[i];
  }

  // prettier-ignore
  private assemble(): void {
    const { lumps, row, L } = this;
    const { coordinates: { start, unknown, vectors }, structure: { frames } } = this.body;
    const J = lumps.frames, nodes = lumps.nodes.length;
    L.fill(0);
    for (let triple = 0; triple + 1 < start.length; triple++) {
      const f = 3 * (triple - nodes), mass = f < 0 ? lumps.nodes[triple] : 0;
      if (f >= 0 && J[f] + J[f + 1] + J[f + 2] === 0) continue;
      for (let a = start[triple]; a < start[triple + 1]; a++) {
        const vx = vectors[3 * a], vy = vectors[3 * a + 1], vz = vectors[3 * a + 2];
        let x = mass * vx, y = mass * vy, z = mass * vz;
        for (let k = 0, at = 3 * f; f >= 0 && k < 3; k++, at += 3) {
          const along = J[f + k] * (frames[at] * vx + frames[at + 1] * vy + frames[at + 2] * vz);
          x += along * frames[at]; y += along * frames[at + 1]; z += along * frames[at + 2];
        }
        // A triple's unknowns rise.
        for (let b = start[triple], at = row[unknown[a]]; b <= a; b++)
          L[at + unknown[b]] += x * vectors[3 * b] + y * vectors[3 * b + 1] + z * vectors[3 * b + 2];
      }
    }
  }

  private factorise(): void {
    const { row, L, inverses } = this;
    this.assemble();
    for (let i = 0; i < inverses.length; i++) {
      const first = this.first[i];
      const own = row[i];
      let pivot = L[own + i];
      // The row holds L D until its pivot is known.
      for (let j = first + 1; j < i; j++)
        for (let k = first; k < j; k++) L[own + j] -= L[own + k] * L[row[j] + k];
      for (let j = first; j < i; j++) pivot -= L[own + j] * (L[own + j] *= inverses[j]);
      inverses[i] = pivot > MASSLESS * L[own + i] ? 1 / pivot : 0;
    }
  }
}
