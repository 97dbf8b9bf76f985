/**
 * Stages that make bent laths stiffer and leave their forces as they are: shear blocks (D'Amico, Kermani and Zhang
 * 2014, Eqs. 43 to 49), and the drying of green timber. The paper's residual angles are kept as the end moments that
 * they take off, which is the same and leaves the bowing of a rod alone.
 */
import { isWithin } from '../../../../src-shared/geometry/region.ts';
import type { AnalysisOf } from '../../../../src-shared/model/analyses.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure } from '../../analyses/context.ts';
import type { Rod } from '../../elements/rod.ts';
import type { RodStiffness } from '../../elements/rodLaws.ts';
import { partResult } from '../../results/parts.ts';
import { restiffened } from '../lathStiffness.ts';
import { blockedEIy } from '../layers.ts';
import { middleOf, type Site } from './site.ts';

const QUARTERS = [0, 0.25, 0.5, 0.75, 1];

/** Returns the forces in each of the bars, at its quarter points. */
function stiffen(
  { stage, assembly }: Site,
  bars: readonly number[],
  change: (rod: Rod) => Partial<RodStiffness>,
): number[][] {
  const [rods, setCurvatures] = [assembly.rods.slice(), [...(assembly.shell.setCurvatures ?? [])]];
  const loading = stage.loading();
  const kept = bars.map((bar) => {
    const { forces: all, places = QUARTERS } = partResult(stage, loading, bar);
    const forces = Array.from(all).filter((_, k) => QUARTERS.includes(places[Math.floor(k / 6)]));
    const rod = rods[bar];
    const next = (rods[bar] = restiffened(stage.rods, assembly, bar, change));
    const lost = [0, 0, 0, 0, 1 / rod.EIy - 1 / next.EIy, 1 / rod.EIz - 1 / next.EIz];
    setCurvatures[bar] = forces.map((force, k) => force * lost[k % 6] + (setCurvatures[bar]?.[k] ?? 0));
    return forces;
  });
  Object.assign(assembly, { rods, shell: { ...assembly.shell, setCurvatures } });
  return kept;
}

export function addBlocks(site: Site, { efficiency, perBar, length, within }: AnalysisOf<'blocking'>): void {
  const { assembly, design } = site;
  const { shell, parts } = assembly;
  if (shell.layers < 2)
    throw new AnalysisFailure(`Shear blocks go between two layers. Set "layers" of "${shell.id}" to 2.`);
  if (perBar * length > design.spacing)
    throw new AnalysisFailure(
      `The blocks in a bar are ${formatQuantity(perBar * length, 'length')} long, more than the spacing. Use fewer or shorter ones.`,
    );
  const blocks = Array.from({ length: shell.bars }, (_, bar) => shell.blocks?.[bar]);
  const chosen = [...blocks.keys()].filter(
    (bar) => !blocks[bar] && isWithin(within, middleOf(assembly, parts[bar].nodes)),
  );
  if (chosen.length === 0)
    throw new AnalysisFailure('No bar is left to block: all have blocks already, or lie outside "within".');
  const { rods } = assembly;
  const forces = stiffen(site, chosen, (rod) => ({ EIy: blockedEIy(rod, shell.apart, efficiency) }));
  chosen.forEach((bar, k) => {
    const whole = perBar * Math.min(1, rods[bar].length / design.spacing);
    const count = Math.max(1, Math.round(whole));
    const couple = 1 - rods[bar].EIy / assembly.rods[bar].EIy;
    blocks[bar] = { count, length: length * (whole < 0.9 ? whole : 1), couple, before: forces[k] };
  });
  assembly.shell = { ...assembly.shell, blocks };
}

export function dry(site: Site): void {
  const { assembly, design } = site;
  if (!assembly.shell.green || !design.green)
    throw new AnalysisFailure(`The laths of "${design.id}" are dry already. Only green timber dries.`);
  const gain = 1 / design.green.stiffness;
  const all = [...Array(assembly.shell.bars).keys()];
  stiffen(site, all, ({ EA, EIy, EIz }) => ({ EA: gain * EA, EIy: gain * EIy, EIz: gain * EIz }));
  assembly.shell = { ...assembly.shell, green: false };
}
