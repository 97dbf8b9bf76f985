/** What to draw of a result. Every choice comes from its blocks. */
import { Button, ButtonGroup, HTMLSelect } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import { isBlank } from '../../src-shared/drawing/diagram.ts';
import { isNameOfTerms } from '../../src-shared/model/combinations.ts';
import { showsModel } from '../../src-shared/protocol.ts';
import { casesOf } from '../../src-shared/results/blocks.ts';
import { Choice, NumberInput } from '../inspector/inputs.tsx';
import { ComplaintContext } from '../inspector/Row.tsx';
import { useApp } from '../state/app.ts';
import { complain } from '../state/notices.ts';
import { useCase, useResult } from '../state/result.ts';
import { useView } from '../state/view.ts';
import { showDiagram, useDisplay } from './display.ts';
import { useDrawn, useShown } from './shown.ts';
import { StepSlider } from './StepSlider.tsx';

interface PickerProps {
  label: string;
  blocks: readonly { title: string }[];
  chosen: { title: string } | undefined;
  setting: 'field' | 'deformation' | 'arrows';
  children?: ReactNode;
}

function Picker({ label, blocks, chosen, setting, children }: PickerProps): ReactNode {
  if (blocks.length === 0) return null;
  return (
    <div className="picker">
      {label}
      <Choice
        label={label}
        value={chosen?.title}
        choices={blocks.map(({ title }) => [title, title])}
        none="None"
        onChoose={(title) => useView.setState({ [setting]: title ?? null })}
      />
      {children}
    </div>
  );
}

interface ScaleProps {
  label: string;
  value: number | undefined;
  onChange: (value: number | undefined) => void;
}

function Scale({ label, value, onChange }: ScaleProps): ReactNode {
  function commit(factor: number): void {
    if (factor <= 0) throw new Error('The scale must be greater than 0.');
    onChange(factor);
  }
  return (
    <label className="scale" title={label}>
      ×
      <ComplaintContext value={complain}>
        <NumberInput
          label={label}
          placeholder="auto"
          value={value}
          onCommit={commit}
          onClear={() => onChange(undefined)}
        />
      </ComplaintContext>
    </label>
  );
}

/** The loads of an analysis with several, each under what it is. Whatever is neither is made of them, as an envelope is. */
export function CasePicker(): ReactNode {
  const cases = casesOf(useResult(({ result }) => result?.blocks) ?? []);
  const { loadCases, combinations } = useApp((app) => app.model);
  const caseId = useCase();
  if (cases.length === 0) return null;
  const groupOf = (id: string): string => {
    if (loadCases.some((one) => one.id === id)) return 'Load cases';
    return combinations.some((one) => one.id === id) || isNameOfTerms(id) ? 'Combinations' : 'Over all';
  };
  return (
    <HTMLSelect
      aria-label="Case"
      iconName="caret-down"
      value={caseId}
      onChange={({ target }) => useView.setState({ caseId: target.value })}
    >
      {[...Map.groupBy(cases, groupOf)].map(([group, ids]) => (
        <optgroup key={group} label={group}>
          {ids.map((id) => (
            <option key={id} value={id}>
              {id}
            </option>
          ))}
        </optgroup>
      ))}
    </HTMLSelect>
  );
}

function DiagramPicker(): ReactNode {
  const diagrams = useShown().diagrams.filter((diagram) => !isBlank(diagram));
  const drawn = useDrawn().diagram;
  const size = useDisplay((display) => display.diagramSize);
  if (diagrams.length === 0) return null;
  return (
    <div className="picker" role="group" aria-label="Diagram">
      Diagram
      <ButtonGroup>
        {diagrams.map((diagram) => (
          <Button
            key={diagram.symbol}
            size="small"
            text={diagram.symbol}
            title={diagram.title}
            active={diagram === drawn}
            intent={diagram === drawn ? 'primary' : 'none'}
            aria-pressed={diagram === drawn}
            onClick={() => showDiagram(diagram === drawn ? null : diagram.symbol)}
          />
        ))}
      </ButtonGroup>
      {drawn && (
        <Scale
          label="Size of the diagram"
          value={size}
          onChange={(diagramSize) => useDisplay.setState({ diagramSize })}
        />
      )}
    </div>
  );
}

export function Pickers(): ReactNode {
  const { fields, deformations, arrows } = useShown();
  const drawn = useDrawn();
  const scale = useView((view) => view.deformationScale);
  const current = useResult(({ result }) => showsModel(result?.summary));
  return (
    <div className={`pickers${current ? '' : ' out-of-date'}`}>
      <DiagramPicker />
      <Picker label="Colour" setting="field" blocks={fields} chosen={drawn.field} />
      <Picker
        label={deformations.some(({ mode }) => mode) ? 'Mode' : 'Shape'}
        setting="deformation"
        blocks={deformations}
        chosen={drawn.deformation}
      >
        {drawn.deformation?.mode === false && (
          <Scale
            label="Scale of the deformation"
            value={scale}
            onChange={(deformationScale) => useView.setState({ deformationScale })}
          />
        )}
      </Picker>
      <Picker label="Arrows" setting="arrows" blocks={arrows} chosen={drawn.arrows} />
      <StepSlider />
    </div>
  );
}
