/** A mat of laths in two directions, as joints on a grid of whole numbers. */
import type { Surface } from '../../../src-shared/geometry/implicitSurface.ts';
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import {
  cross,
  dot,
  length,
  normalPart,
  subtract,
  unit,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import type { GridShell } from '../../../src-shared/model/gridShell.ts';
import type { RodStiffness } from '../elements/rodLaws.ts';

export type Direction = 0 | 1;
export const DIRECTIONS: readonly Direction[] = [0, 1];

/** The four neighbours of a joint, as steps in i and j. */
export const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

export interface Joint {
  /** Direction 0 runs along i, and direction 1 along j. */
  i: number;
  j: number;
  at: Vector;
  /** The surface's normal. A lath on ball joints can twist away from it. */
  normal: Vector;
  /** The frames of its two laths, once it has been relaxed or oriented. */
  frames?: readonly [Axes, Axes];
  /** Set outside the region where the surface has ended, so that nothing holds the joint. */
  loose?: boolean;
  /** On a long edge of a rectangular mat: the plane of the region that it slides on. */
  ground?: number;
}

/** All joints have every key, and whole numbers as such, which keeps the code that reads them quick. */
export const jointAt = (i: number, j: number, at: Vector, normal: Vector, more?: Partial<Joint>): Joint => ({
  i: i | 0,
  j: j | 0,
  at,
  normal,
  frames: more?.frames,
  loose: more?.loose,
  ground: more?.ground,
});

/** What a mat is formed from and over. */
export interface Formwork {
  shell: GridShell;
  surface: Surface;
  stiffness: RodStiffness;
  parameters: Readonly<Record<string, number>>;
}

/** A joint within this share of the spacing from a cutting plane counts as lying on it. */
export const SNAP = 0.005;

/** Where the origin lies in grid indices. A cell at the origin has the joints 0,0 and 1,1 at its corners. */
export const originIndex = (shell: GridShell): number => (shell.originAt === 'cell' ? 0.5 : 0);

export const keyOf = (i: number, j: number): number => i * 16_384 + j;

export class Net {
  private readonly byKey = new Map<number, Joint>();
  private sorted: Joint[] | undefined;

  constructor(joints: Iterable<Joint> = []) {
    for (const joint of joints) this.add(joint);
  }

  get size(): number {
    return this.byKey.size;
  }

  /** In a fixed order: by j, then by i. */
  joints(): readonly Joint[] {
    return (this.sorted ??= [...this.byKey.values()].sort((a, b) => a.j - b.j || a.i - b.i));
  }

  copy(): Net {
    return new Net(this.joints().map((joint) => jointAt(joint.i, joint.j, joint.at, joint.normal, joint)));
  }

  get(i: number, j: number): Joint | undefined {
    return this.byKey.get(keyOf(i, j));
  }

  add(joint: Joint): void {
    this.byKey.set(keyOf(joint.i, joint.j), joint);
    this.sorted = undefined;
  }

  /** The joint `steps` further along one of its laths. */
  along({ i, j }: Joint, direction: Direction, steps: number): Joint | undefined {
    return direction === 0 ? this.get(i + steps, j) : this.get(i, j + steps);
  }

  /** One of the four `STEPS` away. */
  beside({ i, j }: Joint, step: number): Joint | undefined {
    return this.byKey.get(keyOf(i + STEPS[step][0], j + STEPS[step][1]));
  }

  /** The accepted joints that can be reached from `start` through accepted joints. */
  connectedTo(start: Joint, accept: (joint: Joint) => boolean): Set<Joint> {
    const reached = new Set([start]);
    reached.forEach((joint) => {
      for (let step = 0; step < 4; step++) {
        const next = this.beside(joint, step);
        if (next && !reached.has(next) && accept(next)) reached.add(next);
      }
    });
    return reached;
  }

  /** The frame of one of a joint's laths. A joint that has none yet gets it from its neighbours. */
  axesOf(joint: Joint, direction: Direction): Axes {
    if (joint.frames) return joint.frames[direction];
    const along = this.tangentOf(joint, direction);
    return [along, cross(joint.normal, along), joint.normal];
  }

  /** Its first axis. */
  tangentOf(joint: Joint, direction: Direction): Vector {
    if (joint.frames) return joint.frames[direction][0];
    const { normal } = joint;
    let along = this.chordAt(joint, direction);
    if (!(dot(along, along) > 0))
      along = direction === 0 ? cross(this.chordAt(joint, 1), normal) : cross(normal, this.chordAt(joint, 0));
    return unit(normalPart(along, normal));
  }

  /** How far a joint has scissored: in its own plane, or about a given normal. */
  scissorAt(joint: Joint, normal?: Vector): number {
    return scissorAngle(this.tangentOf(joint, 0), this.tangentOf(joint, 1), normal);
  }

  private chordAt(joint: Joint, direction: Direction): Vector {
    return subtract(
      (this.along(joint, direction, 1) ?? joint).at,
      (this.along(joint, direction, -1) ?? joint).at,
    );
  }
}

/** How far the two laths at a joint have opened beyond a right angle. The cells are flat at ±π/2. */
export function scissorAngle(first: Vector, second: Vector, normal?: Vector): number {
  const across = cross(first, second);
  return Math.atan2(-dot(first, second), normal ? dot(across, normal) : length(across));
}

export const jointId = (shell: GridShell, { i, j }: Joint): string => `${shell.id}/${i},${j}`;

/** A place for a message. */
export const describePoint = (at: Vector): string =>
  `(${at.map((value) => Number(value.toFixed(2))).join(', ')}) m`;
