/** The page's content security policy forbids eval, which the schema library would try. Load this before any schema. */
import { z } from 'zod';

z.config({ jitless: true });
