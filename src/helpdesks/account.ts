import type { Settings } from '../config/schema.js';
import { FirstreplyError } from '../errors.js';
import type { Vendor } from './vendor.js';

type Secret = 'WEBHOOK_SECRET' | 'TOKEN' | 'CLIENT_ID' | 'CLIENT_SECRET';

/** One helpdesk as the user has set it up. What is missing throws when it is needed, so other commands still run. */
export interface Account {
  vendor: Vendor;
  collections?: string[];
  origin(): string;
  has(secret: Secret): boolean;
  secret(secret: Secret): string;
  /** What to look at when a call fails. */
  remedies: { url: string; credentials: string };
}

/** Null when neither the config nor the environment mentions this helpdesk. */
export function findAccount(vendor: Vendor, { helpdesks, env }: Pick<Settings, 'helpdesks' | 'env'>): Account | null {
  const { name, title, oauth } = vendor;
  const variable = (secret: Secret) => `FIRSTREPLY_${name.toUpperCase()}_${secret}`;
  const valueFor = (secret: Secret) => env[variable(secret)]?.trim();
  const has = (secret: Secret) => Boolean(valueFor(secret));
  if (helpdesks[name] === undefined && !has('WEBHOOK_SECRET')) return null;

  const url = helpdesks[name]?.url ?? vendor.defaultUrl;
  const credentials: Secret[] = oauth ? ['CLIENT_ID', 'CLIENT_SECRET'] : ['TOKEN'];
  return {
    vendor,
    collections: helpdesks[name]?.collections,
    origin() {
      // People copy the address from their browser, path and all.
      if (url) return new URL(url).origin;
      throw new FirstreplyError(`${title} has no address`, `Set helpdesks.${name}.url in firstreply.yaml.`);
    },
    has,
    secret(secret) {
      const value = valueFor(secret);
      if (!value)
        throw new FirstreplyError(`${variable(secret)} is not set`, 'See docs/helpdesks.md for where to get it.');
      if (secret === 'TOKEN' && /[^!-~]/.test(value)) {
        throw new FirstreplyError(`${variable(secret)} holds a character that no token has`, 'Copy it again.');
      }
      return value;
    },
    remedies: {
      url: `Check helpdesks.${name}.url, and that it can be reached from here.`,
      credentials: `Check ${credentials.map(variable).join(' and ')}, and the rights of the user behind it.`,
    },
  };
}
