import { AnalysisFailure } from '../analyses/context.ts';

/**
 * The numerics found no trustworthy answer. An analysis may catch this to name the node behind `unknown`;
 * left alone, it fails the analysis with its message.
 */
export class NumericalFailure extends AnalysisFailure {
  readonly reason: 'singular' | 'indefinite' | 'breakdown' | 'memory' | 'unconverged';
  readonly unknown: number | undefined;

  constructor(reason: NumericalFailure['reason'], message: string, unknown?: number) {
    super(message);
    this.reason = reason;
    this.unknown = unknown;
  }
}
