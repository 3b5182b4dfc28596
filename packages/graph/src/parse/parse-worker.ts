import { parentPort, workerData } from 'node:worker_threads';
import { drain, type ParseQueue } from './parse-queue';

parentPort?.postMessage(drain(workerData as ParseQueue));
