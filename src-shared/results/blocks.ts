/**
 * The generic blocks that every analysis reports in. The window and the report draw these, and know nothing
 * of the method behind them. Values are SI. Ids stand in arrays, never as keys, so any id is safe.
 */
import type { Items } from '../generators/generator.ts';
import type { ListName } from '../model/model.ts';
import type { Outline } from '../model/sections.ts';
import type { Quantity } from '../units/quantities.ts';

interface Titled {
  title: string;
  /** The load case, combination or envelope of an analysis with several. Left out, the block is for all. */
  case?: string;
}

/** What an id names, since a node and a member may share one. An owner is a lath or member. */
export type PlaceKind = 'node' | 'bar' | 'owner' | 'face';

/** `at` is where it occurs. */
export type Figure = { label: string; value: number | string; quantity?: Quantity } & (
  { at?: undefined; picks?: undefined } | { at: string; picks: PlaceKind }
);

/** Headline values. */
export interface FiguresBlock extends Titled {
  kind: 'figures';
  figures: Figure[];
  /** Whether these are the codes and factors of a design check, which a report repeats in its basis. */
  basis?: boolean;
}

/** A surface of triangles and quadrilaterals between the nodes of a shape. */
export interface Faces {
  ids: string[];
  /** The panel or solid of each. */
  owners: string[];
  /** Four for each face, anticlockwise from its top or outside. A triangle repeats its last. */
  nodes: Int32Array;
}

/** Bars as polylines through their stations. Fields and deformations of the same case refer to it. */
export interface ShapeBlock extends Titled {
  kind: 'shape';
  nodeIds: string[];
  /** x, y, z of each node. */
  positions: Float64Array;
  /** For each node, bit k is set where degree of freedom k is fixed or on a spring. */
  supports: Uint8Array;
  barIds: string[];
  /** What a click on each bar picks: its lath, or the member itself. */
  barOwners: string[];
  /** The first and second node of each bar. */
  barNodes: Int32Array;
  /** Each bar's index into `outlines`. */
  barOutlines: Int32Array;
  outlines: Outline[];
  /** Bar i has the stations from `firstStation[i]` up to `firstStation[i + 1]`. Two may coincide at a jump. */
  firstStation: Int32Array;
  /** x, y, z of each station. */
  points: Float64Array;
  /** The section's z axis at each station. */
  ups: Float32Array;
  faces?: Faces;
}

export interface DiagramStyle {
  /** Such as "My". The two bounds of an envelope share it, and are drawn as one band. */
  symbol: string;
  /** The section axis towards which a positive value is drawn: for a moment, its tension side. Any for N and T. */
  towards: 'y' | '-y' | 'z' | 'any';
  bound?: 'min' | 'max';
  /** Whether the window draws it while no other is chosen. */
  unasked?: boolean;
}

/** A value to colour by, at each node, station, face or corner of a face. NaN where it has no meaning. */
export interface FieldBlock extends Titled {
  kind: 'field';
  quantity: Quantity;
  on: 'nodes' | 'stations' | 'faces' | 'corners';
  values: Float32Array | Float64Array;
  /** Whether the sign matters, so that colours should diverge from zero. */
  signed?: boolean;
  /** Values that the colours take in besides its own, so that they stand still while it is played. */
  covers?: number[];
  /** Whether small values govern, as for a bending radius. */
  leastGoverns?: boolean;
  /** Makes a field at stations a diagram along the bars too. */
  diagram?: DiagramStyle;
}

/** Movements of the shape that are drawn to a scale: a small deflection, or a mode of any size. */
export interface DeformationBlock extends Titled {
  kind: 'deformation';
  mode: boolean;
  /** x, y, z for each node and each station. */
  nodes: Float32Array;
  stations: Float32Array;
  /** Whether the shape has moved by this much already, as in large motion. It is then drawn over where it was. */
  included?: boolean;
  /** For a mode that only twists, and so moves no station: the turn of each about its bar. */
  twists?: Float32Array;
}

/** Forces that act at nodes of the shape, such as loads or reactions. */
export interface ArrowsBlock extends Titled {
  kind: 'arrows';
  quantity: Quantity;
  nodes: Int32Array;
  vectors: Float64Array;
  /** Whether the window draws them while no others are chosen. */
  unasked?: boolean;
  /** The moments that go with forces, at the same nodes. */
  moments?: Float64Array;
  /** Nine numbers for each line load: its bar, where it starts and ends as fractions, and x, y, z at both. */
  spans?: Float32Array;
  /** Eight for each point load on a bar: the bar, the fraction, the force and the moment. */
  points?: Float32Array;
}

export interface Axis {
  label: string;
  quantity: Quantity;
  logarithmic?: boolean;
  /** Values that the axis of a curve takes in besides its points, so that it stands still while they move. */
  covers?: number[];
}

export interface CurveBlock extends Titled {
  kind: 'curve';
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Series {
  label: string;
  x: number[];
  y: number[];
  /** Drawn as dots alone, so that the line which it should lie on stays in sight. */
  dots?: boolean;
  /** Points to mark, such as critical points, by their index. */
  marks?: { index: number; label: string }[];
  /** Stretches that are unstable, and so dashed: the indices of the first and last point of each. */
  unstable?: [number, number][];
  /** For each point, its index in the `StepsBlock` of the same case, or −1 where its state was not kept. */
  steps?: number[];
}

/** A state on the way to the result. It has the nodes, bars, stations and faces of the case's shape. */
export interface Step {
  /** Such as "Load factor 1.25, limit point". */
  label: string;
  unstable?: boolean;
  /** In a time history. Curves over time then carry a cursor. */
  time?: number;
  /** A value or two to show beside the label. */
  figures?: Figure[];
  /** In place of the shape's `positions` and `points`. */
  positions: Float32Array;
  points: Float32Array;
  /** In place of its `ups`, where sections turn. */
  ups?: Float32Array;
  /** In place of the values of the fields that the block names, in that order. */
  values: Float32Array[];
}

/** States along a path. A large model keeps only some, so the block stays within a few megabytes. */
export interface StepsBlock extends Titled {
  kind: 'steps';
  /** The titles of the fields that each step has values for. */
  fields: string[];
  steps: Step[];
}

/** Describes what a time history has streamed to the project. `recording.ts` has the layout. */
export interface RecordingBlock extends Titled {
  kind: 'recording';
  id: string;
  nodeIds: string[];
  /** The nodes that have reactions. */
  supported: number[];
  barIds: string[];
  rows: number;
  /** One step in this many has a row. */
  every: number;
  /** The rows in a part, and the channels in a band. */
  partRows: number;
  bandWidth: number;
  /** Where steps are left out, for each channel: its greatest size over all, and from 0 to 1 how well the rows follow it. */
  skipped?: { peaks: Float32Array; followed: Float32Array };
}

export type Column =
  { label: string; values: string[] } | { label: string; quantity: Quantity; values: Float64Array };

export interface TableBlock extends Titled {
  kind: 'table';
  columns: Column[];
  /** What the first column names, so that picking a row picks it in the views. */
  picks?: PlaceKind;
  /** Whether a report prints it by default. */
  essential?: boolean;
  /** Whether the workshop works from it, so that a report prints it whole, with the flat mat. */
  workshop?: boolean;
  /**
   * Whether it is read for one item of its first column at a time. The window shows the rows of the picked one, and
   * a report those of the first few. A row whose second column starts with "·" explains the one above it.
   */
  oneAtATime?: boolean;
}

export interface FlatLath {
  id: string;
  direction: 0 | 1;
  /** Its ends on the flat mat, where cells are square and direction 0 runs along +x. */
  start: [number, number];
  end: [number, number];
  length: number;
  /** The distance of each joint from `start`. */
  holes: number[];
  /** For fabrication: its layer from the inside, both ends of the slot at each hole, and its splices. */
  layer?: number;
  slots?: [number, number][];
  splices?: number[];
}

/** The cutting pattern. */
export interface MatBlock extends Titled {
  kind: 'mat';
  spacing: number;
  lathWidth: number;
  laths: FlatLath[];
}

/**
 * Values over a structured grid of `columns` by `rows` points: a plate, a polar disc, or a history over x and t.
 * Point (i, j) has the index i + j × columns. Maps of one study that share the labels of `x` and `y` take turns in
 * one panel.
 */
export interface MapBlock extends Titled {
  kind: 'map';
  x: Axis;
  y: Axis;
  /** Of the values. */
  quantity: Quantity;
  columns: number;
  rows: number;
  /**
   * On a rectangular grid, the x of each column and the y of each row, both rising. On a mapped grid, the x and y
   * of each point. A ring repeats its first column or row as its last.
   */
  xs: Float64Array;
  ys: Float64Array;
  /** Whether x and y are drawn to one scale, as for a body. Otherwise the map fills its frame. */
  trueAspect?: boolean;
  /** Whether the sign matters, so that colours should diverge from zero. */
  signed?: boolean;
  /** At each point: what is shown first, and what a report prints. */
  values: Float32Array | Float64Array;
  /** States to play through on one colour scale. `values` are those of the step numbered `shown`. */
  steps?: { axis: Axis; at: number[]; values: Float32Array[]; shown: number };
  /** Whether the rows of a rectangular grid can be played as a curve, as the snapshots of a history over x and t. */
  profiles?: boolean;
  /** Places to point out, such as sensors. */
  marks?: { x: number; y: number; label: string }[];
}

/** An edit of the model that the user may accept: by a button beside the result, or by `withy run --apply`. */
export interface ProposalBlock extends Titled {
  kind: 'proposal';
  /** What it does, in a sentence. The title names the button and the step of history. */
  description: string;
  /** What it adds. They get free ids, and their nodes join those that are there. */
  items: Items;
  /** New values for keys of items that are there. */
  changes?: { list: ListName; id: string; values: Record<string, unknown> }[];
  /** Whether they are a plane frame, where that matters. */
  plane?: boolean;
}

export type Block =
  | FiguresBlock
  | ShapeBlock
  | FieldBlock
  | DeformationBlock
  | ArrowsBlock
  | CurveBlock
  | StepsBlock
  | RecordingBlock
  | TableBlock
  | MapBlock
  | ProposalBlock
  | MatBlock;

export type BlockOf<Kind extends Block['kind']> = Extract<Block, { kind: Kind }>;

/** The blocks of one kind that apply to a case, in order. The first field is the one to show first. */
export function blocksOf<Kind extends Block['kind']>(
  blocks: readonly Block[],
  kind: Kind,
  caseId?: string,
): BlockOf<Kind>[] {
  return blocks.filter(
    (block): block is BlockOf<Kind> =>
      block.kind === kind && (block.case === undefined || block.case === caseId),
  );
}

export const casesOf = (blocks: readonly Block[]): string[] => [
  ...new Set(blocks.flatMap((block) => block.case ?? [])),
];
