import { parentPort, workerData } from 'node:worker_threads';
import { fitExamples } from './fit.js';

parentPort?.postMessage(fitExamples(workerData));
