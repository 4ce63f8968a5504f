import { api } from '../api.js';
import { ago, dateAndTime } from '../format.js';
import { Await, Empty } from '../parts/states.js';
import { linkTo } from '../place.js';
import { WRITTEN_HERE } from '../replies/api.js';
import { useLoaded } from '../use-loaded.js';

export const isUploads = (source: string) => source === 'api' || source === 'api-internal';
export const sourceName = (source: string) =>
  isUploads(source) || source === WRITTEN_HERE ? 'Uploaded or written here' : source;

export function SourceTable() {
  const loaded = useLoaded(api.sources, [], { live: true });
  return (
    <div class="scrolls">
      <div class="page">
        <Await loaded={loaded}>
          {(sources) =>
            sources.length === 0 ? (
              <Empty title="No sources yet">
                Upload files, or run <code>firstreply ingest</code> with a folder or your help center's address.
              </Empty>
            ) : (
              <>
                <table class="listing">
                  <thead>
                    <tr>
                      <th>Source</th>
                      <th class="figure">Articles</th>
                      <th class="figure">Refreshed</th>
                    </tr>
                  </thead>
                  <tbody>
                    {sources.map(({ name, collection, internal, replies, documents, refreshedAt }) => (
                      <tr key={name}>
                        <td>
                          <a href={linkTo('knowledge', replies ? { show: 'replies' } : { source: name })}>
                            {sourceName(name)}
                          </a>{' '}
                          {collection && <span class="tag">{collection}</span>}{' '}
                          {replies && <span class="tag">Saved replies</span>}
                          {internal && <span class="tag">Internal</span>}
                        </td>
                        <td class="figure">{documents.toLocaleString()}</td>
                        <td class="figure" title={refreshedAt ? dateAndTime(refreshedAt) : undefined}>
                          {refreshedAt ? ago(refreshedAt) : '–'}
                        </td>
                      </tr>
                    ))}
                  </tbody>
                </table>
                <p class="hint">
                  <code>firstreply ingest</code> adds or refreshes a folder or a site. Those under <code>sources</code>{' '}
                  in the settings can refresh on a schedule.
                </p>
              </>
            )
          }
        </Await>
      </div>
    </div>
  );
}
