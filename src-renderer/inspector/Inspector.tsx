/** The form of the selected item, or of the project itself. */
import { Button, ButtonGroup } from '@blueprintjs/core';
import { useMemo, useState, type ReactNode } from 'react';
import { z } from 'zod';
import { LIST_NAMES, modelSchema, type ListName, type ModelDocument } from '../../src-shared/model/model.ts';
import { describeProblem, valueAt, type Path } from '../../src-shared/model/problems.ts';
import { walkLinks } from '../../src-shared/model/walk.ts';
import { counted, inSentence } from '../../src-shared/wording.ts';
import { fieldsOf, itemLabel, itemSchema, listLabel } from '../editing/schemas.ts';
import { ActionButton } from '../shell/ActionButton.tsx';
import { documentOf, useApp } from '../state/app.ts';
import { discardDraft, useDraft, type Draft } from '../state/edits.ts';
import { indicesIn, useSelection } from '../state/selection.ts';
import type { Item } from '../state/view.ts';
import { SweepForm } from '../sweep/SweepForm.tsx';
import { Field, Fields, VariantChoice } from './Field.tsx';
import { FormContext, startsWith, useCauses } from './form.ts';
import { ManyForm } from './ManyForm.tsx';
import { Causes, Row } from './Row.tsx';
import { StudyButton } from './StudyButton.tsx';

const OTHERS_SHOWN = 3;

function ProjectForm({ document }: { document: ModelDocument }): ReactNode {
  return fieldsOf(modelSchema)
    .filter(
      ([key, schema]) =>
        !(schema instanceof z.ZodLiteral) && ![...LIST_NAMES, 'report', '$schema'].includes(key),
    )
    .map(([key, schema]) => (
      <Field key={key} schema={schema} path={[key]} value={valueAt(document, [key])} />
    ));
}

function hasFormula(schema: z.ZodType, value: unknown): boolean {
  let found = false;
  walkLinks(schema, value, ({ formulaIn }) => (found ||= formulaIn !== undefined));
  return found;
}

function ItemForm({ document, item: { list, index } }: { document: ModelDocument; item: Item }): ReactNode {
  const path = [list, index];
  const schema = itemSchema(list);
  const value = valueAt(document, path);
  return (
    <>
      <Causes causes={useCauses(path, false)} />
      {schema instanceof z.ZodDiscriminatedUnion && (
        <Row label="Type">
          <VariantChoice
            schema={schema}
            info={{ label: 'Type' }}
            path={path}
            value={value}
            optional={false}
          />
        </Row>
      )}
      {valueAt(value, ['type']) === 'sweep' ? (
        <SweepForm path={path} value={value as object} />
      ) : (
        <Fields schema={schema} path={path} value={value} />
      )}
      {hasFormula(schema, value) && (
        <Field schema={modelSchema.shape.parameters} path={['parameters']} value={document.parameters} />
      )}
    </>
  );
}

/** Says that the form differs from the project, and gives the causes that have no field in it. */
function RefusalNote({ draft, form }: { draft: Draft; form: Path | null }): ReactNode {
  const elsewhere = draft.problems.filter(({ path }) => !form || !startsWith(path, form));
  return (
    <div className="note danger">
      <div>
        <strong>Not applied.</strong> The project is as it was.
        {elsewhere.slice(0, OTHERS_SHOWN).map((problem, index) => (
          <div key={index}>{describeProblem(problem)}</div>
        ))}
      </div>
      <Button size="small" text="Discard" onClick={discardDraft} />
    </div>
  );
}

function underDraft(document: ModelDocument, draft: Draft | null): ModelDocument {
  try {
    return draft ? draft.change(document) : document;
  } catch {
    // The project has changed so that the draft no longer fits it.
    return document;
  }
}

/** Such as "12 members". */
const howMany = (list: ListName, count: number): string =>
  counted(count, inSentence(itemLabel(list)), inSentence(listLabel(list)));

export function Inspector(): ReactNode {
  const model = useApp((app) => app.model);
  const saved = useApp(documentOf);
  const selection = useSelection();
  const [wanted, setWanted] = useState<ListName>('members');
  const lists = LIST_NAMES.filter((name) => indicesIn(selection, name).size > 0);
  const list = lists.includes(wanted) ? wanted : selection.at(-1)?.list;
  const indices = list && indicesIn(selection, list);
  const [index] = indices ?? [];
  const item = list && indices?.size === 1 && index < model[list].length ? { list, index } : null;
  const many = list && indices && indices.size > 1 ? { list, indices } : null;
  const draft = useDraft((state) => state.draft);
  const form = useMemo(
    () => ({ document: underDraft(saved, draft), problems: draft?.problems ?? [] }),
    [saved, draft],
  );
  return (
    <section className="pane" aria-label="Inspector">
      <header className="pane-header">
        <h2>{many ? howMany(many.list, many.indices.size) : item ? itemLabel(item.list) : 'Project'}</h2>
        {item?.list === 'members' && <StudyButton />}
        {selection.length === 1 && <ActionButton id="duplicate" icon="duplicate" />}
        {list && <ActionButton id="delete" icon="trash" />}
      </header>
      {lists.length > 1 && (
        <ButtonGroup
          className="selected-lists"
          size="small"
          variant="minimal"
          role="group"
          aria-label="Selected"
        >
          {lists.map((name) => (
            <Button
              key={name}
              text={howMany(name, indicesIn(selection, name).size)}
              active={name === list}
              aria-pressed={name === list}
              onClick={() => (discardDraft(), setWanted(name))}
            />
          ))}
        </ButtonGroup>
      )}
      <FormContext value={form}>
        <div className="pane-body form" key={`${list} ${index} ${indices?.size}`}>
          {many ? (
            <ManyForm document={saved} {...many} />
          ) : item ? (
            <ItemForm document={form.document} item={item} />
          ) : (
            <ProjectForm document={form.document} />
          )}
        </div>
      </FormContext>
      {draft && <RefusalNote draft={draft} form={item && [item.list, item.index]} />}
    </section>
  );
}
