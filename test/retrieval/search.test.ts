import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { articles } from '../support/articles.js';
import { runCli } from '../support/cli.js';
import { databases } from '../support/database.js';
import { folderOf, openLibrary } from '../support/library.js';
import { modelsAvailable } from '../support/models.js';

const foreign = {
  'de.md':
    '# Rechnungen\n\nIhre Rechnungen finden Sie im Konto. Dort können Sie auch die Zahlungen der letzten Monate prüfen.',
  'ja.md': '# 領収書\n\n領収書はアカウントの履歴からダウンロードできます。',
};

for (const { name, available, location: newLocation } of databases) {
  describe.skipIf(!available || !modelsAvailable)(`search on the ${name}`, () => {
    let location;
    let firstreply;
    const found = async (query, options) =>
      (await firstreply.search(query, options)).evidence.map(({ document }) => document);
    const byWords = (query, options) => found(query, { mode: 'keywords', ...options });

    beforeAll(async () => {
      location = await newLocation();
      const categories = ['Cargo', 'Riding', 'constructor'];
      const rules = [
        { phrase: 'trailer', category: 'Cargo' },
        { phrase: 'tandem', category: 'Riding' },
        { phrase: 'kilos', category: 'constructor' },
      ];
      firstreply = await openLibrary({
        location,
        synonyms: { lid: 'helmet' },
        categories,
        rules,
        routes: { Cargo: 'cargo', Riding: 'foreign' },
      });
      await firstreply.ingest(folderOf(articles));
      await firstreply.ingest(folderOf(foreign), { collection: 'foreign' });
      await firstreply.ingest(folderOf({ 'trailer.md': '# Trailers\n\nA cargo trailer carries 40 kg.' }), {
        collection: 'cargo',
      });
    });
    afterAll(() => firstreply.close());

    it('ranks segments best first, with scores from 0 to 1', async () => {
      const { evidence } = await firstreply.search('I want my money back', { k: 3 });
      const scores = evidence.map(({ score }) => score);
      expect(evidence).toHaveLength(3);
      expect(evidence[0].document).toBe('refunds.md');
      expect([1, ...scores, 0]).toEqual([1, ...scores, 0].sort((a, b) => b - a));
    });

    it('lets a rare word outweigh common ones', async () => {
      expect((await byWords('bike ride app spanner'))[0]).toBe('damage.md');
    });

    it('understands phrases and exclusions', async () => {
      expect((await found('"day pass"')).sort()).toEqual(['prices.md', 'refunds.md']);
      expect(await found('"day pass" -refund')).toEqual(['prices.md']);
      expect(await found('"pass day"')).toEqual([]);
    });

    it('survives typos, and matches a code whole and never fuzzily', async () => {
      expect(await byWords('pasword')).toEqual(['password.md']);
      expect(await byWords('reciept')).toEqual(['receipts.txt']);
      expect(await byWords('lk205')).toEqual(['errors.md']);
      expect(await byWords('lk206')).toEqual([]);
    });

    it('widens a query with synonyms', async () => {
      expect(await byWords('lid')).toEqual(['faq.md']);
    });

    it("stems in each article's language, and finds Japanese", async () => {
      expect(await byWords('Zahlung')).toEqual(['de.md']);
      expect(await byWords('領収書をダウンロード')).toEqual(['ja.md']);
    });

    it('filters by metadata without starving the vector search', async () => {
      expect(await found('password', { collections: ['cargo'], mode: 'vectors' })).toEqual(['trailer.md']);
      expect(await found('password', { language: 'de' })).toEqual(['de.md']);
      expect(await found('password', { since: new Date('2999-01-01') })).toEqual([]);
    });

    it("searches a category's collections, and the articles that are in none", async () => {
      const evidenceFor = async (text) => (await firstreply.triage(text)).evidence.map(({ document }) => document);
      expect((await evidenceFor('How much cargo can a trailer carry?'))[0]).toBe('trailer.md');
      expect(await evidenceFor('How much cargo can a tandem carry?')).not.toContain('trailer.md');
    });

    it('searches everything for a category without a route, whatever its name', async () => {
      const { category, evidence } = await firstreply.triage('How many kilos of cargo can I carry?');
      expect([category, evidence[0].document]).toEqual(['constructor', 'trailer.md']);
    });

    it('treats a query as text', async () => {
      expect(await byWords("'); drop table chunks; -- \\ & | ! :* \0 \ud800")).toEqual([]);
      expect(await found('""')).toBeInstanceOf(Array);
    });

    it('finds past requests by meaning, from another process', async () => {
      const { id } = await firstreply.triage({ subject: 'Stolen', text: 'Somebody took the bicycle while I shopped.' });
      await firstreply.triage({ subject: 'Invoice', text: 'Please put our VAT number on the invoice.' });
      const { stdout } = await runCli(['search', 'bike theft', '--tickets', '--json'], { location });
      expect(JSON.parse(stdout).tickets[0]).toMatchObject({ id, subject: 'Stolen' });
    });
  });
}
