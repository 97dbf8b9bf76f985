/** Gathers all the mass of an assembly: of members, nodes, loads that count as mass, and other elements. */
import { vectorAt } from '../../../src-shared/geometry/vector.ts';
import { isTwoNode } from '../../../src-shared/model/spaceTime.ts';
import type { Transient } from '../../../src-shared/model/transient.ts';
import { pointsOn } from '../elements/rodLoads.ts';
import { warpingConstantOf } from '../elements/secondOrder.ts';
import { SectionInertia } from '../elements/sectionInertia.ts';
import type { Frame } from '../frame/frame.ts';
import type { FrameMass } from '../frame/mesh.ts';
import { addScaled } from '../linalg/vectors.ts';
import { addEndActions, sinkOf, type ElementGroup } from '../structure/groups.ts';
import type { Lumps } from '../structure/inTime.ts';
import { asLoad, refuseCarriedMass, rodMass, rotaryInertia, twoNodeCorrection } from '../structure/mass.ts';
import type { Stage } from '../structure/stage.ts';
import { frameOf, type Actions, type End, type MatrixSink, type Structure } from '../structure/structure.ts';
import { LinkCurves } from './linkInertia.ts';
import { CorotatedMass, RodCurves, type Massive, type MassiveRod, type RodMatrix } from './rodInertia.ts';

export type MassForm = NonNullable<Transient['mass']>;

export interface Inertia {
  groups: Massive[];
  /** Where they hold all the mass. */
  lumps?: Lumps;
  /** How mass lies along each rod, by its index. Member forces need it. */
  curves?: RodCurves;
  /** And for each pinned bar: the 2 × 2 masses by which the accelerations of its ends load them. */
  bars?: number[][];
}

/** Of m L², about each end's axes of bending: the share that scaling the consistent diagonal gives. */
const LUMPED_TURNING = 1 / 78;
/** For a fibre beam: that of its half about the end. Its axial waves then set the step. */
const HALF_TURNING = 1 / 24;

class LumpedInertia implements Massive {
  private readonly lumps: Lumps;

  constructor(lumps: Lumps) {
    this.lumps = lumps;
  }

  // prettier-ignore
  addInertia({ frames }: Structure, velocities: Actions, accelerations: Actions, { forces, moments }: Actions): void {
    const { nodes, frames: J } = this.lumps;
    const w = velocities.moments, r = accelerations.moments;
    for (let node = 0; node < nodes.length; node++)
      for (let k = 3 * node; k < 3 * node + 3; k++) forces[k] -= nodes[node] * accelerations.forces[k];
    for (let f = 0; f < J.length; f += 3) {
      let px = 0, py = 0, pz = 0;
      for (let k = 0, at = 3 * f; k < 3 && J[f] + J[f + 1] + J[f + 2] > 0; k++, at += 3) {
        const x = frames[at], y = frames[at + 1], z = frames[at + 2];
        const spin = J[f + k] * (x * w[f] + y * w[f + 1] + z * w[f + 2]);
        const rate = J[f + k] * (x * r[f] + y * r[f + 1] + z * r[f + 2]);
        px += spin * x; py += spin * y; pz += spin * z;
        moments[f] -= rate * x; moments[f + 1] -= rate * y; moments[f + 2] -= rate * z;
      }
      moments[f] -= w[f + 1] * pz - w[f + 2] * py;
      moments[f + 1] -= w[f + 2] * px - w[f] * pz;
      moments[f + 2] -= w[f] * py - w[f + 1] * px;
    }
  }

  addMass(structure: Structure, sink: MatrixSink): void {
    const { firstFrame } = structure;
    this.lumps.nodes.forEach((mass, node) => {
      if (mass > 0) sink.addMoves([node], [mass, 0, 0, 0, mass, 0, 0, 0, mass]);
      for (let frame = firstFrame[node]; frame < firstFrame[node + 1]; frame++) {
        const rotary = vectorAt(this.lumps.frames, frame);
        if (rotary.some(Boolean))
          new SectionInertia([{ node, frame: frame - firstFrame[node] }], [1], 0, rotary).addMass(
            structure,
            sink,
          );
      }
    });
  }
}

/** Applies each matrix to the accelerations of its ends. */
function applying(structure: Structure, accelerations: Actions, actions: Actions): MatrixSink {
  const add = (ends: readonly End[], matrix: ArrayLike<number>, rows: number): void => {
    const given = ends.flatMap((end) =>
      [
        ...vectorAt(accelerations.forces, end.node),
        ...vectorAt(accelerations.moments, frameOf(structure, end)),
      ].slice(0, rows),
    );
    const values = new Float64Array(6 * ends.length);
    given.forEach((_, i) => {
      values[6 * Math.floor(i / rows) + (i % rows)] = given.reduce(
        (sum, a, j) => sum - matrix[i * given.length + j] * a,
        0,
      );
    });
    addEndActions(structure, ends, values, actions);
  };
  return sinkOf(add);
}

const massiveOf = (group: ElementGroup): Massive => ({
  addMass: (structure, sink) => group.addMass?.(structure, sink),
  addInertia(structure, velocities, accelerations, actions) {
    if (group.addInertia) group.addInertia(structure, velocities, accelerations, actions);
    else group.addMass?.(structure, applying(structure, accelerations, actions));
  },
});

/** Twist is linear along a rod. For bending, the mean of that and lumping has the least dispersion. */
function sectionsOf(ends: End[], L: number, [polar, ...bending]: number[]): SectionInertia[] {
  const forms = [
    { rotary: [polar, 0, 0], across: L / 6 },
    { rotary: [0, ...bending], across: L / 12 },
  ];
  return forms
    .filter(({ rotary }) => rotary.some(Boolean))
    .map(
      ({ rotary, across }) =>
        new SectionInertia(ends, [L / 2 - across, across, across, L / 2 - across], 0, rotary),
    );
}

export function inertiaOf(
  { assembly, others }: Stage,
  frame: Frame,
  carried: FrameMass,
  form: MassForm,
): Inertia {
  const { structure, parts, rods, pinnedBars } = assembly;
  const lumps = {
    nodes: new Float64Array(structure.fixed.length),
    frames: new Float64Array(3 * structure.released.length),
  };
  lumps.nodes.set(carried.nodal);
  const groups: Massive[] = [new LumpedInertia(lumps)];
  const massive: MassiveRod[] = [];
  const matrices: RodMatrix[] = [];
  const bars: number[][] = [];

  parts.forEach(({ rods: own, pinnedBar }, k) => {
    const bar = frame.bars[k];
    if (own.length === 0 && pinnedBar === undefined) return refuseCarriedMass(bar, carried.members[k]);
    const load = asLoad(bar, bar.rigidity.massPerLength(), carried.members[k]);
    if (pinnedBar !== undefined) {
      const { nodes } = pinnedBars[pinnedBar];
      const gram = [0, 0, 0, 0];
      for (const { at, force } of pointsOn(load, [0, 1], bar.length))
        gram.forEach((_, j) => (gram[j] += force[0] * (j >> 1 ? at : 1 - at) * (j & 1 ? at : 1 - at)));
      bars[pinnedBar] = form === 'lumped' ? [gram[0] + gram[1], 0, 0, gram[2] + gram[3]] : gram;
      if (form === 'lumped') gram.forEach((mass, j) => (lumps.nodes[nodes[j >> 1]] += mass));
      else
        groups.push(
          new SectionInertia(
            nodes.map((node) => ({ node, frame: 0 })),
            gram,
            1,
            [0, 0, 0],
          ),
        );
    }
    own.forEach((index, piece) => {
      const rod = rods[index];
      const [ends, L, rotary] = [[rod.start, rod.end], rod.length, rotaryInertia(bar)];
      massive[index] = { rod, bar, massUpTo: (place) => pointsOn(load, [piece, own.length], L, place) };
      if (form === 'corotated') {
        const whole = rodMass(structure, rod, bar, load, [piece, own.length]);
        const sections =
          bar.member.shear && rodMass(structure, rod, bar, asLoad(bar, 0), [piece, own.length]);
        if (sections) {
          addScaled(whole, -1, sections);
          matrices.push({ rod, matrix: sections, sways: true });
        }
        matrices.push({ rod, matrix: whole, sways: false });
      }
      if (form === 'consistent') groups.push(...sectionsOf(ends, L, rotary));
      if (form === 'consistent' && isTwoNode(rod.formulation))
        matrices.push({ rod, matrix: twoNodeCorrection(structure, rod, bar, L / 12), sways: false });
      if (form === 'consistent' && rod.winding && !rod.plane) {
        const warping = bar.rigidity.density() * warpingConstantOf(bar.rigidity.section);
        if (warping > 0) groups.push(new SectionInertia(ends, [1, -1, -1, 1], 0, [warping / L, 0, 0]));
      }
      if (form !== 'lumped') return;
      const points = massive[index].massUpTo(1);
      const turning =
        (rod.fibres ? HALF_TURNING : LUMPED_TURNING) *
        L *
        L *
        points.reduce((sum, { force }) => sum + force[0], 0);
      ends.forEach((end, side) => {
        for (const { at, force } of points) lumps.nodes[end.node] += force[0] * (side ? at : 1 - at);
        rotary.forEach((perLength, axis) => {
          lumps.frames[3 * frameOf(structure, end) + axis] += Math.max(
            (perLength * L) / 2,
            axis > 0 ? turning : 0,
          );
        });
      });
    });
  });

  const curves = form === 'consistent' ? new LinkCurves(massive) : new RodCurves(massive, form === 'lumped');
  if (form === 'consistent') groups.push(curves);
  if (form === 'corotated' || matrices.length > 0) groups.push(new CorotatedMass(structure, matrices));
  for (const group of others) {
    if (form === 'lumped' && group.addLumpedMass) group.addLumpedMass(structure, lumps);
    else if (group.addMass) groups.push(massiveOf(group));
  }
  return { groups, curves, bars, lumps: groups.length === 1 ? lumps : undefined };
}
