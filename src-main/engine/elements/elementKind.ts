/** What a kind of element is given, and what it must provide. The kinds are listed in `kinds.ts`. */
import type { Axes } from '../../../src-shared/geometry/memberAxes.ts';
import type { Member } from '../../../src-shared/model/frame.ts';
import type { Model } from '../../../src-shared/model/model.ts';
import type { Block, Faces, Figure } from '../../../src-shared/results/blocks.ts';
import type { CaseResult } from '../../../src-shared/results/results.ts';
import type { PartResult } from '../results/shape.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { ElementGroup } from '../structure/groups.ts';
import type { Loading } from '../structure/loading.ts';
import type { Motion } from '../structure/motion.ts';
import type { End, StructureBuilder } from '../structure/structure.ts';

/** The flexible length of a beam. Its releases, end springs and offsets are already in place. */
export interface MemberSpan {
  member: Member;
  /** Its index among the assembly's parts, and in `Loading.parts`. */
  part: number;
  /** Both frames have the member's axes, or else those of its bow there. */
  start: End;
  end: End;
  axes: Axes;
  length: number;
  /** The user's number of elements, or the one that the analysis has come to. */
  divisions: number;
}

/** An assembly while it is built, without stress. */
export interface Draft {
  model: Model;
  builder: StructureBuilder;
  /** The node with an id. `user` is what refers to it, for a message. */
  find(id: string, user: string): number;
  /** The beams that this kind `takes`. */
  spans: MemberSpan[];
}

export interface KindResults {
  /** The curve and forces of each member that it took, by `MemberSpan.part`. */
  parts?: Map<number, PartResult>;
  /** By part, how many times shorter its elements would have to be to count as fine. */
  coarseness?: Map<number, number>;
  faces?: Faces;
  /** Fields, tables and the like. A field on faces refers to `faces`. */
  blocks?: Block[];
  /** Fields at the stations of all bars, in place of `blocks`. */
  along?(bars: readonly PartResult[]): Block[];
  figures?: Figure[];
  values?: CaseResult;
  /** Reasons to doubt this state. Only those of the end state are told. */
  warnings?: string[];
}

/** `Data` is stored with the assembly, so it holds only plain objects, arrays and typed arrays. */
export interface ElementKind<Data = unknown> {
  name: string;
  takes?(member: Member): boolean;
  /** Without it, a member with an initial bow is refused. */
  followsBows?: boolean;
  /** Adds the nodes that it needs. Nothing where the model has no such element. */
  build(draft: Draft): Data | undefined;
  /** Its elements, for a stage in which the loading goes from `from` to `to`. */
  elements(data: Data, assembly: Assembly, from: Loading, to: Loading): ElementGroup[];
  /** What a loading puts on them: from `loading.parts`, which includes the members' weight, or `loading.loads`. */
  loads(data: Data, assembly: Assembly, loading: Loading): ElementGroup[];
  /** In the assembly's present pose, under this loading. Called at each step that is kept. */
  results(data: Data, assembly: Assembly, loading: Loading): KindResults;
  /** Reasons to doubt modes about the present pose, for a kind that Withy cannot divide. A rigid mode is left out. */
  modeWarnings?(
    data: Data,
    assembly: Assembly,
    modes: readonly (Motion | undefined)[],
    type: 'buckling' | 'modal',
  ): string[];
}
