import { describe, expect, test } from 'vitest';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { jointSpringsOf } from '../../../src-main/engine/elements/jointSprings.ts';
import { cellsOf } from '../../../src-main/engine/gridshell/cells.ts';
import { boltForces, lathForces } from '../../../src-main/engine/gridshell/lathForces.ts';
import { History } from '../../../src-main/engine/analyses/history.ts';
import { geometryOf } from '../../../src-main/engine/results/readings.ts';
import { SolverMonitor } from '../../../src-main/engine/solvers/monitor.ts';
import { actionsOf, differenceTangent } from '../../../src-main/engine/structure/groups.ts';
import { cayleyOf, turnFrame } from '../../../src-main/engine/structure/rotation.ts';
import { boxOf, builtShell, greatestMove, OAK_E } from '../../../src-main/verification/gridshell/stages.ts';
import { runAll, solveAll } from '../../../src-main/verification/reference.ts';

const [b, h] = [0.05, 0.035];
const oak = { material: 'oak', section: 'lath' };
const cables = { type: 'bracing', kind: 'cable', material: 'steel', section: 'wire' } as const;
const small = { spacing: 1.5 };
/** Three laths each way, 4 m long between pins. */
const flat = { surface: { type: 'height', z: '0' }, region: boxOf(2, 2), originAt: 'node' } as const;
const square = (half) => ({
  type: 'polygon',
  corners: [
    [-half, -half],
    [half, -half],
    [half, half],
    [-half, half],
  ],
});

const loaded = (document, ...loads) => ({ ...document, loadCases: [{ id: 'P', loads }] });
const load = { type: 'nonlinear', load: 'P' } as const;
const weight = { type: 'selfWeight' };
const sum = (values) => values.reduce((total, value) => total + value, 0);
const ratio = (found, wanted, digits = 4) => expect(found / wanted).toBeCloseTo(1, digits);

function endOf(document, id) {
  const context = { previous: runAll(document)[id].state, warn() {}, onProgress() {} };
  const stage = new History(resolveModel(document), context, new SolverMonitor(() => {})).stageTo();
  return [stage.assembly, geometryOf(stage).bars] as const;
}

describe('double layers', () => {
  // One lath each way crosses at the middle, so each is a simple beam of 4 m under half the load.
  const cross = (efficiency) =>
    loaded(
      builtShell(
        { ...flat, spacing: 1.9, region: boxOf(2, 2), layers: 2 },
        { block: { type: 'blocking', efficiency }, load },
      ),
      { type: 'nodal', gridShell: 'dome', force: [0, 0, -1] },
    );

  test('rigid blocks give the stresses of one built-up section, and the shear flow V Q / I', () => {
    const I = (b * (3 * h) ** 3 - b * h ** 3) / 12;
    const [assembly, bars] = endOf(cross(1), 'load');
    lathForces(assembly, bars).forEach(({ layers, blocks, length }, k) => {
      const [N, , V, , M] = Array.from(bars[k].forces);
      const [inner, outer] = layers.map(({ added }) => added);
      expect(outer[0] / (b * h) + (6 * outer[4]) / (b * h * h)).toBeCloseTo(
        N / (2 * b * h) + (M * 1.5 * h) / I,
        3,
      );
      expect(inner[0] + outer[0]).toBeCloseTo(N, 6);
      expect(blocks.force).toBeCloseTo(((Math.abs(V) * b * h * h) / I) * length, 3);
    });
  });

  test('a flat mat deflects in inverse proportion to Eq. 43', () => {
    const sag = (efficiency) => solveAll(cross(efficiency)).load.displacements['dome/0,0'][2];
    const I = (cs) => cs * ((h * h) / 2 + (h * h) / 2 + h * h) * b * h + (b * h ** 3) / 6;
    // Torsion, which blocks leave alone, carries a little of the load.
    ratio(sag(0.4) / sag(1), I(1) / I(0.4), 1);
  });

  test('blocks and drying keep the forces, stresses and radii of forming', () => {
    const stages = { block: { type: 'blocking', efficiency: 0.7 }, dry: { type: 'drying' } } as const;
    const document = builtShell({ ...small, layers: 2, green: {} }, stages);
    const { form, dry } = solveAll(document);
    expect(greatestMove(form, dry)).toBeLessThan(1e-5);
    for (const id of Object.keys(form.stresses)) {
      ratio(dry.stresses[id], form.stresses[id], 3);
      ratio(dry.bendingRadii[id], form.bendingRadii[id], 3);
    }
    const [assembly, bars] = endOf(document, 'dry');
    ratio(assembly.rods[0].straightEA, 2 * OAK_E * b * h, 9);
    for (const { layers } of lathForces(assembly, bars))
      expect(Math.max(...layers[1].added.map(Math.abs))).toBeLessThan(0.5);
  });

  test('green laths bent round a cylinder have less stress, in proportion to their modulus', () => {
    const shell = {
      surface: { type: 'height', z: 'sqrt(100 - x^2)' },
      region: boxOf(3.2, 1.2),
      boundary: 'clamped',
    };
    const stressOf = (more) => solveAll(builtShell({ ...shell, ...more })).form.stresses['dome/0,0>A'];
    ratio(stressOf({ green: { stiffness: 0.75 }, layers: 2 }), 0.75 * stressOf({}), 2);
  });

  test('the weight on the anchors is that of the workshop’s lists', () => {
    const stages = {
      block: { type: 'blocking', efficiency: 0.5, perBar: 2 },
      brace: { type: 'bracing', kind: 'lath', ...oak },
      edge: { type: 'edgeBeam', ...oak },
      load,
      lists: { type: 'fabrication' },
    } as const;
    const results = solveAll(loaded(builtShell({ ...small, layers: 2 }, stages), weight));
    ratio(
      sum(Object.values(results.load.reactions).map((r) => r[2])),
      9.80665 * results.lists.fabrication.timberMass,
      2,
    );
  });
});

describe('joints', () => {
  test('a bolt passes the whole load that one direction hands to the other', () => {
    const document = loaded(builtShell(flat, { load }), {
      type: 'nodal',
      node: 'dome/0,0',
      force: [100, 0, 0],
    });
    const bolt = boltForces(...endOf(document, 'load')).find(({ joint }) => joint === 'dome/0,0');
    ratio(bolt.shear, 100, 2);
  });

  test('a spring about the bolt gives k times the angle, and both springs have their exact tangent', () => {
    const shell = { ...flat, joint: 'spherical', jointStiffness: { scissor: 700, tilt: 300 } };
    const { assembly } = runAll(builtShell(shell)).form.state;
    const { structure } = assembly;
    const groups = jointSpringsOf({ ...assembly, shell: { ...assembly.shell, bolts: [0] } });
    turnFrame(structure.frames, 1, ...cayleyOf([0, 0, 0.3]));
    ratio(actionsOf(structure, groups).moments[5], -700 * 0.3, 6);
    turnFrame(structure.frames, 1, 0.2, -0.1, 0);
    for (const group of groups) {
      const actions = () => {
        const { moments } = actionsOf(structure, [group]);
        return [0, 0, 0, ...moments.subarray(0, 3), 0, 0, 0, ...moments.subarray(3, 6)];
      };
      const found = [];
      group.addTangent(structure, {
        add: (ends, matrix) => found.push(ends, Array.from(matrix)),
        addMoves() {},
      });
      differenceTangent(structure, found[0], 1, actions).forEach((entry, k) =>
        expect(found[1][k]).toBeCloseTo(entry, 4),
      );
    }
  });

  test('a stiff spring against tilting makes a ball into a bolt', () => {
    const formed = (shell) => solveAll(builtShell({ ...small, ...shell })).form;
    const bolted = formed({});
    const loose = greatestMove(bolted, formed({ joint: 'spherical' }));
    expect(greatestMove(bolted, formed({ joint: 'spherical', jointStiffness: { tilt: 1e5 } }))).toBeLessThan(
      loose / 20,
    );
  });

  test('eccentric laths lie one depth apart, and a force along one direction bends the other', () => {
    const push = { type: 'nodal', node: 'dome/0,0:B', force: [100, 0, 0] };
    const { form, load: pushed } = solveAll(loaded(builtShell({ ...flat, eccentric: true }, { load }), push));
    expect(form.positions['dome/0,0:B'][2] - form.positions['dome/0,0'][2]).toBeCloseTo(h, 9);
    const turning = sum(Object.entries(pushed.reactions).map(([id, r]) => pushed.positions[id][0] * r[2]));
    ratio(turning, 100 * h, 2);
  });
});

describe('anchors and bracing', () => {
  test('an anchor on a spring moves by its reaction over the stiffness, and a sliding one has none', () => {
    const anchor = {
      type: 'anchoring',
      fixed: ['uz'],
      springs: { ux: 2e5 },
      within: { type: 'plane', point: [3, 0, 0], normal: [1, 0, 0] },
    };
    const { form, anchor: sprung } = solveAll(builtShell(small, { anchor }));
    for (const [id, [Fx, Fy]] of Object.entries(sprung.reactions)) {
      const [ux, uy, uz] = sprung.displacements[id];
      expect(uz).toBe(0);
      if (form.positions[id][0] < 3) expect([ux, uy]).toEqual([0, 0]);
      else expect(Math.hypot(Fx + 2e5 * ux, Fy)).toBeLessThan(1e-3);
    }
    expect(greatestMove(form, sprung)).toBeGreaterThan(1e-3);
  });

  test('an edge beam takes the thrust of anchors that slide across the edge', () => {
    const anchor = { type: 'anchoring', axes: 'edge', fixed: ['ux', 'uz'] };
    const { anchor: slid } = solveAll(builtShell(small, { edge: { type: 'edgeBeam', ...oak }, anchor }));
    for (const [id, [Fx, Fy]] of Object.entries(slid.reactions)) {
      const [x, y] = slid.positions[id];
      expect(Math.abs(Fx * x + Fy * y) / Math.hypot(x, y)).toBeLessThan(0.02 * Math.hypot(Fx, Fy) + 1e-3);
    }
    const ring = Object.entries(slid.memberForces).filter(([id]) => id.endsWith('>E'));
    expect(ring).toHaveLength(Object.keys(slid.reactions).length);
    expect(sum(ring.map(([, { start }]) => start[0]))).toBeGreaterThan(0);
  });

  test('a pretensioned cable loses what the cell yields', () => {
    const brace = { ...cables, pretension: 1000, cells: ['dome/0,0'] };
    const { form, brace: braced } = solveAll(builtShell(flat, { brace }));
    const span = ({ positions }) =>
      Math.hypot(...positions['dome/1,1'].map((x, k) => x - positions['dome/0,0'][k]));
    const EA = (160e9 * Math.PI * 0.006 ** 2) / 4;
    expect(Object.keys(braced.memberForces).filter((id) => /[CD]$/.test(id))).toEqual([
      'dome/0,0>C',
      'dome/0,0>D',
    ]);
    ratio(braced.memberForces['dome/0,0>C'].start[0], 1000 + EA * (span(braced) / span(form) - 1));
  });

  test('a shell that spreads on soft anchors says so', () => {
    const anchor = { type: 'anchoring', fixed: ['uz'], springs: { ux: 100, uy: 100 } };
    expect(solveAll(builtShell(small, { anchor })).anchor.warnings.join()).toMatch(
      /no longer in its form-found/,
    );
  });

  test('an imperfection keeps the forces of stretched anchors', () => {
    const anchor = { type: 'anchoring', fixed: ['uz'], springs: { ux: 1e5, uy: 1e5 } };
    const leant = { type: 'nonlinear', imperfections: [{ type: 'lean', x: 1e-6 }] };
    const results = solveAll(builtShell(small, { anchor, leant }));
    expect(greatestMove(results.anchor, results.leant)).toBeLessThan(1e-4);
  });
});

test('shrinkage between pins pulls with E A times the strain', () => {
  const document = loaded(builtShell({ ...flat, layers: 2 }, { load }), {
    type: 'shrinkage',
    gridShell: 'dome',
    strain: 1e-4,
  });
  for (const { start } of Object.values(solveAll(document).load.memberForces))
    ratio(start[0], 2 * OAK_E * b * h * 1e-4, 3);
});

test('a joint that would keep less than the shortest end is anchored itself', () => {
  // Five laths each way, with ends of 0.1 m along X and 0.45 m along Y.
  const shell = { ...flat, region: boxOf(2.1, 2.45) };
  const supports = (more) => Object.keys(solveAll(builtShell({ ...shell, ...more })).form.reactions);
  expect(supports({}).filter((id) => id.includes(':'))).toHaveLength(20);
  const anchors = supports({ shortestEnd: 0.2 });
  expect(anchors.filter((id) => /\/-?2,-?\d$/.test(id))).toHaveLength(10);
  expect(anchors.filter((id) => id.includes(':B'))).toHaveLength(6);
  expect(anchors).toHaveLength(16);
});

describe('openings', () => {
  test('cut the laths at their outline, and leave the ends free', () => {
    const shell = { ...flat, region: boxOf(3.5, 3.5), openings: [square(1.4)] };
    const { result, state } = runAll(builtShell(shell)).form;
    const ends = Object.entries(result.positions).filter(([id]) => id.includes(':') && !result.reactions[id]);
    expect(ends).toHaveLength(12);
    for (const [, [x, y]] of ends) expect(Math.max(Math.abs(x), Math.abs(y))).toBeCloseTo(1.4, 6);
    const areaOf = ({ nodes }) => {
      const corners = nodes.map((node) => result.positions[state.assembly.nodeIds[node]]);
      return (
        sum(
          corners.map(
            ([x, y], k) =>
              x * corners.at(k - corners.length + 1)[1] - y * corners.at(k - corners.length + 1)[0],
          ),
        ) / 2
      );
    };
    // Cells run straight from one cut end to the next, across the corners of both squares.
    ratio(sum(cellsOf(state.assembly).map(areaOf)), 49 - 2 * 0.5 ** 2 - (2.8 ** 2 - 2 * 0.4 ** 2));
  });
});

describe('members', () => {
  const propped = (spacing, top = [1, 1, 8.8], divisions = undefined) => ({
    ...loaded(builtShell({ spacing }, { brace: { ...cables, pretension: 200 }, load }), weight),
    nodes: [
      { id: 'top', at: top, attach: { gridShell: 'dome' } },
      { id: 'foot', at: [1, 1, 7.5] },
    ],
    members: [{ id: 'post', nodes: ['foot', 'top'], ...oak, divisions }],
    supports: [{ node: 'foot', fixed: ['ux', 'uy', 'uz'] }],
  });

  test.each([1.5, 1.2])('an attached node finds a joint at a spacing of %d m', (spacing) => {
    const { positions, reactions } = solveAll(propped(spacing)).load;
    expect(positions.top.map((x, k) => Math.abs(x - positions['dome/1,1'][k]) < 1e-9)).toEqual([
      true,
      true,
      true,
    ]);
    expect(Math.abs(reactions.foot[2])).toBeGreaterThan(20);
  });

  test('stages are built again when a member is divided further', () => {
    ratio(
      solveAll(propped(1.5)).load.reactions.foot[2],
      solveAll(propped(1.5, undefined, 8)).load.reactions.foot[2],
      3,
    );
  });

  test('a node that is too far from the shell says so', () => {
    expect(runAll(propped(1.5, [1, 1, 12])).brace.result.message).toMatch(
      /"top" is 3\.\d+ m from the nearest joint/,
    );
  });
});

describe('erection', () => {
  test('with a prop under every joint of a flat mat, each carries two metres of lath', () => {
    const props = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y]));
    const { erection } = solveAll(builtShell(flat, { erect: { type: 'erection', props, steps: 1 } })).erect;
    expect(erection.map(({ label }) => label)).toEqual([
      'Flat',
      'Step 1 of 1',
      'Anchored',
      'Without props or weight',
    ]);
    expect(Object.keys(erection[2].propForces)).toHaveLength(9);
    for (const force of Object.values(erection[2].propForces)) ratio(force, 2 * 640 * 9.80665 * b * h);
  });

  test('hands its worst forces on to later stages', () => {
    const document = builtShell(
      { ...small, layers: 2, eccentric: true },
      { erect: { type: 'erection', steps: 3 }, block: { type: 'blocking', efficiency: 1 } },
    );
    const stressOf = (own) =>
      Math.max(
        ...[0, 6, 12, 18, 24].map(
          (k) =>
            Math.abs(own[k]) / (b * h) +
            (6 * Math.abs(own[k + 4])) / (b * h * h) +
            (6 * Math.abs(own[k + 5])) / (b * b * h),
        ),
      );
    const worst = Math.max(
      ...lathForces(...endOf(document, 'block')).map(({ erection }) => stressOf(erection)),
    );
    ratio(worst, Math.max(...solveAll(document).erect.erection.map(({ stress }) => stress)), 9);
  });
});

test('pieces fit the stock, add up to their lath, and are spliced clear of holes and of the other layer', () => {
  const lists = { type: 'fabrication', stockLength: 4, spliceLength: 0.25, overhang: 0.1 };
  const { laths, anchors } = solveAll(builtShell({ layers: 2 }, { lists })).lists.fabrication;
  for (const { id, line, layer, length, holes, slots, splices, pieces } of laths) {
    expect(Math.max(...pieces), id).toBeLessThanOrEqual(4);
    expect(sum(pieces)).toBeCloseTo(length + 0.25 * splices.length, 9);
    const below = laths.find((other) => other.line === line && other.layer === layer - 2)?.splices ?? [];
    for (const splice of splices)
      for (const other of [...holes, ...below]) expect(Math.abs(splice - other)).toBeGreaterThan(0.4);
    // In the flat mat the bolts are one spacing apart, at the other end of each slot.
    const inFlat = slots.map(([from, to], k) => from + to - holes[k]);
    inFlat.slice(1).forEach((at, k) => expect(at - inFlat[k]).toBeCloseTo(1, 9));
  }
  for (const { at, direction } of anchors) {
    expect(at[2]).toBeCloseTo(7.5, 6);
    expect(direction[2]).toBeGreaterThan(0);
  }
});

test.each([
  [{}, { type: 'blocking', efficiency: 1 }, /Set "layers" of "dome" to 2/],
  [{ layers: 2 }, { type: 'blocking', efficiency: 1, perBar: 4 }, /more than the spacing/],
  [{}, { type: 'drying' }, /dry already/],
  [{}, { ...cables, cells: ['dome/9,9'] }, /no cell at "dome\/9,9"/],
  [{}, { type: 'edgeBeam', along: 'free', ...oak }, /No such edge/],
  [{}, { type: 'anchoring', fixed: ['uz'] }, /mechanism/],
  [{}, { type: 'anchoring', within: square(0.1) }, /No anchor lies/],
  [{}, { type: 'erection', props: [[9, 9]] }, /Prop 1 is .* from the nearest free joint/],
  [{}, { type: 'fabrication', stockLength: 0.9 }, /Use longer stock/],
  [{}, { type: 'drying', after: undefined }, /needs a formed grid shell/],
  [
    {
      openings: [
        {
          ...square(0.1),
          corners: [
            [0.2, 0.2],
            [0.4, 0.2],
            [0.4, 0.4],
          ],
        },
      ],
    },
    { type: 'drying' },
    /Opening 1 takes no joint/,
  ],
])('%j with %j fails with its cause', (shell, stage, message) => {
  const outcomes = Object.values(runAll(builtShell({ ...flat, ...shell }, { stage })));
  expect(outcomes.find(({ result }) => result.message)?.result.message).toMatch(message);
});
