import type { Settings } from '../config/schema.js';
import { describeError } from '../errors.js';
import type { Log } from '../log.js';
import type { Deliverer } from '../tickets/delivery/deliverer.js';
import type { WebhookReceiver } from '../tickets/intake/inbound.js';
import { type Account, findAccount } from './account.js';
import { createHelpdeskApi } from './api.js';
import { createDeliverer } from './deliverer.js';
import { createReceiver } from './receiver.js';
import type { Api } from './vendor.js';
import { chatwoot } from './vendors/chatwoot.js';
import { freshdesk } from './vendors/freshdesk.js';
import { helpscout } from './vendors/helpscout.js';
import { intercom } from './vendors/intercom.js';
import { zammad } from './vendors/zammad.js';
import { zendesk } from './vendors/zendesk.js';

const VENDORS = [zendesk, freshdesk, helpscout, chatwoot, zammad, intercom];
const CHECK_MS = 10_000;

export interface Helpdesks {
  /** One for each helpdesk that has a webhook secret. */
  receivers: WebhookReceiver[];
  deliverers: Deliverer[];
  /** Tries the API of each helpdesk that is set up, and changes nothing there. */
  check(): Promise<{ name: string; ok: boolean; detail: string }[]>;
}

export function createHelpdesks({
  settings,
  log,
}: {
  settings: Pick<Settings, 'helpdesks' | 'env'>;
  log: Log;
}): Helpdesks {
  const accounts = VENDORS.flatMap((vendor) => findAccount(vendor, settings) ?? []);
  const helpdesks = accounts.map((account) => ({ account, api: createHelpdeskApi(account) }));
  return {
    receivers: helpdesks
      .filter(({ account }) => account.has('WEBHOOK_SECRET'))
      .map(({ account, api }) => createReceiver(account, api, log)),
    deliverers: helpdesks.map(({ account, api }) => createDeliverer(account.vendor, api)),
    check: () => Promise.all(helpdesks.map(({ account, api }) => check(account, api))),
  };
}

async function check({ vendor, secret }: Account, api: Api) {
  const name = vendor.title;
  try {
    const user = await vendor.whoAmI(api.until(AbortSignal.timeout(CHECK_MS)));
    secret('WEBHOOK_SECRET');
    return { name, ok: true, detail: `Notes are written as ${user}; webhooks go to /webhooks/${vendor.name}` };
  } catch (error) {
    return { name, ok: false, detail: describeError(error) };
  }
}
