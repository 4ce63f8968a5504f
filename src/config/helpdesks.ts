import { z } from 'zod';

const helpdesk = (example: string) =>
  z
    .strictObject({
      url: z
        .url({ protocol: /^https?$/, error: `Give a URL such as ${example}` })
        .optional()
        .describe(`Where its API is, such as ${example}`),
      collections: z
        .array(z.string().trim().min(1))
        .min(1)
        .optional()
        .describe('Answer from these collections of articles only'),
    })
    .nullish();

const helpdesks = z.strictObject({
  zendesk: helpdesk('https://example.zendesk.com'),
  freshdesk: helpdesk('https://example.freshdesk.com'),
  helpscout: helpdesk('https://api.helpscout.net'),
  chatwoot: helpdesk('https://app.chatwoot.com'),
  zammad: helpdesk('https://support.example.com'),
  intercom: helpdesk('https://api.eu.intercom.io'),
});

export const helpdeskNames = helpdesks.keyof().options;

export const helpdesksShape = {
  helpdesks: helpdesks
    .default({})
    .describe('Helpdesks that send webhooks. Their secrets are variables, such as FIRSTREPLY_ZENDESK_WEBHOOK_SECRET'),
};

export type HelpdeskSettings = z.output<typeof helpdesks>;
export type HelpdeskName = keyof HelpdeskSettings;
