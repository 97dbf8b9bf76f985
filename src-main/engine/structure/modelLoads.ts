/** Turns a load case or combination of the model into the loading of an assembly. */
import { DOFS } from '../../../src-shared/model/fields.ts';
import { byId, GRAVITY, type Model } from '../../../src-shared/model/model.ts';
import { factoredLoads } from '../../../src-shared/model/stages.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { rigidityOf } from '../materials/rigidity.ts';
import type { Assembly } from './assembly.ts';
import { noLoading, type Loading } from './loading.ts';
import { beyondRelaxation, nodeFinder } from './members.ts';

/** The weight per length of each part. */
function weightsOf(model: Model, { shell }: Assembly): number[] {
  const ofLath = shell
    ? rigidityOf(model, byId(model.gridShells, shell.id), 'grid shell').massPerLength()
    : 0;
  const masses = [
    ...Array<number>(shell?.bars ?? 0).fill(ofLath),
    ...model.members.map((member) => rigidityOf(model, member).massPerLength()),
  ];
  return masses.map((mass) => GRAVITY * mass);
}

/** Without an id, there is no load. */
export function loadingOf(model: Model, assembly: Assembly, id: string | undefined): Loading {
  const { nodeIds, supports, shell, structure } = assembly;
  const loading = noLoading(assembly);
  const find = nodeFinder(nodeIds);
  for (const { load, factor, loadCase } of id === undefined ? [] : factoredLoads(model, id)) {
    const user = `Load case "${loadCase}"`;
    if (load.type === 'selfWeight') {
      weightsOf(model, assembly).forEach((weight, part) => (loading.weights[part] += factor * weight));
      for (const { node, mass } of model.masses)
        loading.nodal[6 * find(node, 'A mass') + 2] -= factor * GRAVITY * mass;
    } else if (load.type === 'nodal') {
      if (load.gridShell !== undefined && load.gridShell !== shell?.id) {
        throw new AnalysisFailure(
          `${user} loads the grid shell "${load.gridShell}". Make the analysis come after its form finding.`,
        );
      }
      const nodes =
        load.node === undefined
          ? [...supports.keys()].filter((node) => node < (shell?.joints ?? 0) && !supports[node])
          : [find(load.node, user)];
      const values = [...(load.force ?? [0, 0, 0]), ...(load.moment ?? [0, 0, 0])];
      for (const node of nodes) values.forEach((value, k) => (loading.nodal[6 * node + k] += factor * value));
    } else if (load.type === 'displacement') {
      const node = find(load.node, user);
      DOFS.forEach((dof, k) => {
        const value = load.values[dof];
        if (value === undefined) return;
        if (!((structure.fixed[node] >> k) & 1))
          throw new AnalysisFailure(`${user} moves ${dof} of "${load.node}", which is not fixed.`);
        loading.imposed[6 * node + k] += factor * value;
      });
    } else {
      throw beyondRelaxation(
        `the ${load.type} load in "${loadCase}": it takes nodal loads, self weight and support displacements`,
      );
    }
  }
  return loading;
}
