/** Reads the materials and cross-sections of a SAF workbook. */
import { MATERIAL_LIBRARY } from '../../../src-shared/library/materials.ts';
import { SECTION_LIBRARY } from '../../../src-shared/library/sections.ts';
import { section as sectionSchema, type Material, type Section } from '../../../src-shared/model/frame.ts';
import { sectionProperties } from '../../../src-shared/model/sections.ts';
import { defined } from '../../../src-shared/modelling/part.ts';
import { simplified } from '../tables/sheet.ts';
import { referred, type Entry, type Remarks, type SafBook } from './sheets.ts';

/** What a member of this cross-section is made of. Either may be unknown. */
export interface Profile {
  material?: Material;
  section?: Section;
}

function materialOf(entry: Entry, remarks: Remarks): Material | undefined {
  const id = entry.name;
  // Programs add the standard, as in "C24 (EN 338)".
  const grades = [entry.text('Quality', id).replace(/\(.*\)$/, ''), entry.text('Type', '')].map(simplified);
  const library = MATERIAL_LIBRARY.flatMap(({ items }) => items);
  // C30 is a timber, and the start of a concrete's name.
  const usual = library.find((item) => grades[1] !== 'concrete' && grades.includes(simplified(item.id)));
  const own = defined({
    strengthClass: grades[1] === 'timber' ? usual?.strengthClass : undefined,
    E: entry.given('E modulus', 'stress'),
    G: entry.given('G modulus', 'stress'),
    poisson: entry.has('Poisson Coefficient') ? entry.number('Poisson Coefficient') : undefined,
    density: entry.has('Unit mass') ? entry.number('Unit mass', 'density') : undefined,
    expansion: entry.has('Thermal expansion') ? entry.number('Thermal expansion', 'expansion') : undefined,
  });
  if (grades[1] === 'timber' && !own.strengthClass)
    remarks.add('skipped', 'Timbers of a quality that Withy lacks have no strength class', id);
  if (entry.has('Design properties'))
    remarks.add('skipped', 'The design properties of materials were not read', id);
  if (own.E === undefined) {
    if (!usual)
      return remarks.add(
        'skipped',
        'Materials without an E modulus were left out, so their members have none',
        id,
      );
    remarks.add('assumed', 'Materials without an E modulus take what they lack from the library', id);
    return { ...usual, ...own, id };
  }
  if (own.G !== undefined || own.poisson === undefined || grades[1] === 'timber') return { id, ...own };
  remarks.add('assumed', 'A missing G modulus was found from E and Poisson’s ratio', id);
  return { id, ...own, G: own.E / (2 + 2 * own.poisson) };
}

/** The parameters are those of the specification's annex on parametric shapes. */
function parametric(entry: Entry, id: string): Section | undefined {
  const sizes = (count: number): number[] => {
    const values = entry.numbers('Parameters', 'sectionLength');
    if (values.length !== count)
      throw entry.fault('Parameters', `This shape has ${count}, not ${values.length}.`);
    return values;
  };
  switch (simplified(entry.text('Shape'))) {
    case 'rectangle': {
      const [h, b] = sizes(2);
      return { id, shape: 'rectangle', b, h };
    }
    case 'circle':
      return { id, shape: 'circle', d: sizes(1)[0] };
    case 'pipe': {
      const [d, t] = sizes(2);
      return { id, shape: 'tube', d, t };
    }
    case 'irolled': {
      const [h, b, tf, tw, r] = sizes(5);
      return { id, shape: 'I', b, h, tw, tf, r };
    }
    case 'isection': {
      const [h, b, otherB, tf, otherTf, tw] = sizes(6);
      return b === otherB && tf === otherTf ? { id, shape: 'I', b, h, tw, tf, r: 0 } : undefined;
    }
    case 'tube': {
      const [h, b, t] = sizes(5);
      return { id, shape: 'box', b, h, tw: t, tf: t };
    }
    default:
      return undefined;
  }
}

/** With the form code 0, the name says nothing of the shape. */
function manufactured(entry: Entry, id: string): Section | undefined {
  if (entry.text('Form code', '') === '0' && entry.has('A')) return undefined;
  const name = simplified(entry.text('Profile', '')).replace(/^he(\d+)([ab])$/, 'he$2$1');
  const known = SECTION_LIBRARY.flatMap(({ items }) => items).find((item) => simplified(item.id) === name);
  return known && { ...known, id };
}

/** A shape is dropped for the workbook's own figures where they differ from it by more than this. */
const MOST_MISFIT = 0.02;
/** Formulas for the torsion constant differ by less. */
const MOST_TORSION_MISFIT = 0.1;

function sectionOf(entry: Entry, remarks: Remarks): Section | undefined {
  const [id, type] = [entry.name, simplified(entry.text('Cross-section type'))];
  const [Iy, Iz, J] = ['Iy', 'Iz', 'It'].map((column) => entry.given(column, 'secondMoment'));
  const given = { A: entry.given('A', 'sectionArea'), Iy, Iz };
  const shaped =
    type === 'parametric'
      ? parametric(entry, id)
      : type === 'manufactured'
        ? manufactured(entry, id)
        : undefined;
  if (shaped) {
    const fault = sectionSchema.safeParse(shaped).error?.issues[0];
    if (fault) throw entry.fault('Parameters', `They make no section. ${fault.message}`);
    const ours = sectionProperties(shaped);
    const fits = (['A', 'Iy', 'Iz'] as const).every(
      (key) => given[key] === undefined || Math.abs(given[key] / (ours[key] as number) - 1) <= MOST_MISFIT,
    );
    if (shaped.shape === 'box' && fits && entry.numbers('Parameters', 'sectionLength')[3] > 0) {
      remarks.add('assumed', 'Hollow sections have sharp corners in place of round ones', id);
    }
    if (fits && J !== undefined && Math.abs(J / (ours.J as number) - 1) > MOST_TORSION_MISFIT)
      remarks.add('assumed', 'Sections whose It is not that of their shape have the shape’s', id);
    if (fits) return shaped;
  }
  if (given.A === undefined) {
    return remarks.add(
      'skipped',
      'Sections of a shape that Withy lacks, and without A, were left out, so their members have none',
      id,
    );
  }
  const reason = shaped
    ? 'Sections whose A, Iy or Iz is not that of their shape'
    : 'Sections of a shape that Withy lacks';
  remarks.add(
    'assumed',
    `${reason} are general ones, with the workbook’s A, Iy, Iz and It about principal axes y and z`,
    id,
  );
  return defined({ id, shape: 'general' as const, ...given, A: given.A, J });
}

export function readProfiles(book: SafBook): { materials: Material[]; profiles: Map<string, Profile> } {
  const materials = new Map(
    [...book.named('StructuralMaterial')].map(([name, entry]) => [name, materialOf(entry, book.remarks)]),
  );
  const profiles = new Map<string, Profile>();
  for (const [name, entry] of book.named('StructuralCrossSection')) {
    const names = materials.has(entry.text('Material')) ? [entry.text('Material')] : entry.list('Material');
    const mixed = new Set(names).size > 1;
    if (mixed) book.remarks.add('skipped', 'Sections of several materials have none', name);
    const material = mixed ? undefined : referred(entry, 'Material', materials, names[0]);
    profiles.set(name, { material, section: sectionOf(entry, book.remarks) });
  }
  return { materials: [...materials.values()].flatMap((material) => material ?? []), profiles };
}
