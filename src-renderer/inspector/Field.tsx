/** The form of any schema. Objects, unions and lists are here, since they hold further fields. */
import { Button, Checkbox } from '@blueprintjs/core';
import { createElement, useContext, useState, type ComponentType, type ReactNode } from 'react';
import { z } from 'zod';
import { infoOf, unwrap, type FieldInfo, type Target } from '../../src-shared/model/fields.ts';
import { valueAt, type Path } from '../../src-shared/model/problems.ts';
import { timeFunction } from '../../src-shared/model/timeFunctions.ts';
import { variantOf } from '../../src-shared/model/walk.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { updated } from '../editing/documents.ts';
import { applies, isSeldomUsed } from '../editing/offered.ts';
import { defaultOf, fieldsOf, isOptional, variantsOf } from '../editing/schemas.ts';
import { entryInfo, starter } from '../editing/starters.ts';
import { propose } from '../state/edits.ts';
import { FormContext, setField, type FieldProps } from './form.ts';
import { Choice, TextInput } from './inputs.tsx';
import { MeshFields, type Mesh } from './MeshFields.tsx';
import { RecordField } from './RecordField.tsx';
import { Fieldset, MoreFields, Row, RowButton } from './Row.tsx';
import { MOST_LISTED, SampleImport, SignalImport } from './SampleFields.tsx';
import {
  BooleanField,
  EnumField,
  FlagsField,
  NumberField,
  TextField,
  TupleField,
  type RowFieldProps,
} from './simpleFields.tsx';
import { TimePreview } from './TimePreview.tsx';

type Entry = [key: string, schema: z.ZodType];

const ENTRY_NAMES: Partial<Record<Target, string>> = { nodes: 'Node', members: 'Member', loads: 'Load' };
const PAGE = 25;
const OPTIONAL_TIME = timeFunction.optional();

/** Replaces a value by a fresh one of `schema`, which keeps the id and references of the old. */
function startAfresh(label: string, schema: z.ZodType, path: Path): void {
  propose(`Change ${inSentence(label)}`, (document) =>
    updated(document, path, (previous) => starter(schema, { document, path, previous })),
  );
}

/** The fields of an object, or of the alternative that it is. */
export function Fields({
  schema,
  path,
  value,
}: {
  schema: z.ZodType;
  path: Path;
  value: unknown;
}): ReactNode {
  const { document } = useContext(FormContext);
  const [all, setAll] = useState(false);
  const variant = variantOf(schema, value);
  if (!(variant instanceof z.ZodObject)) return null;
  if (valueAt(value, ['type']) === 'mesh') return <MeshFields mesh={value as Mesh} path={path} />;
  const isSet = ([key]: Entry): boolean => valueAt(value, [key]) !== undefined;
  const offered = fieldsOf(variant).filter(([key, child]) => {
    if (child instanceof z.ZodLiteral) return false;
    if (isSet([key, child])) return true;
    const [sibling, wanted] = infoOf(child).onlyWith ?? [];
    return sibling
      ? (valueAt(value, [sibling]) ?? defaultOf(variant.shape[sibling])) === wanted
      : applies(child, document);
  });
  const seldom = offered.filter(([key]) => isSeldomUsed(variant, key));
  const spare = seldom
    .filter((entry) => !isSet(entry))
    .map(([key, child]) => inSentence(infoOf(child).label ?? key));
  const shown = [
    ...offered.filter((entry) => !seldom.includes(entry)),
    ...(all ? seldom : seldom.filter(isSet)),
  ];
  const fields = shown.map(([key, child]) => {
    const entry = valueAt(value, [key]);
    const field = <Field key={key} schema={child} path={[...path, key]} value={entry} />;
    if (key === 'load' && valueAt(value, ['type']) === 'transient')
      return [field, <LoadTimes key="times" load={entry} />];
    if (key === 'sensors') return [field, <SignalImport key="import" id={String(valueAt(value, ['id']))} />];
    if (key !== 'values' || !('interval' in variant.shape) || !Array.isArray(entry)) return field;
    return [
      <SampleImport key="import" path={path} count={entry.length} quantity={infoOf(child).quantity} />,
      entry.length <= MOST_LISTED && field,
    ];
  });
  return (
    <>
      {fields}
      <MoreFields names={spare} open={all} onToggle={() => setAll(!all)} />
    </>
  );
}

/** How each case of a load varies, where the time history is set up. These are keys of the load cases themselves. */
function LoadTimes({ load }: { load: unknown }): ReactNode {
  const { loadCases = [], combinations = [] } = useContext(FormContext).document;
  const factors = combinations.find(({ id }) => id === load)?.factors ?? {};
  const help =
    'A factor on that load case, in every time history. With none, it is put on at once and stays.';
  return loadCases.map(
    ({ id, time }, index) =>
      (id === load || Object.hasOwn(factors, id)) && (
        <Field
          key={id}
          schema={OPTIONAL_TIME}
          info={{ label: `${id} over time`, help }}
          path={['loadCases', index, 'time']}
          value={time}
        />
      ),
  );
}

export function VariantChoice(props: FieldProps): ReactNode {
  const { schema, info, path, value, optional } = props;
  const tag = valueAt(value, [(schema as z.ZodDiscriminatedUnion).def.discriminator]) as string | undefined;
  const variants = variantsOf(schema);
  function choose(chosen: string | undefined): void {
    const variant = variants.find((candidate) => candidate.tag === chosen);
    if (variant) startAfresh(info.label, variant.schema, path);
    else setField(props, undefined);
  }
  return (
    <Choice
      label={info.label}
      value={tag}
      choices={variants.map((variant) => [variant.tag, variant.label])}
      none={optional ? 'None' : undefined}
      onChoose={choose}
    />
  );
}

function ObjectField(props: RowFieldProps<z.ZodType, unknown>): ReactNode {
  const { schema, info, path, value, optional, action } = props;
  const toggle = (): void =>
    value === undefined ? startAfresh(info.label, schema, path) : setField(props, undefined);
  const control = (
    <>
      {schema instanceof z.ZodDiscriminatedUnion ? (
        <VariantChoice {...props} />
      ) : (
        optional && <Checkbox aria-label={info.label} checked={value !== undefined} onChange={toggle} />
      )}
      {action}
    </>
  );
  return (
    <Fieldset {...info} path={path} control={control}>
      {value !== undefined && <Fields schema={schema} path={path} value={value} />}
      {schema === timeFunction && <TimePreview path={path} value={value} />}
    </Fieldset>
  );
}

function ListField({
  schema,
  info,
  path,
  value = [],
  optional,
}: FieldProps<z.ZodArray, unknown[]>): ReactNode {
  const [shown, setShown] = useState(PAGE);
  const element = schema.element as z.ZodType;
  const inner = entryInfo(element, info);
  const name = inner.label ?? (inner.refersTo && ENTRY_NAMES[inner.refersTo]) ?? 'Entry';
  const noun = inSentence(name);
  function add(): void {
    setShown(Math.max(shown, value.length + 1));
    propose(`Add ${noun}`, (document) =>
      updated(document, path, (entries) => {
        if (entries === undefined && !schema.safeParse([]).success)
          return starter(schema, { document, path }, info);
        return [...((entries ?? []) as unknown[]), starter(element, { document, path }, inner)];
      }),
    );
  }
  function remove(index: number): void {
    propose(`Remove ${noun}`, (document) =>
      updated(document, path, (entries) => {
        const left = (entries as unknown[]).toSpliced(index, 1);
        return optional && left.length === 0 ? undefined : left;
      }),
    );
  }
  return (
    <Fieldset
      {...info}
      path={path}
      control={<RowButton icon="plus" label={`Add to ${inSentence(info.label)}`} onClick={add} />}
    >
      {value.slice(0, shown).map((entry, index) => {
        const label = `${name} ${index + 1}`;
        const action = (
          <RowButton icon="cross" label={`Remove ${inSentence(label)}`} onClick={() => remove(index)} />
        );
        return (
          <Field
            key={index}
            schema={element}
            info={{ ...inner, label }}
            path={[...path, index]}
            value={entry}
            action={action}
          />
        );
      })}
      {value.length > shown && (
        <Button
          variant="minimal"
          size="small"
          fill
          text={`Show more (${value.length - shown} left)`}
          onClick={() => setShown(2 * shown)}
        />
      )}
    </Fieldset>
  );
}

/** A kind of value that has no control of its own can still be typed. */
function JsonField(props: RowFieldProps<z.ZodType, unknown>): ReactNode {
  const { info, path, value, action } = props;
  return (
    <Row label={info.label} help={`${info.help ?? ''} As JSON, in SI units.`} path={path} action={action}>
      <TextInput
        className="formula"
        label={info.label}
        text={JSON.stringify(value) ?? ''}
        onCommit={(text) => setField(props, text === '' ? undefined : JSON.parse(text))}
      />
    </Row>
  );
}

function componentFor(schema: z.ZodType): unknown {
  if (schema instanceof z.ZodNumber) return NumberField;
  if (schema instanceof z.ZodString) return TextField;
  if (schema instanceof z.ZodBoolean) return BooleanField;
  if (schema instanceof z.ZodEnum) return EnumField;
  if (schema instanceof z.ZodTuple) return TupleField;
  if (schema instanceof z.ZodRecord) return RecordField;
  if (schema instanceof z.ZodArray) return schema.element instanceof z.ZodEnum ? FlagsField : ListField;
  return schema instanceof z.ZodObject || schema instanceof z.ZodDiscriminatedUnion ? ObjectField : JsonField;
}

interface AnyFieldProps {
  schema: z.ZodType;
  path: Path;
  value: unknown;
  info?: FieldInfo;
  action?: ReactNode;
}

export function Field({ schema, path, value, info = infoOf(schema), action }: AnyFieldProps): ReactNode {
  const inner = unwrap(schema);
  return createElement(componentFor(inner) as ComponentType<RowFieldProps<z.ZodType, unknown>>, {
    schema: inner,
    info: { ...info, label: info.label ?? String(path.at(-1)) },
    path,
    value: value ?? defaultOf(schema),
    optional: isOptional(schema),
    action,
  });
}
