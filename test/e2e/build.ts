import { ensureBuilt } from '../../scripts/builtParts.js';

/** The tests drive what is built, so it must be what the sources say. */
export default function build() {
  if (!ensureBuilt()) throw new Error('The build failed.');
}
