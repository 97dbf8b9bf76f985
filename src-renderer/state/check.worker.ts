import '../withoutEval.ts';
import { checkModel } from '../../src-shared/model/check.ts';
import type { Model } from '../../src-shared/model/model.ts';

let model: Model;

/** Each message brings the parts of the model that have changed. */
self.onmessage = ({ data }: MessageEvent<Partial<Model>>): void => {
  model = { ...model, ...data };
  self.postMessage(checkModel(model));
};
