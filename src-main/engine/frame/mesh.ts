/** A frame whose members are divided into elements, and its matrices for buckling and vibration. */
import { addScaled, vectorAt } from '../../../src-shared/geometry/vector.ts';
import { SymmetricMatrix } from '../linalg/index.ts';
import { acts, Assembly, springMatrix, stretchOf, type Coupled } from './assembly.ts';
import type { Bar } from './bar.ts';
import { BeamElement } from './beamElement.ts';
import { isSameDivision, type Division } from './division.ts';
import { armStiffness, type AddedMass, type Element } from './element.ts';
import { planeHoldsAt, type Bearing, type Frame } from './frame.ts';
import { Joints, type Hold } from './joints.ts';
import { ShapeLibrary } from './shapeFunctions.ts';
import type { FrameStress } from './stress.ts';
import { zeros } from './zeros.ts';

export interface FrameMass {
  /** One value a node. */
  nodal: Float64Array;
  members: (AddedMass | undefined)[];
}

/** Where a mode has moved the mesh. */
export interface MeshMotion {
  /** Six values a node, with the frame's nodes first. */
  nodes: Float64Array;
  unknowns: Float64Array;
}

const atNode = (node: number): Coupled => ({ nodes: [node, node] });

/** For each bar of one element, the first that has the same element but for its place. Any other gets itself. */
function firstAlike(bars: readonly Bar[], divisions: readonly Division[]): number[] {
  const firsts = new Map<Bar['springs'], number>();
  return bars.map(({ springs }, index) => {
    if (divisions[index].places.length > 2) return index;
    const first = firsts.get(springs);
    if (first !== undefined && isSameDivision(divisions[first], divisions[index])) return first;
    firsts.set(springs, index);
    return index;
  });
}

export class Mesh {
  readonly frame: Frame;
  /** Those of each bar, in order along it. */
  readonly elements: Element[][];
  readonly assembly: Assembly;
  private readonly acts: boolean[];
  private readonly bearings: Bearing[];
  private readonly firstAlike: number[];

  /**
   * @param idle The frame's idle holds.
   * @param active Whether each spring of the frame acts. A slack member keeps only its mass.
   */
  constructor(frame: Frame, divisions: readonly Division[], idle: readonly Hold[], active: Uint8Array) {
    this.frame = frame;
    const plane = frame.model.plane !== undefined;
    const positions = Array.from(frame.nodes.positions);
    const holds = [...frame.supportHolds, ...frame.planeHolds, ...idle];
    const library = new ShapeLibrary();
    this.elements = frame.bars.map((bar, index) => {
      const { places, bubbles } = divisions[index];
      const inner = places.slice(1, -1).map((x) => {
        const node = positions.push(...addScaled(bar.start, bar.axes[0], x)) / 3 - 1;
        if (plane) holds.push(...planeHoldsAt(node));
        return node;
      });
      const nodes = [bar.nodes[0], ...inner, bar.nodes[1]];
      return places
        .slice(1)
        .map(
          (to, i) => new BeamElement(bar, [nodes[i], nodes[i + 1]], places[i], to, bubbles, plane, library),
        );
    });
    this.firstAlike = firstAlike(frame.bars, divisions);
    this.acts = frame.bars.map((bar) => acts(bar, active));
    const bearings = frame.bearings.filter((bearing) => acts(bearing, active));
    this.bearings = bearings.filter(({ contact }) => !contact);
    const closed = bearings.flatMap(({ contact }) => contact ?? []);
    this.assembly = new Assembly(
      new Joints(positions, frame.ties, holds.concat(closed)),
      this.elements.flat(),
    );
  }

  stiffness(): SymmetricMatrix {
    const stiffnessOf = this.onceForAlike((element) => element.stiffness());
    const matrix = this.gather((element, bar) => {
      if (this.acts[bar]) return stiffnessOf(element, bar);
      // The unknowns inside a slack bar are tied to its ends, which it no longer joins.
      const size = 12 + element.own;
      return element.stiffness().map((value, n) => (n % size >= 12 && n >= 12 * size ? value : 0));
    });
    for (const bearing of this.bearings)
      this.assembly.add(
        matrix,
        bearing,
        springMatrix(bearing, ({ stiffness }) => stiffness),
      );
    return matrix;
  }

  geometric({ members, linkForces }: FrameStress): SymmetricMatrix {
    const matrix = this.gather((element, bar) =>
      this.acts[bar] ? element.geometric(members[bar]) : undefined,
    );
    for (const node of new Set(this.frame.ties.flat())) {
      const values = new Float64Array(144);
      const turning = armStiffness(this.assembly.joints.armOf(node), vectorAt(linkForces, 2 * node));
      turning.forEach((value, n) => (values[12 * (3 + Math.floor(n / 3)) + 3 + (n % 3)] = value));
      this.assembly.add(matrix, atNode(node), values);
    }
    return matrix;
  }

  /** The mass matrix, the mass in all, and the forces on the unknowns of a unit acceleration along X, Y and Z. */
  mass({ nodal, members }: FrameMass): { matrix: SymmetricMatrix; total: number; inertias: Float64Array[] } {
    const { assembly } = this;
    const onNodes = [0, 1, 2].map(() => new Float64Array(6 * assembly.joints.jointOf.length));
    const inertias = [0, 1, 2].map(() => new Float64Array(assembly.pattern.size));
    const accelerate = (part: Coupled, values: Float64Array): Float64Array => {
      const size = 12 + (part.own ?? 0);
      for (let k = 0; k < 3; k++) {
        for (let i = 0; i < size; i++) {
          const force = values[size * i + k] + values[size * i + 6 + k];
          if (i < 12) onNodes[k][6 * part.nodes[i < 6 ? 0 : 1] + (i % 6)] += force;
          else inertias[k][assembly.firstOwnUnknown(part) + i - 12] += force;
        }
      }
      return values;
    };
    const ownMassOf = this.onceForAlike((element) => element.mass());
    const matrix = this.gather((element, bar) =>
      accelerate(element, members[bar] ? element.mass(members[bar]) : ownMassOf(element, bar)),
    );
    nodal.forEach((mass, node) => {
      if (mass === 0) return;
      const values = new Float64Array(144);
      values[0] = values[13] = values[26] = mass;
      assembly.add(matrix, atNode(node), accelerate(atNode(node), values));
    });
    inertias.forEach((forces, k) => forces.set(assembly.joints.reduce(onNodes[k])));
    return {
      matrix,
      inertias,
      total: onNodes[0].reduce((sum, force, i) => (i % 6 === 0 ? sum + force : sum), 0),
    };
  }

  motionOf(unknowns: Float64Array): MeshMotion {
    return { nodes: this.assembly.joints.expand(unknowns), unknowns };
  }

  /** The motion as the element numbers it. It may be written over an earlier one. */
  ofElement(element: Element, { nodes, unknowns }: MeshMotion, motion?: number[]): number[] {
    motion ??= zeros(12 + element.own);
    const start = 6 * element.nodes[0];
    const end = 6 * element.nodes[1];
    for (let k = 0; k < 6; k++) motion[k] = nodes[start + k];
    for (let k = 0; k < 6; k++) motion[6 + k] = nodes[end + k];
    const first = element.own && this.assembly.firstOwnUnknown(element);
    for (let i = 0; i < element.own; i++) motion[12 + i] = unknowns[first + i];
    return motion;
  }

  strainEnergy(motion: MeshMotion): number {
    let energy = 0;
    this.elements.forEach((elements, bar) => {
      if (this.acts[bar])
        for (const element of elements) energy += element.strainEnergy(this.ofElement(element, motion));
    });
    for (const bearing of this.bearings) {
      energy +=
        (bearing.springs[0].stiffness * stretchOf(bearing, bearing.springs[0], motion.nodes) ** 2) / 2;
    }
    return energy;
  }

  private onceForAlike(
    make: (element: Element) => Float64Array,
  ): (element: Element, bar: number) => Float64Array {
    const kept = new Map<number, Float64Array>();
    return (element, bar) => {
      const first = this.firstAlike[bar];
      const matrix = (first < bar && kept.get(first)) || make(element);
      if (first < bar) kept.set(first, matrix);
      return matrix;
    };
  }

  private gather(matrixOf: (element: Element, bar: number) => Float64Array | undefined): SymmetricMatrix {
    const matrix = new SymmetricMatrix(this.assembly.pattern);
    this.elements.forEach((elements, bar) => {
      for (const element of elements) {
        const values = matrixOf(element, bar);
        if (values) this.assembly.add(matrix, element, values);
      }
    });
    return matrix;
  }
}
