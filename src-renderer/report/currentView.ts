/** What the window shows, in the terms in which a report draws it again. */
import { modelShape } from '../../src-shared/drawing/modelShape.ts';
import { isWithin } from '../../src-shared/drawing/projection.ts';
import { vectorsIn } from '../../src-shared/drawing/shape.ts';
import type { Vector } from '../../src-shared/geometry/vector.ts';
import type { ReportView } from '../../src-shared/model/report.ts';
import { useDrawn, useShown } from '../results/shown.ts';
import { useApp } from '../state/app.ts';
import { useCase, useResult } from '../state/result.ts';
import { cameras, useView } from '../state/view.ts';
import { onScreen } from '../view2d/layer.ts';

const rounded = (value: number): number => Number(value.toFixed(5)) || 0;
const tidy = ([x, y, z]: Vector): [number, number, number] => [rounded(x), rounded(y), rounded(z)];

/** Gives the function that takes the view. It throws where no structure is in sight. */
export function useCurrentView(): () => ReportView {
  const { shape: solved, field, deformation, diagram, arrows } = useDrawn();
  const { steps, step } = useShown();
  const { analysis, deformationScale } = useView();
  const [caseId, model] = [useCase(), useApp((app) => app.model)];
  const summary = useResult(({ result }) => result?.summary);
  return () => {
    const sight = cameras.space.current?.sight();
    const result = summary?.current && summary.status === 'ok' && analysis !== null ? solved : undefined;
    const { positions } = result ?? modelShape(model);
    if (!sight || positions.length === 0)
      throw new Error('No structure is in the view. Charts and flat mats are in the report already.');
    const { axes, size, centre, pixelsPerMetre } = sight;

    const [width, height] = [size.width, size.height].map((pixels) => rounded(pixels / pixelsPerMetre));
    const whole = vectorsIn(positions).every((place) => isWithin(onScreen(sight, place), size));
    const camera = {
      eye: tidy(axes.towardsEye),
      up: tidy(axes.up),
      crop: whole ? undefined : { centre: tidy(centre), width, height },
    };
    const view: ReportView =
      result && analysis !== null
        ? {
            type: 'result',
            caption: '',
            analysis,
            case: caseId,
            step: step === undefined ? undefined : steps?.steps[step].label,
            field: field?.title,
            deformation: deformation?.title,
            scale: (!deformation?.mode && deformationScale) || undefined,
            diagram: diagram?.symbol,
            arrows: arrows?.title,
            ...camera,
          }
        : { type: 'model', caption: '', ...camera };
    return Object.fromEntries(Object.entries(view).filter(([, value]) => value !== undefined)) as ReportView;
  };
}
