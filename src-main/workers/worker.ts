/** The entry of a solver's thread. */
import { parentPort } from 'node:worker_threads';
import { runAnalysis } from '../engine/analyses/run.ts';
import { serve } from './serve.ts';

if (parentPort) serve(parentPort, runAnalysis);
