/** What to draw of a result. Every choice comes from its blocks. */
import type { ReactNode } from 'react';
import { casesOf } from '../../src-shared/results/blocks.ts';
import { Choice, NumberInput } from '../inspector/inputs.tsx';
import { ComplaintContext } from '../inspector/Row.tsx';
import { notify } from '../state/notices.ts';
import { chosenFrom, useBlocks, useCase, useResult } from '../state/result.ts';
import { useView } from '../state/view.ts';

interface PickerProps {
  label: string;
  titles: string[];
  value: string | undefined;
  setting: 'caseId' | 'field' | 'deformation' | 'arrows';
}

function Picker({ label, titles, value, setting }: PickerProps): ReactNode {
  if (titles.length === 0) return null;
  return (
    <label className="picker">
      {label}
      <Choice
        label={label}
        value={value}
        choices={titles.map((title) => [title, title])}
        none={setting === 'caseId' ? undefined : 'None'}
        onChoose={(title) => useView.setState({ [setting]: title ?? null })}
      />
    </label>
  );
}

const titlesOf = (blocks: readonly { title: string }[]): string[] => blocks.map(({ title }) => title);

const complain = (text: string | null): void => notify(text === null ? null : { intent: 'danger', text });

function setScale(deformationScale: number | undefined): void {
  if (deformationScale !== undefined && deformationScale <= 0)
    throw new Error('The scale must be greater than 0.');
  useView.setState({ deformationScale });
}

export function Pickers(): ReactNode {
  const view = useView();
  const cases = casesOf(useResult((state) => state.result)?.blocks ?? []);
  const caseId = useCase();
  const [fields, deformations, arrows] = [useBlocks('field'), useBlocks('deformation'), useBlocks('arrows')];
  const deformation = chosenFrom(deformations, view.deformation);
  return (
    <div className="pickers">
      <Picker label="Case" setting="caseId" titles={cases} value={caseId} />
      <Picker
        label="Colour"
        setting="field"
        titles={titlesOf(fields)}
        value={chosenFrom(fields, view.field)?.title}
      />
      <Picker
        label={deformations.some(({ mode }) => mode) ? 'Mode' : 'Deformation'}
        setting="deformation"
        titles={titlesOf(deformations)}
        value={deformation?.title}
      />
      {deformation && !deformation.mode && (
        <label className="picker scale">
          ×
          <ComplaintContext value={complain}>
            <NumberInput
              label="Scale of the deformation"
              placeholder="auto"
              value={view.deformationScale}
              onCommit={setScale}
              onClear={() => setScale(undefined)}
            />
          </ComplaintContext>
        </label>
      )}
      <Picker label="Arrows" setting="arrows" titles={titlesOf(arrows)} value={view.arrows ?? undefined} />
    </div>
  );
}
