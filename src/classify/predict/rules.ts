import type { Priority, Rule } from '../../config/classification.js';
import { addressOf, type RequestFields } from '../../messages/request-text.js';
import { wordsOf } from '../words.js';

export interface Ruling {
  category?: string;
  priority?: Priority;
  team?: string;
  needsHuman?: boolean;
  reasons: string[];
}

const spaced = (text: string) => ` ${wordsOf(text).join(' ')} `;

/** For each field, the first rule that matches and sets it wins. */
export function applyRules(rules: readonly Rule[], request: RequestFields & { from: string | null }): Ruling {
  const ruling: Ruling = { reasons: [] };
  if (rules.length === 0) return ruling;
  const address = addressOf(request.from) ?? '';
  const text = `${spaced(request.subject)}\n${spaced(request.text)}`;

  for (const rule of rules) {
    const cause = match(rule, address, text);
    if (!cause) continue;
    const set: string[] = [];
    for (const field of ['category', 'priority', 'team'] as const) {
      if (!rule[field] || ruling[field]) continue;
      Object.assign(ruling, { [field]: rule[field] });
      set.push(`the ${field} to ${rule[field]}`);
    }
    const effects = set.length > 0 ? [`sets ${new Intl.ListFormat('en-GB').format(set)}`] : [];
    if (rule.needsHuman) {
      ruling.needsHuman = true;
      effects.push('asks for a person');
    }
    if (effects.length > 0) ruling.reasons.push(`The rule for ${cause} ${effects.join(' and ')}`);
  }
  return ruling;
}

/** What made the rule match, in words. Every condition that it states must hold. */
function match(rule: Rule, address: string, text: string): string | null {
  const host = address.includes('@') ? `.${address.slice(address.lastIndexOf('@') + 1)}` : '';
  const conditions = [
    ['sender', (sender: string) => sender.toLowerCase() === address],
    ['domain', (domain: string) => host.endsWith(`.${domain.toLowerCase().replace(/^(?:\*?@|\*?\.)/, '')}`)],
    ['phrase', (phrase: string) => spaced(phrase).trim() !== '' && text.includes(spaced(phrase))],
  ] as const;

  const causes: string[] = [];
  for (const [field, holds] of conditions) {
    if (!rule[field]) continue;
    const found = rule[field].find(holds);
    if (!found) return null;
    causes.push(`the ${field} "${found}"`);
  }
  return causes.join(' with ');
}
