// Reads each kind of document whose parser, polyfills or OCR model an install could lack.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createFirstreply } from 'firstreply';

const firstreply = await createFirstreply({ dataDir: '.firstreply', models: { embedder: 'none', reranker: 'none' } });
try {
  for (const file of ['manual.pdf', 'manual.docx', 'faq.xlsx', 'returns.html', 'recycling.png']) {
    const summary = await firstreply.ingest(join(process.argv[2], file));
    assert.ok(summary.added > 0, `${file}: ${JSON.stringify(summary)}`);
  }
  console.log('It reads PDF, Word, Excel, HTML and a scan');
} finally {
  await firstreply.close();
}
