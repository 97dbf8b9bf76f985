/** Named numbers: the parameters of formulas, or a factor for each of some ids. */
import { useContext, type ReactNode } from 'react';
import type { z } from 'zod';
import { inSentence } from '../../src-shared/wording.ts';
import { withValue } from '../editing/documents.ts';
import { withKey } from '../editing/references.ts';
import { edit, propose, useDraft } from '../state/edits.ts';
import { FormContext, setField, type FieldProps } from './form.ts';
import { NumberInput, ReferenceInput, TextInput } from './inputs.tsx';
import { Fieldset, Row, RowButton } from './Row.tsx';

export function RecordField({
  info,
  path,
  value = {},
}: FieldProps<z.ZodRecord, Record<string, number>>): ReactNode {
  const { refersTo, label } = info;
  const { combinations = [] } = useContext(FormContext).document;
  const title = `Change ${inSentence(label)}`;
  const keys = Object.keys(value);
  const set = (key: string, entry: number | undefined): void =>
    setField({ info, path: [...path, key] }, entry);
  // A combination factors load cases only.
  const except = [...keys, ...(path[0] === 'combinations' ? combinations.map(({ id }) => id) : [])];

  async function addName(name: string): Promise<void> {
    if (keys.includes(name)) throw new Error(`There is already a "${name}".`);
    await edit(title, (document) => withValue(document, [...path, name], 1));
    // A formula may have been refused for want of this name.
    if (useDraft.getState().draft) propose(title, (document) => document);
  }

  return (
    <Fieldset {...info} path={path}>
      {keys.map((key) => (
        <Row
          key={key}
          path={[...path, key]}
          label={refersTo ? key : ''}
          wide={!refersTo}
          action={<RowButton icon="cross" label={`Remove ${key}`} onClick={() => set(key, undefined)} />}
        >
          {!refersTo && (
            <TextInput
              className="key"
              label={`Name of ${key}`}
              text={key}
              onCommit={(name) => edit(title, (document) => withKey(document, path, key, name))}
            />
          )}
          <NumberInput
            label={key}
            value={value[key]}
            quantity={info.quantity}
            onCommit={(number) => set(key, number)}
          />
        </Row>
      ))}
      <Row label="Add">
        {refersTo ? (
          <ReferenceInput
            label={`Add to ${inSentence(label)}`}
            target={refersTo}
            value={undefined}
            optional
            except={except}
            onChoose={(id) => id !== undefined && set(id, 1)}
          />
        ) : (
          <TextInput
            label={`Add to ${inSentence(label)}`}
            text=""
            placeholder="A new name"
            onCommit={addName}
          />
        )}
      </Row>
    </Fieldset>
  );
}
