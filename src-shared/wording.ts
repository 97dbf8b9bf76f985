/** Pieces of messages. */

/** "1 node", "3,000 nodes". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** What follows a list of which only the first few are `named`: " and 3 more", or nothing. */
export const andMore = (count: number, named: number): string =>
  count > named ? ` and ${count - named} more` : '';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const SURNAME = /^(Mooney|Newmark|Newton|Poisson|Rayleigh|Ritz|Timoshenko)\b/;

/** "Lath section" as it is written within a sentence. */
export const inSentence = (label: string): string =>
  SURNAME.test(label) ? label : label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
