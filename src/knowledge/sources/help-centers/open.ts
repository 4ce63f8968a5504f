import type { Environment } from '../../../config/schema.js';
import type { SourceSettings } from '../../../config/sources.js';
import { FirstreplyError } from '../../../errors.js';
import type { Source } from '../../article.js';
import type { Cache } from '../cache.js';
import { connect, type HelpCenter } from './api.js';
import { freshdeskHelpCenter } from './freshdesk.js';
import { helpscoutHelpCenter } from './helpscout.js';
import { intercomHelpCenter } from './intercom.js';
import { zendeskHelpCenter } from './zendesk.js';

type HelpCenterName = NonNullable<SourceSettings['helpCenter']>;

const VENDORS: Record<HelpCenterName, HelpCenter> = {
  zendesk: zendeskHelpCenter,
  intercom: intercomHelpCenter,
  helpscout: helpscoutHelpCenter,
  freshdesk: freshdeskHelpCenter,
};

/** The published, public articles of a help center, keyed by the vendor's ids. */
export function helpCenterArticles(
  vendor: HelpCenterName,
  source: Pick<SourceSettings, 'url' | 'keyEnv'>,
  { env, cache, signal }: { env: Environment; cache: Cache; signal?: AbortSignal },
): Source['items'] {
  const center = VENDORS[vendor];
  const base = new URL(source.url ?? center.defaultUrl ?? '');
  const keyEnv = source.keyEnv ?? center.keyEnv;
  const key = keyEnv && env[keyEnv]?.trim();
  if (keyEnv && !key)
    throw new FirstreplyError(`${keyEnv} is not set`, `Put the ${center.title} key in it, or in .env.`);
  if (key && base.protocol === 'http:' && !/^(?:localhost|127\.[\d.]+|\[::1\])$/.test(base.hostname)) {
    throw new FirstreplyError(`${base.origin} would get the key unencrypted`, 'Give an https:// URL.');
  }
  const api = connect(center.title, base, key ? center.headers(key) : {}, keyEnv, signal);

  async function* items() {
    // An article that is edited while the pages are read can turn up on two of them.
    const seen = new Set<string>();
    for await (const item of center.articles(api, cache)) {
      if (!seen.has(item.key)) yield item;
      seen.add(item.key);
    }
    await cache.prune();
  }
  return items();
}
