/** The shapes of modes about a stressed state of an assembly. */
import type { Block } from '../../../src-shared/results/blocks.ts';
import { kindsIn } from '../elements/kinds.ts';
import { modeBlock, Peak, type ModeShapes } from '../frame/modeBlocks.ts';
import type { Eigenpairs } from '../linalg/index.ts';
import type { Equations } from '../solvers/equations.ts';
import type { Motion } from '../structure/motion.ts';
import type { Stage } from '../structure/stage.ts';
import { shapeOf } from './assemblyResults.ts';
import { geometryOf, type Geometry } from './readings.ts';
import { vectorsById } from './tables.ts';

export interface DrawnMode {
  /** Its greatest move anywhere is 1, or in pure twist its greatest spin. */
  motion: Motion;
  stations: number[];
  twists: boolean;
  /** The part that moves most, or −1. */
  part: number;
}

const SMALL = 1e-7;

/** The points inside elements follow from a difference, so that every kind of element draws its own curve. */
export function drawMode(
  stage: Stage,
  equations: Equations,
  still: Geometry,
  vector: Float64Array,
): DrawnMode {
  const start = stage.snapshot();
  const step = SMALL / equations.distortion(vector);
  const motion = equations.unknowns.expand(vector);
  equations.move(vector, step);
  const { bars } = geometryOf(stage);
  stage.restore(start);
  const [move, turn] = [new Peak(1e-4), new Peak(1e-4)];
  const stations = bars.flatMap(({ points }, part) =>
    Array.from(points, (coordinate, k) => {
      const value = (coordinate - still.bars[part].points[k]) / step;
      move.note(value, part);
      return value;
    }),
  );
  for (const value of motion.forces) move.note(value, move.bar);
  for (const value of motion.moments) turn.note(value, move.bar);
  const twists = Math.abs(move.value) < 1e-4 * equations.lever * Math.abs(turn.value);
  const size = twists ? turn.value : move.value;
  return {
    motion: { forces: motion.forces.map((v) => v / size), moments: motion.moments.map((v) => v / size) },
    stations: stations.map((value) => value / size),
    twists,
    part: move.bar,
  };
}

/** What the kinds of element have against these modes. `values` is zero for a rigid one. */
export function doubtsOfModes(
  { assembly }: Stage,
  { unknowns }: Equations,
  { values, vectors }: Eigenpairs,
  type: 'buckling' | 'modal',
): string[] {
  const motionOf = (vector: Float64Array, k: number): Motion | undefined =>
    values[k] === 0 ? undefined : unknowns.expand(vector);
  return kindsIn(assembly).flatMap(
    ({ kind, data }) => kind.modeWarnings?.(data, assembly, vectors.map(motionOf), type) ?? [],
  );
}

export function modeResults(
  stage: Stage,
  equations: Equations,
  vectors: readonly Float64Array[],
  titles: readonly string[],
): ModeShapes {
  const { nodeIds, parts, structure } = stage.assembly;
  const still = geometryOf(stage);
  const blocks: Block[] = [shapeOf('Structure', stage.assembly, still)];
  const modes = vectors.map((vector) => drawMode(stage, equations, still, vector));
  const modeShapes = modes.map(({ motion: { forces, moments }, stations, twists }, mode) => {
    const atNodes = Float64Array.from({ length: 6 * nodeIds.length }, (_, i) => {
      const [node, k] = [Math.floor(i / 6), i % 6];
      return k < 3 ? forces[3 * node + k] : moments[3 * structure.firstFrame[node] + k - 3];
    });
    blocks.push(modeBlock(titles[mode], atNodes, stations, twists));
    return vectorsById(nodeIds, atNodes, 6);
  });
  return { blocks, modeShapes, places: modes.map(({ part }) => parts[part]?.id ?? '') };
}
