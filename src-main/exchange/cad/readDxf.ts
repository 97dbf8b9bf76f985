/** Reads the model space of a DXF file, with its blocks expanded. */
import { toGlobal, type Axes } from '../../../src-shared/geometry/memberAxes.ts';
import { addScaled, scale, subtract, type Vector } from '../../../src-shared/geometry/vector.ts';
import { checkBlocks, IN_PLACE, stampOf, within, type Insertion, type Placement } from './blocks.ts';
import type { Drawing, Layer } from './drawing.ts';
import { ENTITIES, objectAxes } from './dxfEntities.ts';
import { dxfSections, type DxfRecord } from './dxfRecords.ts';
import { drawingReader } from './toModel.ts';

/** By the value of $INSUNITS. Those that no structure is drawn in count as none. */
const UNITS: Partial<Record<number, [name: string, metres: number]>> = {
  1: ['in', 0.0254],
  2: ['ft', 0.3048],
  3: ['miles', 1609.344],
  4: ['mm', 0.001],
  5: ['cm', 0.01],
  6: ['m', 1],
  7: ['km', 1000],
  9: ['mils', 2.54e-5],
  10: ['yards', 0.9144],
  13: ['µm', 1e-6],
  14: ['dm', 0.1],
  15: ['dam', 10],
  16: ['hm', 100],
  21: ['US survey feet', 1200 / 3937],
  22: ['US survey inches', 100 / 3937],
};

const TEXTS = ['TEXT', 'MTEXT', 'ATTRIB'];
const SOLIDS = /^(3DSOLID|BODY|REGION|\w*SURFACE)$/;
const [FROZEN, EXTERNAL] = [1, 4];

type DxfLayer = Layer & { frozen?: boolean };

/** Draws one copy of an entity. */
type Drawer = (setting: Setting) => void;

interface Source {
  drawing: Drawing;
  layers: Map<string, DxfLayer>;
  blocks: Map<string, DxfRecord>;
  /** For each block that has been inserted, those of its entities. */
  drawers: Map<DxfRecord, Drawer[]>;
}

/** What an entity takes from the insertions around it. */
interface Setting {
  placement: Placement;
  layer?: Layer;
  frozen?: boolean;
}

/** Puts each vertex under its polyline, and each entity of a block under that. */
function gathered(records: readonly DxfRecord[] = []): DxfRecord[] {
  const top: DxfRecord[] = [];
  let list = top;
  for (const record of records.slice(1)) {
    const last = list.at(-1);
    if (record.type === 'VERTEX' && last?.type === 'POLYLINE') last.children.push(record);
    else if (record.type === 'BLOCK') list = (top.push(record), record.children);
    else if (record.type === 'ENDBLK') list = top;
    else if (record.type !== 'SEQEND' && record.type !== 'ATTDEF') list.push(record);
  }
  return top;
}

const isOnPaper = (entity: DxfRecord, nested: boolean): boolean => !nested && entity.number(67) === 1;
const isInvisible = (entity: DxfRecord): boolean => entity.number(60) === 1;
const arrayOf = (entity: DxfRecord): number[] =>
  [70, 71].map((code) => Math.max(1, Math.ceil(entity.number(code))));

function layerOf(entity: DxfRecord, { layers }: Source): DxfLayer {
  const name = entity.text(8) || '0';
  const layer = layers.get(name.toUpperCase()) ?? { name };
  layers.set(name.toUpperCase(), layer);
  return layer;
}

function blockOf(entity: DxfRecord, { drawing, blocks }: Source): DxfRecord {
  const name = entity.text(2);
  return blocks.get(name.toUpperCase()) ?? drawing.refuse(`There is no block "${name}".`, entity.place);
}

function insertionOf(entity: DxfRecord, nested: boolean, source: Source): Insertion<DxfRecord> | undefined {
  if (entity.type !== 'INSERT' || isOnPaper(entity, nested) || isInvisible(entity)) return undefined;
  const [block, [columns, rows]] = [blockOf(entity, source), arrayOf(entity)];
  return { name: block.text(2), parts: block.children, copies: columns * rows };
}

function inserter(entity: DxfRecord, source: Source): Drawer {
  const block = blockOf(entity, source);
  if (block.number(70) & EXTERNAL) {
    const why = `to the other drawing "${entity.text(2)}"`;
    return () => source.drawing.skip('reference', why);
  }
  const drawers = source.drawers.get(block) ?? block.children.map((child) => drawerOf(child, true, source));
  source.drawers.set(block, drawers);
  const [base, at] = [block, entity].map((own): Vector => [own.number(10), own.number(20), own.number(30)]);
  const [sx, sy, sz] = [41, 42, 43].map((code) => entity.number(code, 1));
  const turn = (entity.number(50) * Math.PI) / 180;
  const [cos, sin, own] = [Math.cos(turn), Math.sin(turn), objectAxes(entity)];
  const [x, y] = [toGlobal(own, [cos, sin, 0]), toGlobal(own, [-sin, cos, 0])];
  const axes: Axes = [scale(x, sx), scale(y, sy), scale(own[2], sz)];
  const first = subtract(toGlobal(own, at), toGlobal(axes, base));
  const [[columns, rows], dx, dy] = [arrayOf(entity), entity.number(44), entity.number(45)];
  return ({ placement: outer, layer, frozen }) => {
    for (let copy = 0; copy < columns * rows; copy++) {
      // An array turns with its block, but does not grow with it.
      const origin = addScaled(
        addScaled(first, x, (copy % columns) * dx),
        y,
        Math.floor(copy / columns) * dy,
      );
      const setting = { placement: within(outer, { origin, axes }), layer, frozen };
      for (const draw of drawers) draw(setting);
    }
  };
}

function shapeDrawer(entity: DxfRecord, drawing: Drawing): Drawer {
  const { type } = entity;
  const shape = ENTITIES.get(type);
  if (TEXTS.includes(type)) return () => drawing.skip('text');
  if (!shape) {
    const advice = SOLIDS.test(type) ? '(make a mesh of it in the CAD program)' : '';
    return () => drawing.skip(`${type} entity`, advice, `${type} entities`);
  }
  const [stamp, thick] = [stampOf(drawing, (pen) => shape(entity, pen)), entity.number(39) !== 0];
  return ({ placement, layer = { name: '0' }, frozen }) => {
    if (!drawing.reads({ name: layer.name, hidden: frozen || layer.hidden })) return;
    if (thick) drawing.skip('thickness', 'of a line or curve', 'thicknesses');
    stamp(layer.name, placement);
  };
}

function drawerOf(entity: DxfRecord, nested: boolean, source: Source): Drawer {
  const { drawing } = source;
  if (isOnPaper(entity, nested)) return () => drawing.skip('object', 'in paper space');
  if (isInvisible(entity)) return () => drawing.skip('invisible object');
  const own = layerOf(entity, source);
  const draw = entity.type === 'INSERT' ? inserter(entity, source) : shapeDrawer(entity, drawing);
  return (setting) => {
    // Within a block, layer 0 stands for that of the insertion. A frozen insertion hides all that it holds.
    const layer = own.name === '0' && setting.layer ? setting.layer : own;
    draw({ placement: setting.placement, layer, frozen: setting.frozen || (layer === own && own.frozen) });
  };
}

export const readDxf = drawingReader((drawing, { bytes }, { encoding }) => {
  const sections = dxfSections(drawing, bytes, encoding);
  const header = sections.get('HEADER')?.[0].tags() ?? [];
  const variable = header.findIndex(([code, name]) => code === 9 && /^\$INSUNITS$/i.test(String(name)));
  const unit = variable < 0 ? undefined : UNITS[Number(header[variable + 1]?.[1])];
  if (unit) drawing.unit = { name: unit[0], metres: unit[1] };

  const source: Source = { drawing, layers: new Map(), blocks: new Map(), drawers: new Map() };
  for (const record of sections.get('TABLES')?.filter(({ type }) => type === 'LAYER') ?? []) {
    const [name, frozen] = [record.text(2), Boolean(record.number(70) & FROZEN)];
    source.layers.set(name.toUpperCase(), { name, frozen, hidden: frozen || record.number(62) < 0 });
  }
  for (const block of gathered(sections.get('BLOCKS'))) source.blocks.set(block.text(2).toUpperCase(), block);
  const entities = gathered(sections.get('ENTITIES'));
  checkBlocks(drawing, entities, (entity, nested) => insertionOf(entity, nested, source));
  const isLine = (entity: DxfRecord): boolean =>
    entity.type === 'LINE' &&
    !isOnPaper(entity, false) &&
    !isInvisible(entity) &&
    drawing.isChosen(layerOf(entity, source));
  drawing.checkLines(entities.filter(isLine).length);
  for (const entity of entities) drawerOf(entity, false, source)({ placement: IN_PLACE });
});
