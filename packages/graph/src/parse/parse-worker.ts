import { parentPort, workerData } from 'node:worker_threads';
import { drain, type ParseQueue } from './parse-queue';

// One string crosses threads much faster than many small objects.
parentPort?.postMessage(JSON.stringify(drain(workerData as ParseQueue)));
