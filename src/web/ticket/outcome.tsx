import type { Result } from '../../result.js';
import type { Priority, Triaged } from '../api.js';
import { capitalised } from '../format.js';

export const ACTIONS: Record<Triaged['action'], string> = {
  reply: 'Drafted',
  needs_human: 'Needs a person',
  ignore: 'Ignored',
};

export function Outcome({ ticket: { status, action } }: { ticket: Result }) {
  return <span class={`outcome ${action ?? status}`}>{action ? ACTIONS[action] : capitalised(status)}</span>;
}

export function PriorityTag({ priority }: { priority: Priority }) {
  return <span class={`tag ${priority}`}>{capitalised(priority)}</span>;
}
