import type { GivenReply, ListedReply, Suggestions } from '../../http/routes/replies.js';
import { change, read } from '../request.js';

export type Reply = Omit<ListedReply, 'updatedAt'>;
export type Suggestion = Suggestions['suggestions'][number];

/** The source of the replies that come from no file. */
export const WRITTEN_HERE = 'saved-replies';

export const repliesApi = {
  list: async () => (await read<{ replies: Reply[] }>('replies')).replies,
  add: (reply: GivenReply) => change('POST', 'replies', reply),
  edit: (id: number, reply: GivenReply) => change('PUT', `replies/${id}`, reply),
  remove: (id: number) => change('DELETE', `replies/${id}`),
  suggestions: () => read<Suggestions>('suggestions'),
  approve: (id: string, reply: GivenReply) => change('POST', `suggestions/${id}/approve`, reply),
  dismiss: (id: string) => change('DELETE', `suggestions/${id}`),
};
