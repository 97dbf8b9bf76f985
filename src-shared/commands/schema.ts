/** Checks commands that come from outside: from the window, or from the history in a file. */
import { z } from 'zod';
import type { Command, Edit } from './types.ts';

const index = z.number().int().nonnegative();
const path = z.array(z.union([z.string(), index])).readonly();

export const commandsSchema: z.ZodType<Command[]> = z.array(
  z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('set'), path, value: z.unknown().optional(), index: index.optional() }),
    z.strictObject({
      type: z.literal('insert'),
      path,
      index: index.optional(),
      values: z.array(z.unknown()),
    }),
    z.strictObject({ type: z.literal('remove'), path, index, count: index }),
  ]),
);

export const editSchema: z.ZodType<Edit> = z.strictObject({
  label: z.string(),
  commands: commandsSchema,
  gesture: z.string().optional(),
});
