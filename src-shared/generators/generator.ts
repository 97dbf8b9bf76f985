/** What a generator is: a form of inputs, and a pure function from them to items of a model. */
import type { z } from 'zod';
import { infoOf } from '../model/fields.ts';
import type { ListName, ModelDocument } from '../model/model.ts';

/**
 * Items with ids of their own. On their way into a project they get free ids, their nodes join those that are
 * there, and an item without a material or section gets the one chosen for new members.
 */
export type Items = Pick<ModelDocument, ListName>;

export interface Generator {
  label: string;
  /** Each input has a label, a quantity and a default. */
  inputs: z.ZodObject;
  /** Takes inputs in SI units, and fills in the defaults. @throws ZodError */
  generate(inputs: unknown): Items;
}

/** `inputs` is a `group`, whose label names the generator. */
export const generator = <Inputs extends z.ZodObject>(
  inputs: Inputs,
  generate: (values: z.output<Inputs>) => Items,
): Generator => ({
  label: infoOf(inputs).label ?? '',
  inputs,
  generate: (values) => generate(inputs.parse(values)),
});
