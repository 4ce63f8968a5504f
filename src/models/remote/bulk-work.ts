import { AsyncLocalStorage } from 'node:async_hooks';

const current = new AsyncLocalStorage<true>();

/** Runs work that no customer waits for, such as an ingest. Its calls to remote models sit out a rate limit. */
export const asBulkWork = <Result>(work: () => Promise<Result>) => current.run(true, work);

export const isBulkWork = () => current.getStore() === true;
