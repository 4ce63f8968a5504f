/** How to reach each vendor's API and log in to it, for both its tickets and its help center. */
export interface VendorApi {
  title: string;
  /** For an API that is in the same place for every customer. */
  defaultUrl?: string;
  /** The headers that carry a token. */
  headers(token: string): Record<string, string>;
  /** For an API whose tokens we get by OAuth's client credentials grant. */
  oauth?: { tokenPath: string; scope?: string };
  /** The header in which a 429 says how long to wait, where that is not `Retry-After`. */
  waitHeader?: string;
}

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
const keyAsUser = (key: string) => ({ authorization: `Basic ${Buffer.from(`${key}:X`).toString('base64')}` });

export const zendeskApi: VendorApi = {
  title: 'Zendesk',
  headers: bearer,
  oauth: { tokenPath: '/oauth/tokens', scope: 'read write' },
};

export const freshdeskApi: VendorApi = { title: 'Freshdesk', headers: keyAsUser };

export const helpscoutApi: VendorApi = {
  title: 'Help Scout',
  defaultUrl: 'https://api.helpscout.net',
  headers: bearer,
  oauth: { tokenPath: '/v2/oauth2/token' },
  waitHeader: 'x-ratelimit-retry-after',
};

/** Help Scout's articles have an API and a key of their own. */
export const helpscoutDocsApi: VendorApi = {
  title: 'Help Scout Docs',
  defaultUrl: 'https://docsapi.helpscout.net',
  headers: keyAsUser,
};

/** Each caller names the version whose answers it was written for. */
export const intercomApi = (version: string): VendorApi => ({
  title: 'Intercom',
  defaultUrl: 'https://api.intercom.io',
  headers: (token) => ({ ...bearer(token), 'intercom-version': version }),
  waitHeader: 'x-ratelimit-reset',
});

export const chatwootApi: VendorApi = { title: 'Chatwoot', headers: (token) => ({ api_access_token: token }) };

export const zammadApi: VendorApi = {
  title: 'Zammad',
  headers: (token) => ({ authorization: `Token token=${token}` }),
};
