/** Fields that take one row. */
import { Button, ButtonGroup, Checkbox } from '@blueprintjs/core';
import type { ReactNode } from 'react';
import type { z } from 'zod';
import type { ListName } from '../../src-shared/model/model.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { updated } from '../editing/documents.ts';
import { withId } from '../editing/references.ts';
import { itemLabel } from '../editing/schemas.ts';
import { useApp } from '../state/app.ts';
import { edit, propose } from '../state/edits.ts';
import { showAnalysis } from '../state/view.ts';
import { setField, type FieldProps } from './form.ts';
import { Choice, NumberInput, ReferenceInput, TextInput } from './inputs.tsx';
import { Row, RowButton } from './Row.tsx';

/** A field that is an entry of a list has that list's button after it. */
export type RowFieldProps<Schema extends z.ZodType, Value> = FieldProps<Schema, Value> & {
  action?: ReactNode;
};

export function NumberField(props: RowFieldProps<z.ZodNumber, number>): ReactNode {
  const { info, path, value, optional, action } = props;
  return (
    <Row {...info} path={path} quantity={info.quantity ?? 'number'} action={action}>
      <NumberInput
        label={info.label}
        value={value}
        quantity={info.quantity}
        placeholder={optional ? '–' : undefined}
        onCommit={(number) => setField(props, number)}
        onClear={optional ? () => setField(props, undefined) : undefined}
      />
    </Row>
  );
}

/** A rename is never kept as a draft: from a refused id, a second rename could take others' references along. */
async function rename(list: ListName, index: number, id: string): Promise<void> {
  await edit(`Rename ${inSentence(itemLabel(list))}`, (document) => withId(document, list, index, id));
  if (list === 'analyses') showAnalysis(id);
}

export function TextField(props: RowFieldProps<z.ZodString, string>): ReactNode {
  const { info, path, value, optional, action } = props;
  if (info.refersTo) {
    const own =
      path[0] === 'analyses' && info.refersTo === 'analyses'
        ? [useApp.getState().model.analyses[path[1] as number]?.id]
        : [];
    return (
      <Row label={info.label} help={info.help} path={path} action={action}>
        <ReferenceInput
          label={info.label}
          target={info.refersTo}
          value={value}
          optional={optional}
          except={own}
          onChoose={(id) => setField(props, id)}
        />
      </Row>
    );
  }
  const isId = path.length === 3 && path[2] === 'id';
  const long = info.formulaIn !== undefined || path[0] === 'description';
  return (
    <Row label={info.label} help={info.help} path={path} wide={long} action={action}>
      <TextInput
        label={info.label}
        text={value ?? ''}
        multiline={long}
        placeholder={info.formulaIn?.length ? `A formula in ${info.formulaIn.join(', ')}` : undefined}
        className={info.formulaIn && 'formula'}
        onCommit={(text) =>
          isId
            ? rename(path[0] as ListName, path[1] as number, text)
            : setField(props, text === '' && optional ? undefined : text)
        }
      />
    </Row>
  );
}

export function BooleanField(props: RowFieldProps<z.ZodBoolean, boolean>): ReactNode {
  const { info, path, value = false } = props;
  return (
    <Row {...info} path={path}>
      <Checkbox aria-label={info.label} checked={value} onChange={() => setField(props, !value)} />
    </Row>
  );
}

export function EnumField(props: RowFieldProps<z.ZodEnum, string>): ReactNode {
  const { schema, info, path, value, optional } = props;
  const choices = (schema.options as string[]).map(
    (option) => [option, info.choices?.[option] ?? option] as const,
  );
  return (
    <Row {...info} path={path}>
      <Choice
        label={info.label}
        value={value}
        choices={choices}
        none={optional ? 'Not set' : undefined}
        onChoose={(option) => setField(props, option)}
      />
    </Row>
  );
}

/** Any of a few names, such as the fixed degrees of freedom. */
export function FlagsField(props: FieldProps<z.ZodArray<z.ZodEnum>, string[]>): ReactNode {
  const { schema, info, path, value = [], optional } = props;
  const options = schema.element.options as string[];
  function toggle(flag: string): void {
    propose(`Change ${inSentence(info.label)}`, (document) =>
      updated(document, path, (set = []) => {
        const flags = options.filter((option) => (set as string[]).includes(option) !== (option === flag));
        return optional && flags.length === 0 ? undefined : flags;
      }),
    );
  }
  return (
    <Row {...info} path={path}>
      <ButtonGroup fill className="flags" role="group" aria-label={info.label}>
        {options.map((flag) => (
          <Button
            key={flag}
            size="small"
            text={info.choices?.[flag] ?? flag}
            aria-pressed={value.includes(flag)}
            intent={value.includes(flag) ? 'primary' : 'none'}
            onClick={() => toggle(flag)}
          />
        ))}
      </ButtonGroup>
    </Row>
  );
}

/** A vector, or a fixed number of ids. */
export function TupleField(props: RowFieldProps<z.ZodTuple, unknown[]>): ReactNode {
  const { schema, info, path, value, optional, action } = props;
  const { items } = schema.def;
  const names = info.entries ?? 'xyz';
  const clear = (): void => setField(props, undefined);
  function set(index: number, entry: unknown): void {
    propose(`Change ${inSentence(info.label)}`, (document) =>
      updated(document, path, (entries = items.map(() => 0)) => (entries as unknown[]).with(index, entry)),
    );
  }
  const label = (
    <>
      {info.label}
      {optional && value && (
        <RowButton icon="cross" label={`Clear ${inSentence(info.label)}`} onClick={clear} />
      )}
    </>
  );
  return (
    <Row
      label={label}
      help={info.help}
      path={path}
      quantity={info.refersTo ? undefined : (info.quantity ?? 'number')}
      action={action}
    >
      {items.map((_, i) =>
        info.refersTo ? (
          <ReferenceInput
            key={i}
            label={`${info.label} ${i + 1}`}
            target={info.refersTo}
            value={value?.[i] as string}
            onChoose={(id) => set(i, id)}
          />
        ) : (
          <NumberInput
            key={i}
            label={`${info.label} ${names[i] ?? i + 1}`}
            placeholder={names[i]}
            value={value?.[i] as number}
            quantity={info.quantity}
            onCommit={(number) => set(i, number)}
          />
        ),
      )}
    </Row>
  );
}
