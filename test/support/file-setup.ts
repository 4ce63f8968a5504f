/** Runs for each test file. Any other module is run once for a process, so it must register no hooks as it loads. */
import { afterAll } from 'vitest';
import { returnDatabasesOfFile } from './database.js';

afterAll(returnDatabasesOfFile);
