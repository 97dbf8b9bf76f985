export { solveDense, symmetricEigen, type Eigenpairs } from './dense.ts';
export { bucklingModes, vibrationModes, type BucklingOptions, type EigenOptions } from './eigen.ts';
export { factorise, type Factor } from './factor.ts';
export { NumericalFailure } from './failure.ts';
export { gmres, type Operator } from './gmres.ts';
export { SymmetricMatrix } from './matrix.ts';
export { softestMode } from './mechanism.ts';
export { BlockPattern } from './pattern.ts';
