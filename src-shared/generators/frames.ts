/** Beams, frames, trusses and arches. The plane ones stand in X and Z, from the origin. */
import type { Vector } from '../geometry/vector.ts';
import { choice, count, field, group, nonNegative, positive } from '../model/fields.ts';
import { generator } from './generator.ts';
import { feet, Lattice, onArc, range } from './lattice.ts';

export const continuousBeam = generator(
  group('Continuous beam', {
    spans: count('Spans', 100).default(3),
    span: positive('Span', 'length').default(5),
  }),
  ({ spans, span }) => {
    const beam = new Lattice();
    const points = range(spans + 1).map((i): Vector => [i * span, 0, 0]);
    beam.chain(points);
    // A fork, so that the beam cannot spin in a space frame.
    beam.items.supports.push({ node: beam.node(points[0]), fixed: ['ux', 'uy', 'uz', 'rx'] });
    for (const point of points.slice(1)) beam.support(point, 'roller');
    return beam.items;
  },
);

export const portal = generator(
  group('Portal frame', {
    span: positive('Span', 'length').default(12),
    height: positive('Height of the eaves', 'length').default(4),
    rise: nonNegative('Rise of the ridge', 'length', 'Above the eaves. Zero gives one level beam.').default(
      1.5,
    ),
    bays: count('Bays', 50).default(1),
    feet: feet.default('pinned'),
  }),
  ({ span, height, rise, bays, feet: kind }) => {
    const frame = new Lattice();
    for (const x of range(bays + 1).map((i) => i * span)) {
      const ridge: Vector[] = rise > 0 ? [[x - span / 2, 0, height + rise]] : [];
      if (x > 0) frame.chain([[x - span, 0, height], ...ridge, [x, 0, height]]);
      frame.chain([
        [x, 0, 0],
        [x, 0, height],
      ]);
      frame.support([x, 0, 0], kind);
    }
    return frame.items;
  },
);

export const building = generator(
  group('Building frame', {
    baysX: count('Bays along X', 100).default(3),
    spanX: positive('Span along X', 'length').default(6),
    baysY: count('Bays along Y', 100).default(2),
    spanY: positive('Span along Y', 'length').default(5),
    storeys: count('Storeys', 100).default(3),
    height: positive('Storey height', 'length').default(3.5),
    feet: feet.default('fixed'),
  }),
  ({ baysX, spanX, baysY, spanY, storeys, height, feet: kind }) => {
    const frame = new Lattice();
    const [xs, ys, zs] = [
      [baysX, spanX],
      [baysY, spanY],
      [storeys, height],
    ].map(([bays, span]) => range(bays + 1).map((i) => i * span));
    for (const y of ys) {
      for (const x of xs) {
        frame.chain(zs.map((z) => [x, y, z]));
        frame.support([x, y, 0], kind);
      }
    }
    for (const z of zs.slice(1)) {
      for (const y of ys) frame.chain(xs.map((x) => [x, y, z]));
      for (const x of xs) frame.chain(ys.map((y) => [x, y, z]));
    }
    return frame.items;
  },
);

export const truss = generator(
  group('Truss', {
    web: choice('Web', { pratt: 'Pratt', howe: 'Howe', warren: 'Warren' }).default('pratt'),
    top: choice('Top chord', { level: 'Level', pitched: 'Pitched', bowed: 'Bowed' }).default('level'),
    span: positive('Span', 'length').default(16),
    depth: positive('Depth', 'length', 'At midspan.').default(2),
    panels: field(count('Panels', 200).min(2), { label: 'Panels', quantity: 'count' }).default(8),
  }),
  ({ web, top: shape, span, depth, panels }) => {
    const bars = new Lattice('truss');
    const bottom = (i: number): Vector => [(i * span) / panels, 0, 0];
    const top = (i: number): Vector => {
      const out = Math.abs((2 * i) / panels - 1);
      return [bottom(i)[0], 0, depth * { level: 1, pitched: 1 - out, bowed: 1 - out ** 2 }[shape]];
    };
    bars.chain(range(panels + 1).map(bottom));
    if (web === 'warren') {
      bars.chain(range(panels).map((i) => top(i + 0.5)));
      for (const i of range(panels)) bars.chain([bottom(i), top(i + 0.5), bottom(i + 1)]);
    } else {
      bars.chain(range(panels + 1).map(top));
      for (const i of range(panels + 1)) bars.chain([bottom(i), top(i)]);
      // The end panels under a pitched or bowed chord are triangles already.
      for (const i of shape === 'level' ? range(panels) : range(panels).slice(1, -1)) {
        const falls = 2 * i < panels === (web === 'pratt');
        bars.chain(falls ? [top(i), bottom(i + 1)] : [bottom(i), top(i + 1)]);
      }
    }
    bars.support(bottom(0), 'pinned');
    bars.support(bottom(panels), 'roller');
    return bars.items;
  },
);

export const arch = generator(
  group('Arch', {
    curve: choice('Curve', { parabola: 'Parabola', circle: 'Circle' }).default('parabola'),
    span: positive('Span', 'length').default(20),
    rise: positive('Rise', 'length').default(5),
    half: count('Members in each half', 500).default(8),
    hinges: choice('Hinges', { none: 'None', two: 'At the feet', three: 'At the feet and crown' }).default(
      'two',
    ),
  }),
  ({ curve, span, rise, half, hinges }) => {
    const rib = new Lattice();
    const points = range(2 * half + 1)
      .map((i) => i / (2 * half))
      .map((t): Vector =>
        curve === 'circle' ? onArc(span, rise, t).at : [t * span, 0, 4 * rise * t * (1 - t)],
      );
    rib.chain(points);
    if (hinges === 'three') rib.items.members[half - 1].releases = { end: ['ry'] };
    for (const foot of [points[0], points[2 * half]])
      rib.support(foot, hinges === 'none' ? 'fixed' : 'pinned');
    return rib.items;
  },
);
