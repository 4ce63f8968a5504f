import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chunkArticle } from '../../src/knowledge/chunks.js';

const chunksOf = (text, format = 'markdown') => chunkArticle({ title: 'Title', text, format });
const blocksOf = (text, format) =>
  chunksOf(text, format).flatMap(({ blocks }) => blocks.map(({ kind, text }) => `${kind}: ${text}`));
const prose = (sentences) => 'This sentence fills the page with ordinary words. '.repeat(sentences).trim();

describe('chunks', () => {
  it('carry the headings above them', () => {
    const chunks = chunksOf(`# Title\n\n## Billing\n\n### Cards\n\n${prose(8)}\n\n## Delivery\n\n${prose(8)}`);
    expect(chunks.map(({ headings }) => headings)).toEqual([['Billing', 'Cards'], ['Delivery']]);
  });

  it('keep a list of steps whole, with the line that introduces it', () => {
    const steps = `Do this:\n\n${[1, 2, 3, 4, 5, 6].map((n) => `${n}. ${prose(3)}`).join('\n')}`;
    const text = `${prose(12)}\n\n${steps}\n\n${prose(12)}`;
    expect(chunksOf(text).map(({ start, end }) => text.slice(start, end))).toEqual([prose(12), steps, prose(12)]);
  });

  it('cut a table between rows, each of which names its columns', () => {
    const rows = Array.from({ length: 40 }, (_, n) => `| E${n} | ${prose(1)} |`);
    const chunks = chunksOf(['| Code | Fix |', '| --- | --- |', ...rows].join('\n'));
    expect(chunks.length).toBeGreaterThan(2);
    expect(chunks.at(-1).blocks.at(-1).text).toBe(`Code: E39\nFix: ${prose(1)}`);
  });

  it('read Markdown as plain text, keeping placeholders and dropping links within the page', () => {
    const text =
      '## Set\\-up<a name="x"></a>\n\n+ [Top](#top)\n\nType `run` and <your name>\\. ![](a.png)\n\n```sh\n  ls -l\n```';
    expect(blocksOf(text)).toEqual(['heading: Set-up', 'paragraph: Type run and <your name>.', 'code: ls -l']);
  });

  it('find the structure of plain text', () => {
    const text = `Returns\n-------\nYou can send an item back to us within thirty days of the day on\nwhich it arrived.\n\nWHAT TO DO\n1) Pack it.\n2) See the form [https://x.example/f].`;
    expect(blocksOf(text.replaceAll('\n', '\r\n'), 'text')).toEqual([
      'heading: Returns',
      'paragraph: You can send an item back to us within thirty days of the day on which it arrived.',
      'heading: WHAT TO DO',
      'item: Pack it.',
      'item: See the form (https://x.example/f).',
    ]);
  });

  const piece = fc.constantFrom(
    ...[
      '\n',
      '\n\n',
      '\r\n',
      ' ',
      '    ',
      '# ',
      '- ',
      '1. ',
      '> ',
      '```',
      '| a | b |\n|-|-|\n| c | d |',
      '**Why?**',
      '====',
    ],
    ...[
      'word',
      'Next.',
      'NOTE',
      'end.Start here ',
      ':',
      '😀',
      '日本語。',
      '<b>',
      '[a](#b)',
      'x'.repeat(900),
      '😀'.repeat(450),
      prose(20),
    ],
  );

  it.each(['markdown', 'text'])('never overlap, split a character or grow without bound (%s)', (format) => {
    const holds = (pieces) => {
      const text = pieces.join('');
      let reached = 0;
      for (const { start, end, blocks } of chunksOf(text, format)) {
        expect(start).toBeGreaterThanOrEqual(reached);
        expect(end).toBeGreaterThan(start);
        expect(text.slice(start, end).isWellFormed()).toBe(true);
        expect(blocks.every((block) => block.start >= start && block.end <= end && block.text.isWellFormed())).toBe(
          true,
        );
        expect(blocks.reduce((size, block) => size + block.text.length, 0)).toBeLessThan(4000);
        reached = end;
      }
      expect(reached).toBeLessThanOrEqual(text.length);
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), holds), { seed: 7, numRuns: 400 });
  });

  it.each(['markdown', 'text'])('lose no word of prose (%s)', (format) => {
    const paragraph = fc.array(fc.stringMatching(/^[a-z]{1,12}[.,]?$/), { minLength: 1, maxLength: 400, size: 'max' });
    const holds = (paragraphs) => {
      const text = paragraphs.map((words) => words.join(' ')).join('\n\n');
      const kept = chunksOf(text, format).flatMap(({ blocks }) => blocks.flatMap((block) => block.text.split(/\s+/)));
      expect(kept).toEqual(paragraphs.flat());
    };
    fc.assert(fc.property(fc.array(paragraph, { minLength: 1, maxLength: 4 }), holds), { seed: 7, numRuns: 30 });
  });
});
