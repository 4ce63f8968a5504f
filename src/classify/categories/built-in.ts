import type { Category } from '../../config/classification.js';

/** For a team that has named no category and learnt none. Each part of a description is matched on its own. */
export const builtInCategories: readonly Category[] = [
  {
    name: 'billing',
    description:
      'Invoices and receipts; a charge on my card; charged twice; payment failed; change the payment method; VAT and tax',
  },
  {
    name: 'refund',
    description: 'I want my money back; refund my payment; return or exchange an item; it arrived damaged or wrong',
  },
  {
    name: 'cancellation',
    description: 'Cancel my subscription; cancel my order; close or delete my account; stop the renewal',
  },
  {
    name: 'account',
    description:
      'Cannot log in; reset my password; locked out; two-factor code; change my email address; invite or remove a user',
  },
  {
    name: 'technical',
    description:
      'An error message or code; the app crashes; a bug; not working, broken or slow; the service is down; fails to sync or connect',
  },
  {
    name: 'how-to',
    description:
      'How do I set up, configure or use a feature; where do I find a setting; how to export or import data; instructions',
  },
  {
    name: 'shipping',
    description: 'Where is my order; the parcel has not arrived; tracking number; delivery time; shipping address',
  },
  {
    name: 'sales',
    description:
      'Prices and plans; a quote or demo; a discount; a free trial; upgrade my plan; questions before buying',
  },
  {
    name: 'feedback',
    description: 'A feature request; a suggestion; it would be great if you added this; do you plan to support; praise',
  },
  {
    name: 'security',
    description:
      'My account was hacked; suspicious activity or phishing; a vulnerability report; privacy, GDPR and my personal data',
  },
];
