import { useState } from 'preact/hooks';
import { ArticleForm, type Outline } from '../article/article-form.js';
import { FileButton, useFileDrop } from '../parts/files.js';
import { tell } from '../parts/notice.js';
import { Tabs, tabOf } from '../parts/tabs.js';
import { place } from '../place.js';
import { SavedReplies } from '../replies/saved-replies.js';
import { Suggestions } from '../replies/suggestions.js';
import { Articles } from './articles.js';
import { GapList } from './gaps.js';
import { SourceTable } from './sources.js';
import { Upload } from './upload.js';

const TABS = {
  articles: 'Articles',
  replies: 'Saved replies',
  suggestions: 'Suggestions',
  sources: 'Sources',
  gaps: 'Gaps',
};

export function Knowledge() {
  const tab = tabOf(TABS, place.use().query.show, 'articles');
  const [outline, setOutline] = useState<Outline | null>(null);
  const [files, setFiles] = useState<File[]>([]);
  // An upload makes articles, which is not what someone looking at saved replies would expect.
  const isForReplies = tab === 'replies' || tab === 'suggestions';
  useFileDrop(isForReplies ? () => tell('Add a file of saved replies with "firstreply ingest --replies"') : setFiles);
  return (
    <>
      <div class="toolbar line wraps">
        <Tabs
          label="Knowledge"
          parameter="show"
          tabs={TABS}
          current={tab}
          also={{ article: null, home: null, source: null }}
        />
        {!isForReplies && (
          <div class="line end">
            <FileButton multiple onFiles={setFiles}>
              Upload
            </FileButton>
            <button type="button" onClick={() => setOutline({ title: '', text: '' })}>
              Write
            </button>
          </div>
        )}
      </div>
      {tab === 'articles' && <Articles />}
      {tab === 'replies' && <SavedReplies />}
      {tab === 'suggestions' && <Suggestions />}
      {tab === 'sources' && <SourceTable />}
      {tab === 'gaps' && <GapList onWrite={setOutline} />}
      {outline && <ArticleForm outline={outline} onClose={() => setOutline(null)} />}
      {files.length > 0 && <Upload files={files} onClose={() => setFiles([])} />}
    </>
  );
}
