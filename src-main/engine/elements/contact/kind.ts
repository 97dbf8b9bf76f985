/** Brings a model's contact surfaces into an assembly. They act on its parts, also on those that later stages add. */
import { solidOf } from '../../../../src-shared/geometry/contactSurface.ts';
import { distance, length, vectorAt } from '../../../../src-shared/geometry/vector.ts';
import type { Contact } from '../../../../src-shared/model/contact.ts';
import type { FieldBlock, Figure } from '../../../../src-shared/results/blocks.ts';
import type { ContactResult } from '../../../../src-shared/results/creepAndContact.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import { stationField, type PartResult } from '../../results/shape.ts';
import type { Assembly } from '../../structure/assembly.ts';
import type { ElementKind, KindResults } from '../elementKind.ts';
import { Obstacle } from './gap.ts';
import { ContactGroup } from './group.ts';
import {
  freshPoint,
  piecesOf,
  PLACES,
  shapesAt,
  vectorsOf,
  weighted,
  type Piece,
  type Point,
  type Touched,
} from './pieces.ts';
import { atRest, coarsenessOn, liesAskew, probesOn, sinksTooFar, tooDeep, totalsOf } from './results.ts';

interface Contacts {
  surfaces: Touched[];
  parameters: Record<string, number>;
  /** Whether the present stage follows time, so that the points hold its friction. */
  timed: boolean;
}

/** Each piece is searched for a surface between its points at this many intervals. */
const SEARCHED = 12;
/** Pieces that are this many times too long put moments or pressures out by several percent. */
const COARSE = 2.5;

const obstacles = new WeakMap<Touched, Obstacle>();

function obstacleOf(touched: Touched, { parameters }: Contacts): Obstacle {
  const { contact } = touched;
  const obstacle = obstacles.get(touched) ?? new Obstacle(solidOf(contact, parameters), contact.surface.type);
  obstacles.set(touched, obstacle);
  return obstacle;
}

/** The faces tell which side is which. */
function checkWinding({ id, surface }: Contact): void {
  if (surface.type !== 'mesh') return;
  const edges = new Set<string>();
  surface.faces.forEach((corners, face) => {
    const places = corners.map((corner) => String(surface.vertices[corner]));
    places.forEach((from, k) => {
      const to = places[(k + 1) % places.length];
      if (from !== to && edges.has(`${from} ${to}`))
        throw new AnalysisFailure(
          `Face ${face} of "${id}" runs the other way round than its neighbour, so the mesh has no one outside. Unify its normals.`,
        );
      edges.add(`${from} ${to}`);
    });
  });
}

/** Gives new parts their pieces. A point that statics has moved forgets its friction. */
function renew({ contact, pieces }: Touched, obstacle: Obstacle, assembly: Assembly): void {
  const listed = contact.members && new Set(contact.members);
  assembly.parts.forEach(({ id }, part) => {
    pieces[part] ??= listed?.has(id) === false ? [] : piecesOf(assembly, contact, part);
    for (const piece of pieces[part]) {
      probesOn(contact, obstacle, piece, vectorsOf(assembly.structure, piece)).forEach(({ at, gap }, k) => {
        const known = piece.points.at(k);
        if (!known && sinksTooFar(piece, gap))
          throw new AnalysisFailure(
            `"${id}" starts ${formatQuantity(-gap, 'displacement')} inside "${contact.id}". Its axis must lie ${formatQuantity(piece.radius, 'displacement')} off that surface. Move one of them, or set "flipped" if the member is on the wrong side.`,
          );
        if (!known || distance(known.at, at) > 0) piece.points[k] = freshPoint(at);
      });
    }
  });
}

/** Between the two points beside the fraction `place` of a part. */
function valueAlong(
  pieces: readonly Piece[],
  place: number,
  of: (point: Point) => number,
  nearest: boolean,
): number {
  const index = Math.min(pieces.length - 1, Math.floor(place * pieces.length));
  const t = place * pieces.length - index;
  const k = Math.max(
    0,
    PLACES.slice(0, -1).findLastIndex((at) => at <= t),
  );
  const share = (t - PLACES[k]) / (PLACES[k + 1] - PLACES[k]);
  const [before, after] = pieces[index].points.slice(k, k + 2).map(of);
  return before + (nearest ? Math.round(share) : share) * (after - before);
}

interface Seen {
  obstacle: Obstacle;
  pieces: Piece[][];
}

/** Where a member touches several surfaces: the least gap, and the greatest of the rest. */
function fieldsOf(seen: readonly Seen[], bars: readonly PartResult[]): FieldBlock[] {
  const numbered = bars.map((bar, part) => ({
    ...bar,
    part,
    near: seen.filter(({ pieces }) => pieces[part].length > 0),
  }));
  const field = (style: Parameters<typeof stationField>[0], of: (point: Point) => number): FieldBlock =>
    stationField(style, numbered, ({ part, near, places, points }, s) => {
      const place = places?.[s] ?? s / (points.length / 3 - 1);
      const values = near.map(({ pieces }) =>
        valueAlong(pieces[part], place, of, style.quantity === 'count'),
      );
      return values.length > 0 ? Math.max(...values) : NaN;
    });
  return [
    field({ title: 'Contact pressure', quantity: 'lineLoad' }, ({ pressure }) => pressure),
    field({ title: 'Friction', quantity: 'lineLoad' }, ({ friction }) => length(friction)),
    field({ title: 'Contact: 0 open, 1 stick, 2 slip', quantity: 'count' }, ({ state }) => state),
    stationField({ title: 'Gap', quantity: 'displacement' }, numbered, ({ part, near, points }, s) => {
      const gaps = near.map(({ obstacle, pieces }) => {
        const { radius } = pieces[part][0];
        return obstacle.nearest(vectorAt(points, s), radius).distance - radius;
      });
      return Math.min(...gaps) < Infinity ? Math.min(...gaps) : NaN;
    }),
  ];
}

function resultsOf(data: Contacts, assembly: Assembly): KindResults {
  const { structure, parts } = assembly;
  const coarseness = new Map<number, number>();
  const [warnings, figures]: [string[], Figure[]] = [[], []];
  const values: [string, ContactResult][] = [];
  const seen = data.surfaces.map((touched): Seen => {
    const { contact } = touched;
    const obstacle = obstacleOf(touched, data);
    const pieces = data.timed ? touched.pieces : atRest(structure, touched, obstacle);
    let [leastGap, sunk] = [Infinity, false];
    for (const piece of pieces.flat()) {
      const vectors = vectorsOf(structure, piece);
      for (let k = 0; k <= SEARCHED; k++) {
        const gap =
          obstacle.nearest(weighted(shapesAt(piece, k / SEARCHED), vectors), piece.radius).distance -
          piece.radius;
        leastGap = Math.min(leastGap, gap);
        sunk ||= sinksTooFar(piece, gap);
      }
    }
    if (sunk) warnings.push(tooDeep(contact));
    const ratios = data.timed ? [] : coarsenessOn(assembly, contact, pieces);
    ratios.forEach((ratio, part) => coarseness.set(part, Math.max(ratio, coarseness.get(part) ?? 0)));
    const coarse = ratios.findIndex((ratio) => ratio > COARSE);
    if (coarse >= 0)
      warnings.push(
        `The elements of "${parts[coarse].id}" are too long to follow the pressure of "${contact.id}", so that and the moments near it are rough. Make them ${Math.ceil(ratios[coarse])} times shorter, or the surface softer.`,
      );
    const askew = parts.find(
      ({ section }, part) =>
        'h' in section &&
        section.b !== section.h &&
        pieces[part].some((piece) => liesAskew(structure, piece)),
    );
    if (askew && contact.radius === undefined)
      warnings.push(
        `"${askew.id}" touches "${contact.id}" with its side, but is kept half its depth away. Give that surface a "radius".`,
      );
    const totals = totalsOf(pieces.flat());
    values.push([contact.id, { ...totals, ...(leastGap < Infinity && { leastGap }) }]);
    figures.push({
      label: `Force from "${contact.id}"`,
      value: Math.hypot(...totals.force),
      quantity: 'force',
    });
    return { obstacle, pieces };
  });
  return {
    warnings,
    coarseness,
    figures,
    values: { contacts: Object.fromEntries(values) },
    along: (bars) => fieldsOf(seen, bars),
  };
}

export const contactKind: ElementKind<Contacts> = {
  name: 'contact',
  build({ model: { contacts, parameters } }) {
    contacts.forEach(checkWinding);
    const surfaces = contacts.map((contact) => ({ contact, pieces: [] }));
    return surfaces.length > 0 ? { surfaces, parameters, timed: false } : undefined;
  },
  elements(data, assembly) {
    data.timed = false;
    return data.surfaces.map((touched) => {
      const obstacle = obstacleOf(touched, data);
      renew(touched, obstacle, assembly);
      return new ContactGroup(assembly.structure, touched, obstacle, data);
    });
  },
  loads: () => [],
  results: resultsOf,
};
