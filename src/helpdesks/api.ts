import { z } from 'zod';
import type { Account } from './account.js';
import { createRequester, type HelpdeskCall, Refused } from './request.js';
import type { Api } from './vendor.js';

const grantSchema = z.object({ access_token: z.string() });

export function createHelpdeskApi(account: Account): Api {
  const { headers, oauth } = account.vendor;
  const request = createRequester(account);
  let granted: string | undefined;

  async function authorised<Value>(call: HelpdeskCall<Value>): Promise<Value> {
    if (!oauth) return request(call, headers(account.secret('TOKEN')));
    // Only the helpdesk knows for certain when a token has ended, so one is used until it is refused.
    if (granted) {
      try {
        return await request(call, headers(granted));
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
      }
    }
    const client = { client_id: account.secret('CLIENT_ID'), client_secret: account.secret('CLIENT_SECRET') };
    const body = { grant_type: 'client_credentials', ...client, scope: oauth.scope };
    const login = { method: 'POST', path: oauth.tokenPath, body, schema: grantSchema, signal: call.signal } as const;
    granted = (await request(login)).access_token;
    return request(call, headers(granted));
  }

  const bind = (signal: AbortSignal): Api => ({
    get: (path, schema) => authorised({ method: 'GET', path, schema, signal }),
    send: (method, path, body, schema = z.any()) => authorised({ method, path, body, schema, signal }),
    until: bind,
  });
  return bind(new AbortController().signal);
}
