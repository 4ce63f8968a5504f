import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { folderOf, openLibrary } from '../support/library.js';
import { modelsAvailable } from '../support/models.js';

/** The help center of an invented service for recipes and shopping lists. */
const articles = {
  'digest.md': `# The weekly digest

The weekly digest is an email with five recipes, which comes on Sunday morning.

## Turn on the digest

1. Open Profile > Emails.
2. Select Send me the digest.

## Turn off the digest

1. Open any digest email.
2. Select Unsubscribe at its foot.
`,
  'delete.md': `# Delete your account

Deleting your account ends your plan and erases your recipes. This cannot be undone.

1. Open Profile > Account.
2. Select Delete account, and confirm with your password.
`,
  'sync.md': `# Shopping list does not sync

If your shopping list does not sync between your phones, there are several possible causes.

## Refresh the list

1. Open the shopping list.
2. Pull down from the top until the spoon spins.
`,
  'printing.md': `# Printing recipes

## Print one recipe

1. Open the recipe.
2. Select Share, then Print.

## Print without photos

To print a recipe without its photos, follow the steps above and clear the box Include photos.
`,
  'export.md':
    '# Export your recipes\n\nTo export:\n\n1. Find your recipe box, as explained above.\n2. Select Export.\n',
  'faq.md': `# Questions about gift cards

Q: Where can I buy a gift card?
A: In the app, under Profile > Gifts.

Q: Can a gift card be exchanged for cash?
A: No, it can only be spent on a plan.

Q: When does a gift card expire?
A: Eighteen months after it was bought.
`,
  'returns.md': `# Returning a cookbook

${'Our cookbooks are printed to order, and each is checked by hand before it leaves the bindery. '.repeat(17)}

## Returns

You can return any cookbook within 30 days. Signed cookbooks are final`,
};

// With no threshold, these test what would be quoted and what must never be, whatever the fitted confidence.
describe.skipIf(!modelsAvailable)('a quoted draft', () => {
  let firstreply;
  const draftFor = async (text) => (await firstreply.triage(text)).draft?.text;

  beforeAll(async () => {
    firstreply = await openLibrary({ minConfidence: 0 });
    await firstreply.ingest(folderOf(articles));
  });
  afterAll(() => firstreply.close());

  it.each([
    ['How do I turn off the weekly digest?', 'Unsubscribe', 'Send me the digest'],
    ["I don't want the weekly digest any more", 'Unsubscribe', 'Send me the digest'],
    ['How do I enable the weekly digest?', 'Send me the digest', 'Unsubscribe'],
  ])('goes the way that was asked: %s', async (text, wanted, opposite) => {
    const draft = await draftFor(text);
    expect(draft).toContain(wanted);
    expect(draft).not.toContain(opposite);
  });

  it('goes on from the introduction to the fix', async () => {
    expect(await draftFor('My shopping list does not sync between my phones')).toContain('until the spoon spins');
  });

  it.each([
    'My shopping list does not sync. I followed the steps on your help page, and step 2 does nothing.',
    'The shopping list is not syncing. I already tried pulling down from the top until the spoon spins, with no luck.',
  ])('does not offer what was tried: %s', async (text) => {
    expect((await draftFor(text)) ?? '').not.toContain('Pull down');
  });

  it.each(['The button to end my plan does nothing', 'I want to end my plan, but I do not want to delete my account'])(
    'does not offer a step that cannot be undone unasked: %s',
    async (text) => {
      expect((await draftFor(text)) ?? '').not.toContain('Select Delete account');
    },
  );

  it('offers such a step when it is asked for, and warns', async () => {
    const { draft, warnings } = await firstreply.triage('How do I delete my account?');
    expect(draft.text).toContain('Select Delete account');
    expect(warnings).toContainEqual(expect.stringContaining('cannot be undone'));
  });

  it('gives the one pair of a FAQ that was asked, without its labels', async () => {
    const draft = await draftFor('When does my gift card expire?');
    expect(draft).toContain('Eighteen months');
    expect(draft).not.toMatch(/Q:|A:|exchanged for cash/);
  });

  it('brings along the steps that "above" points to', async () => {
    expect(await draftFor('How can I print without the photos?')).toMatch(/Select Share, then Print.*steps above/s);
  });

  it("keeps a policy's exception, though the article ends without a full stop", async () => {
    expect(await draftFor('Can I return a signed cookbook?')).toContain('Signed cookbooks are final');
  });

  it('drops a pointer to a part of the page that is not quoted', async () => {
    const draft = await draftFor('How do I export my recipes?');
    expect(draft).toContain('1. Find your recipe box.\n');
    expect(draft).not.toContain('above');
  });

  it('defers no rhetorical question to a colleague', async () => {
    const { draft } = await firstreply.triage('How do I turn off the weekly digest? Who thought of that, honestly?');
    expect(draft.text).toContain('Unsubscribe');
    expect(draft.text).not.toContain('colleague');
  });
});
