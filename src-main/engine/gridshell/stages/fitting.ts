/** Fits new members between the nodes of a solved shell, without stress, where those nodes now are. */
import { axesFrom, type Axes } from '../../../../src-shared/geometry/memberAxes.ts';
import { add, distance, subtract, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import type { Member } from '../../../../src-shared/model/frame.ts';
import { usualFormulation } from '../../creep/formulation.ts';
import { RodGroup, type Rod } from '../../elements/rod.ts';
import { rigidityOf } from '../../materials/rigidity.ts';
import type { Part } from '../../structure/assembly.ts';
import type { Added } from '../../structure/shell.ts';
import { axesAt, poseOf, StructureBuilder, type End } from '../../structure/structure.ts';
import { curvedEA } from '../lathStiffness.ts';
import type { Site } from './site.ts';

export interface Piece {
  id: string;
  owner: string;
  nodes: readonly [number, number];
}

type Make = Pick<Added, 'role'> & Required<Pick<Member, 'material' | 'section'>> & Pick<Member, 'pretension'>;

export class Fitting {
  private readonly site: Site;
  private readonly make: Make;
  private readonly builder = new StructureBuilder();
  private readonly parts: Part[] = [];
  private readonly added: Added[] = [];
  private readonly rods: Rod[] = [];

  constructor(site: Site, make: Make) {
    [this.site, this.make] = [site, make];
    this.builder.addAll(site.assembly.structure);
  }

  at(node: number): Vector {
    return vectorAt(this.site.assembly.structure.positions, node);
  }

  normalAt(node: number): Vector {
    const { frames, firstFrame } = this.site.assembly.structure;
    return axesAt(frames, firstFrame[node])[2];
  }

  /** Those of a straight piece, with z as near to the shell's normal as can be. */
  axesOf({ nodes: [start, end] }: Piece): Axes {
    return axesFrom(subtract(this.at(end), this.at(start)), add(this.normalAt(start), this.normalAt(end)));
  }

  tie(node: number, axes: Axes, released: number): End {
    return this.builder.tieFrame(node, axes, released);
  }

  addPinned(piece: Piece): void {
    const { assembly } = this.site;
    const { role, pretension = 0 } = this.make;
    const kind = role === 'cable' ? 'cable' : 'truss';
    const { part, rigidity, length } = this.add(piece, kind);
    part.up = this.axesOf(piece)[2];
    part.pinnedBar =
      assembly.pinnedBars.push({ nodes: piece.nodes, length, EA: rigidity.EA, pretension, kind }) - 1;
  }

  addBeam(piece: Piece, start: End, end: End): void {
    const { part, rigidity, length } = this.add(piece, 'beam');
    const stiffness = { EA: rigidity.EA, EIy: rigidity.EIy(), EIz: rigidity.EIz(), GJ: rigidity.GJ() };
    const formulation = usualFormulation(rigidity.material);
    const index = this.rods.push({ start, end, length, formulation, ...stiffness }) - 1;
    part.rods.push(this.site.assembly.rods.length + index);
  }

  /** Puts all into the assembly. A beam rests in the curve that its end frames give it. */
  finish(): void {
    const { assembly } = this.site;
    const { structure: old, shell } = assembly;
    const structure = this.builder.build();
    const reference = { ...poseOf(structure), positions: assembly.reference.positions };
    old.fixed.forEach((_, node) => {
      const frames = assembly.reference.frames.subarray(
        9 * old.firstFrame[node],
        9 * old.firstFrame[node + 1],
      );
      reference.frames.set(frames, 9 * structure.firstFrame[node]);
    });
    const group = new RodGroup(structure, this.rods);
    const rested = this.rods.map((rod, k) => {
      const rest = group.strainsOf(structure, k);
      return { ...rod, rest, EA: curvedEA(rod, rest) };
    });
    Object.assign(assembly, {
      structure: { ...structure, carried: old.carried },
      reference,
      parts: [...assembly.parts, ...this.parts],
      rods: [...assembly.rods, ...rested],
      shell: { ...shell, added: [...shell.added, ...this.added] },
    });
  }

  private add(
    piece: Piece,
    kind: Member['kind'],
  ): { part: Part; rigidity: ReturnType<typeof rigidityOf>; length: number } {
    const { model, assembly } = this.site;
    const { role, ...made } = this.make;
    const [start, end] = piece.nodes;
    const member: Member = {
      id: piece.id,
      nodes: [assembly.nodeIds[start], assembly.nodeIds[end]],
      kind,
      shear: false,
      up: [...this.axesOf(piece)[2]],
      ...made,
    };
    const rigidity = rigidityOf(model, member);
    const part: Part = { ...piece, section: rigidity.section, rods: [] };
    this.parts.push(part);
    this.added.push({ member, role });
    return { part, rigidity, length: distance(this.at(start), this.at(end)) };
  }
}
