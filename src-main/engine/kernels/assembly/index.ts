export { factorPanel, updatePanel } from './factor';
export { sweepPanel } from './sweep';
