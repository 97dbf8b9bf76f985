import { describe, expect, test } from 'vitest';
import { memberTool, nodeTool, pasteTool, planeTool } from '../../../src-renderer/tools/drawTools.ts';
import { directionsOf, loadsFrom } from '../../../src-renderer/tools/loadForm.ts';
import { mirrorTool, rotateTool, shiftTool } from '../../../src-renderer/tools/modifyTools.ts';
import { assignTool } from '../../../src-renderer/tools/selectTool.ts';
import { typedPoint } from '../../../src-renderer/tools/typed.ts';
import { globalPlane } from '../../../src-renderer/tools/workPlane.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withSupports } from '../../../src-shared/modelling/assign.ts';
import { PROPERTIES } from '../../../src-shared/modelling/properties.ts';
import { inUnits } from '../../../src-shared/units/quantities.ts';
import { TestDesk } from './testDesk.ts';

const PORTAL = [
  [0, 0, 0, 4],
  [0, 4, 6, 4],
  [6, 4, 6, 0],
];

describe.each(['2d', '3d'] as const)('in the %s view', (view) => {
  const portal = (...members: string[]) =>
    Object.assign(new TestDesk(view, ...PORTAL), { selected: { nodes: [], members } });

  test('a chain is clicked and typed, a step for each member', () => {
    const desk = new TestDesk(view);
    desk
      .go(memberTool(desk))
      .click(0, 0, 0)
      .click(0, 0, 4)
      .type('@6 0')
      .move(6, 0, 1)
      .type('4')
      .click(6, 0, 0);
    expect(desk.document).toEqual(portal().document);
    expect(desk.steps).toEqual(Array(3).fill('Draw member'));
    expect(desk.state).toMatchObject({ tool: 'member', sketch: { from: undefined } });
  });

  test.each<[string, Vector, Vector]>([
    ['node', [0.05, 0, 3.95], [0, 0, 4]],
    ['midpoint', [3.05, 0, 4], [3, 0, 4]],
    ['crossing', [2.25, 0, 1.5], [2.25, 0, 1.5]],
    ['member', [4.8, 0, 4], [5, 0, 4]],
    ['axis', [-2.2, 0, 0.7], [-2, 0, 0.7]],
    ['member', [6, 0, 0.7], [6, 0, 0.7]],
    ['grid', [7.7, 0, 5.2], [8, 0, 5]],
  ])('it snaps to a %s', (kind, pointed, meant) => {
    const desk = new TestDesk(view, ...PORTAL, [0, 0, 6, 4], [0, 4, 3.375, 0.25]);
    const { snap } = desk
      .go(memberTool(desk))
      .type('-4 0.7')
      .move(...pointed).state.sketch;
    expect(snap.kind).toBe(kind);
    snap.at.forEach((x, k) => expect(x).toBeCloseTo(meant[k], 9));
  });

  test('a window takes what is inside it, and a crossing box what it touches', () => {
    const desk = portal();
    expect(desk.click(3, 0, 4).selected).toEqual({ nodes: [], members: ['m2'] });
    expect(desk.click(3, 0, 2).selected).toEqual({ nodes: [], members: [] });
    expect(desk.press(-1, 0, 5).release(1, 0, -1).selected).toEqual({ nodes: ['1', '2'], members: ['m1'] });
    expect(desk.press(1, 0, 5).release(-1, 0, 3).selected).toEqual({ nodes: ['2'], members: ['m1', 'm2'] });
    expect(desk.press(7, 0, 3).release(5, 0, 1).selected).toEqual({ nodes: [], members: ['m3'] });
  });

  test('only what is selected is dragged, in one step', () => {
    const desk = portal();
    expect(desk.press(6, 0, 4).release(7, 0, 5).steps).toEqual([]);
    desk.click(3, 0, 4).press(2, 0, 4).move(2, 0, 6).release(2, 0, 5);
    expect(desk.points).toEqual([
      [0, 0, 0],
      [0, 0, 5],
      [6, 0, 5],
      [6, 0, 0],
    ]);
    expect(desk.steps).toEqual(['Drag']);
  });

  test('move, copy and array go by two points or by a typed shift', () => {
    const desk = portal('m3');
    expect(desk.go(shiftTool(desk, 'move')).click(6, 0, 0).click(8, 0, 0).points.slice(2)).toEqual([
      [8, 0, 4],
      [8, 0, 0],
    ]);
    expect(desk.go(shiftTool(desk, 'copy')).type('1 0').points.at(-1)).toEqual([9, 0, 0]);
    expect(desk.go(shiftTool(desk, 'array')).type('0 2 0').points.at(-1)).toEqual([8, 6, 0]);
    expect(desk.document.members).toHaveLength(7);
    expect(desk.steps).toEqual(['Move', 'Copy', 'Array']);
  });

  test('rotate turns anticlockwise, by an angle or by two directions, and mirror keeps the original', () => {
    const desk = portal('m1');
    expect(desk.go(rotateTool(desk)).click(0, 0, 0).type('90').points[1]).toEqual([-4, 0, 0]);
    expect(desk.go(rotateTool(desk)).click(0, 0, 0).click(-4, 0, 0).click(0, 0, 6).points[1]).toEqual([
      0, 0, 4,
    ]);
    expect(desk.go(mirrorTool(desk)).click(6, 0, 0).click(6, 0, 4).points.slice(4)).toEqual([
      [12, 0, 0],
      [12, 0, 4],
    ]);
    expect(() => desk.go(mirrorTool(desk)).type('0 0 0').type('0 1 0')).toThrow(
      'lie apart in the work plane',
    );
  });

  test('three points lay a sloping work plane, in which two coordinates then count', () => {
    const desk = new TestDesk(view);
    desk.go(planeTool(desk)).type('1 0 0').type('5 0 3').type('1 1 0');
    expect(desk.go(nodeTool(desk)).type('5 2').points).toEqual([[5, 2, 3]]);
    expect(() => desk.go(planeTool(desk)).type('0 0 0').type('1 0 0').type('2 0 0')).toThrow('in a line');
  });

  test('a paste hangs from its lower left node, or goes where it was', () => {
    const [desk, pasted] = [new TestDesk(view), new TestDesk(view, [3, 3, 1, 1]).document];
    desk.go(pasteTool(desk, pasted)).click(5, 0, 0).go(pasteTool(desk, pasted)).type('');
    expect(desk.points).toEqual([
      [7, 0, 2],
      [5, 0, 0],
      [3, 0, 3],
      [1, 0, 1],
    ]);
  });

  const support = (desk: TestDesk) =>
    assignTool(
      desk,
      'Support',
      '',
      ({ nodes }) =>
        (document) =>
          withSupports(document, nodes, ['uz']),
    );

  test('an assignment goes to each thing that is clicked or boxed', () => {
    const desk = portal();
    desk.go(support(desk)).click(0, 0, 0).click(3, 0, 2).press(5, 0, 1).release(7, 0, -1);
    expect(desk.document.supports.map(({ node }) => node)).toEqual(['1', '4']);
    expect(desk.steps).toHaveLength(2);
  });

  test.each<[string, (desk: TestDesk) => unknown]>([
    ['pointing', (desk) => desk.press(6, 0, 0)],
    ['boxing', (desk) => desk.press(1, 0, 1).move(7, 0, 5)],
    ['dragging', (desk) => desk.press(3, 0, 4).move(3, 0, 6)],
    ['starting a member', (desk) => desk.go(memberTool(desk)).move(1, 0, 1)],
    ['chaining', (desk) => desk.go(memberTool(desk)).click(1, 0, 1).move(2, 0, 2)],
    ['placing a node', (desk) => desk.go(nodeTool(desk))],
    ['starting a move', (desk) => desk.go(shiftTool(desk, 'move'))],
    ['ending an array', (desk) => desk.go(shiftTool(desk, 'array')).click(0, 0, 0).move(1, 0, 0)],
    ['choosing a centre', (desk) => desk.go(rotateTool(desk))],
    ['choosing a direction', (desk) => desk.go(rotateTool(desk)).click(0, 0, 0)],
    ['turning', (desk) => desk.go(rotateTool(desk)).click(0, 0, 0).click(1, 0, 0).move(1, 0, 1)],
    ['starting a mirror', (desk) => desk.go(mirrorTool(desk))],
    ['ending a mirror', (desk) => desk.go(mirrorTool(desk)).click(0, 0, 0).move(1, 0, 1)],
    ['pasting', (desk) => desk.go(pasteTool(desk, desk.document)).move(1, 0, 1)],
    ['laying a plane', (desk) => desk.go(planeTool(desk)).click(0, 0, 0).click(1, 0, 0)],
    ['assigning by a box', (desk) => desk.go(support(desk)).press(-1, 0, 1).move(7, 0, -1)],
  ])('Escape abandons %s', (_, begin) => {
    const desk = portal('m2');
    const { document, plane, selected } = desk;
    begin(desk);
    desk.escape().release(7, 0, -1);
    expect(desk).toMatchObject({ document, plane, selected, steps: [] });
    expect(desk.escape().state).toMatchObject({ tool: 'select', sketch: { hovered: undefined } });
  });
});

test('in the 3D view a member rises along an axis, out of the work plane', () => {
  const desk = Object.assign(new TestDesk('3d'), { plane: globalPlane('xy') });
  expect(desk.go(memberTool(desk)).click(2, 1, 0).click(2, 1, 3).points).toEqual([
    [2, 1, 0],
    [2, 1, 3],
  ]);
});

describe('typed points', () => {
  const typing = { plane: globalPlane('xz', 5), from: [1, 5, 1], towards: [4, 5, 5] } as const;

  test.each<[string, number[]]>([
    ['3 0 -4', [3, 0, -4]],
    ['3,0,4', [3, 0, 4]],
    ['3, 4', [3, 5, 4]],
    ['2.5,4', [2.5, 5, 4]],
    ['1,5; 6/4', [1.5, 5, 1.5]],
    ['1,5 2,5', [1.5, 5, 2.5]],
    ['300 mm 2 m', [0.3, 5, 2]],
    ['@2,3', [3, 5, 4]],
    ['@0 1 0', [1, 6, 1]],
    ['10', [7, 5, 9]],
    ['2,5 m', [2.5, 5, 3]],
    ['2<90', [1, 5, 3]],
  ])('%s', (text, point) => typedPoint(text, typing).forEach((x, k) => expect(x).toBeCloseTo(point[k], 12)));

  test('they are in the shown unit', () => {
    const [x, , z] = inUnits('us', () => typedPoint(`10 5' 6"`, typing));
    expect([x, z].map((value) => value.toFixed(4))).toEqual(['3.0480', '1.6764']);
  });

  test('what could mean two things, or nothing, is refused', () => {
    expect(() => typedPoint('0,4', typing)).toThrow('Write 0.4 for a length, or 0 4 for a point.');
    expect(() => typedPoint('4', { plane: typing.plane })).toThrow('first point');
    expect(() => typedPoint('4', { ...typing, towards: undefined })).toThrow('Point the way');
    expect(() => typedPoint('1 2 3 4', typing)).toThrow('three in space');
  });
});

test('the load form gives SI vectors in the chosen axes', () => {
  const part = { nodes: ['1'], members: ['m'] };
  const [down, onPlan] = directionsOf('distributed', true);
  const form = { direction: down, value: '2', end: '', at: '1/4' };
  expect(loadsFrom({ ...form, kind: 'distributed', direction: onPlan, end: '500 N/m' })(part)).toEqual([
    { type: 'distributed', member: 'm', axes: 'projected', start: [0, 0, -2e3], end: [0, 0, -500] },
  ]);
  expect(loadsFrom({ ...form, kind: 'point' })(part)).toEqual([
    { type: 'point', member: 'm', at: 0.25, force: [0, 0, -2e3] },
  ]);
  expect(loadsFrom({ ...form, kind: 'moment', direction: directionsOf('moment', true)[0] })(part)).toEqual([
    { type: 'nodal', node: '1', moment: [0, 2e3, 0] },
  ]);
  expect(() => loadsFrom({ ...form, kind: 'force', value: '0' })).toThrow('zero');
});

test('members and nodes are found by their properties', () => {
  const model = resolveModel(new TestDesk('2d', ...PORTAL).document);
  expect(PROPERTIES.Direction(model).get('Vertical').members).toEqual(['m1', 'm3']);
  expect(PROPERTIES.Length(model).get('6.000 m').members).toEqual(['m2']);
  expect(PROPERTIES['At Z'](model).get('4.000 m')).toEqual({ nodes: ['2', '3'], members: ['m2'] });
});
