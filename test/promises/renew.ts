/** `npm run names`: adds the new public names to the list. It drops one only with `--drop`. */
import { writeFileSync } from 'node:fs';
import { runAll } from '../../src-main/verification/reference.ts';
import { emptyDocument } from '../../src-shared/model/model.ts';
import { STUDIES } from '../../src-shared/model/studies.ts';
import { commandNames, modelNames, scriptNames } from './names.ts';
import { LIST, lost, promised, studyNames } from './promised.ts';

const ofStudies = STUDIES.map(({ shape }) => shape.type.value).flatMap((type) =>
  studyNames(type, runAll({ ...emptyDocument(), analyses: [{ id: 's', type }] }).s.result),
);
const present = [...new Set([...modelNames(), ...commandNames(), ...scriptNames(), ...ofStudies])].sort();
const gone = lost(present);

for (const name of gone) console.error(`Gone: ${name}`);
if (gone.length > 0 && !process.argv.includes('--drop')) {
  console.error('Bring them back. If no release had them, drop them with: npm run names -- --drop');
  process.exitCode = 1;
} else {
  console.log(
    `${present.length} names, of which ${present.length - promised().length + gone.length} are new.`,
  );
  writeFileSync(LIST, `${present.join('\n')}\n`);
}
