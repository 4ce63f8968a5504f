/** A help article as a source gives it. Citations point into `text`, which is stored as it is. */
export interface Article {
  /** Its id within the source: a path below the folder, a lone file's name, a corpus's `_id`, or a URL. */
  key: string;
  title: string;
  url: string | null;
  format: 'markdown' | 'text';
  text: string;
  /** What it was read from, such as `pdf` or `html`, or else `SAVED_REPLY`. */
  type: string;
  date?: Date | null;
  /** The offset in `text` at which each page begins. */
  pageStarts?: number[];
  /** Of a saved reply: the requests that it answers. Search reads this, and no draft holds it. */
  useWhen?: string;
}

/** The `type` of a document that is sent whole and word for word, where an article would be quoted. */
export const SAVED_REPLY = 'reply';

export interface Skipped {
  key: string;
  reason: string;
  /** It could not be read, so its stored version stays. Otherwise it was left out on purpose. */
  failed: boolean;
}

/** A folder, file or site. If `items` throws, the refresh removes nothing. */
export interface Source {
  name: string;
  items: AsyncIterable<Article | Skipped> | Iterable<Article | Skipped>;
  /** Read once the items have ended: true if there may be more, so that nothing is removed. */
  readonly partial?: boolean;
}
