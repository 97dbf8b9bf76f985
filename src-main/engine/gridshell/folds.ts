/** A net folds where its cells close flat: the surface holds more curvature than scissoring can take up. */
import { depthIn } from '../../../src-shared/geometry/region.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import { describePoint, type Formwork, type Joint, type Net } from './net.ts';

/** Laths that cross at less than 3° lie on each other. */
const FLAT = (87 * Math.PI) / 180;

/** @throws AnalysisFailure where the net folds inside the region. */
export function refuseFolds({ shell }: Formwork, net: Net): void {
  const isFolded = (joint: Joint): boolean =>
    depthIn(shell.region, joint.at) > 0 && !(Math.abs(net.scissorAt(joint, joint.normal)) < FLAT);
  const fold = net.joints().find(isFolded);
  if (!fold) return;
  throw new AnalysisFailure(
    `The net folds near ${describePoint(fold.at)}: the surface is too deep for one mat. ` +
      'Cut it higher or make it shallower, or try another angle or origin.',
  );
}
