/** Any generator's form, from its schema, beside a picture that follows each key. */
import { Checkbox, InputGroup } from '@blueprintjs/core';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { z } from 'zod';
import { paletteOf } from '../../src-shared/drawing/palette.ts';
import type { Generator, Items } from '../../src-shared/generators/generator.ts';
import { GENERATORS } from '../../src-shared/generators/generators.ts';
import { field, infoOf, triple, unwrap } from '../../src-shared/model/fields.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { carriedWhole, furnished, withItems } from '../../src-shared/modelling/copy.ts';
import { isFlat } from '../../src-shared/modelling/draw.ts';
import { shifting } from '../../src-shared/modelling/motion.ts';
import { losses } from '../../src-shared/modelling/remove.ts';
import { numberText, parseQuantity } from '../../src-shared/units/parse.ts';
import { inSentence, messageOf } from '../../src-shared/wording.ts';
import { PictureView } from '../charts/overlays.tsx';
import { defaultOf, fieldsOf } from '../editing/schemas.ts';
import { Choice } from '../inspector/inputs.tsx';
import { Row } from '../inspector/Row.tsx';
import { useDark } from '../shell/theme.ts';
import { useApp } from '../state/app.ts';
import { cameras, useView } from '../state/view.ts';
import { change, enter } from './desk.ts';
import { FormDialog } from './FormDialog.tsx';
import { previewOf } from './preview.ts';
import { StockChoice } from './ViewControls.tsx';
import { globalPlane } from './workPlane.ts';

const ORIGIN = field(triple, { label: 'Place at', quantity: 'length' }).default([0, 0, 0]);

/** The text of each number of an input, or its choice or switch. */
type Entry = string[] | string | boolean;

function firstEntry(schema: z.ZodType): Entry {
  const value = defaultOf(schema);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  return [value].flat().map((number) => numberText(number as number, infoOf(schema).quantity ?? 'number'));
}

function valueOf(schema: z.ZodType, entry: Entry = firstEntry(schema)): unknown {
  if (!Array.isArray(entry)) return entry;
  const { label, quantity = 'number' } = infoOf(schema);
  try {
    const numbers = entry.map((text) => parseQuantity(text, quantity));
    return numbers.length > 1 ? numbers : numbers[0];
  } catch (error) {
    throw new Error(`${label}: ${messageOf(error)}`, { cause: error });
  }
}

function generated({ inputs, generate }: Generator, entries: Record<string, Entry>): Items {
  try {
    return generate(
      Object.fromEntries(fieldsOf(inputs).map(([key, schema]) => [key, valueOf(schema, entries[key])])),
    );
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    const [issue] = error.issues;
    const { label, quantity = 'number' } = infoOf(inputs.shape[String(issue.path[0])] ?? inputs);
    const cause =
      issue.code === 'too_small'
        ? `Must be ${issue.inclusive ? 'at least' : 'greater than'} ${numberText(Number(issue.minimum), quantity)}.`
        : issue.code === 'too_big'
          ? `Must be at most ${numberText(Number(issue.maximum), quantity)}.`
          : issue.code === 'invalid_type'
            ? 'Must be a whole number.'
            : issue.message;
    throw new Error(`${label}: ${cause}`, { cause: error });
  }
}

function Input({
  schema,
  entry = firstEntry(schema),
  onChange,
}: {
  schema: z.ZodType;
  entry?: Entry;
  onChange(entry: Entry): void;
}): ReactNode {
  const { label = '', quantity, help, choices = {} } = infoOf(schema);
  return (
    <Row label={label} help={help} quantity={quantity}>
      {typeof entry === 'boolean' && (
        <Checkbox aria-label={label} checked={entry} onChange={() => onChange(!entry)} />
      )}
      {typeof entry === 'string' && (
        <Choice
          label={label}
          value={entry}
          choices={Object.entries(choices)}
          onChoose={(chosen) => onChange(chosen ?? entry)}
        />
      )}
      {Array.isArray(entry) &&
        entry.map((text, i) => (
          <InputGroup
            key={i}
            aria-label={unwrap(schema) instanceof z.ZodTuple ? `${label} ${'xyz'[i]}` : label}
            inputClassName="number"
            fill
            autoComplete="off"
            value={text}
            onValueChange={(typed) => onChange(entry.with(i, typed))}
          />
        ))}
    </Row>
  );
}

export function GeneratorDialog(): ReactNode {
  const [generator, setGenerator] = useState(GENERATORS[0]);
  const [typed, setTyped] = useState<Record<string, Record<string, Entry>>>({});
  const [origin, setOrigin] = useState<Entry>();
  const palette = paletteOf(useDark());
  const entries = typed[generator.label];
  const shown = useDeferredValue(useMemo(() => ({ generator, entries }), [generator, entries]));
  const preview = useMemo(() => {
    try {
      const items = generated(shown.generator, shown.entries ?? {});
      return {
        picture: previewOf(items, palette),
        hasStock: items.materials !== undefined && items.sections !== undefined,
        text: losses({ ...emptyDocument(), ...items }, emptyDocument()).join(', '),
      };
    } catch (error) {
      return { text: messageOf(error) };
    }
  }, [shown, palette]);

  async function submit(): Promise<void> {
    const shift = shifting(valueOf(ORIGIN, origin) as [number, number, number]);
    const items = carriedWhole({ ...emptyDocument(), ...generated(generator, entries ?? {}) }, shift);
    const { options, withoutWebGL } = useView.getState();
    enter(null);
    // The first structure of a project brings the view that suits it, and in the elevation it makes a plane frame.
    if (useApp.getState().model.nodes.length === 0) {
      const upright = isFlat(items);
      const plane = upright ? globalPlane('xz', items.nodes?.[0].at[1]) : globalPlane('xy');
      useView.setState({ flat: upright || withoutWebGL, plane });
    }
    await change(
      `Generate ${inSentence(generator.label)}`,
      (document) => withItems(...furnished(document, items, options.make)).document,
    );
    requestAnimationFrame(() => cameras.space.current?.fit());
  }

  return (
    <FormDialog title="Generate" verb="Add to the model" className="generator-dialog" onSubmit={submit}>
      <div className="generator">
        <div className="generator-list" role="radiogroup" aria-label="Generator">
          {GENERATORS.map((one) => (
            <label key={one.label}>
              <input
                type="radio"
                name="generator"
                checked={one === generator}
                autoFocus={one === generator}
                onChange={() => setGenerator(one)}
              />
              {one.label}
            </label>
          ))}
        </div>
        <div className="generator-form">
          {fieldsOf(generator.inputs).map(([key, schema]) => (
            <Input
              key={generator.label + key}
              schema={schema}
              entry={entries?.[key]}
              onChange={(entry) => setTyped({ ...typed, [generator.label]: { ...entries, [key]: entry } })}
            />
          ))}
          <hr />
          <Input schema={ORIGIN} entry={origin} onChange={setOrigin} />
          {!preview.hasStock && (
            <>
              <Row label="Material">
                <StockChoice of="material" />
              </Row>
              <Row label="Section">
                <StockChoice of="section" />
              </Row>
            </>
          )}
        </div>
        <figure aria-label="Preview">
          {preview.picture && <PictureView picture={preview.picture} />}
          <figcaption className={preview.picture ? 'muted' : 'field-cause'}>{preview.text}</figcaption>
        </figure>
      </div>
    </FormDialog>
  );
}
