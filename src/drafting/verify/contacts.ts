const EMAIL = String.raw`[\p{L}\p{N}._%+-]{1,64}@[\p{L}\p{N}-]+(?:\.[\p{L}\p{N}-]+)+`;
const REST_OF_LINK = String.raw`[^\s<>"'\x60()\[\]*“”«»]`;
const URL = String.raw`(?:[a-z][a-z0-9+]{1,15}://|www\.|(?<=\]\())${REST_OF_LINK}+`;
// Mail programs make a link of a bare host name too. A file name looks the same, and is as bad to invent.
const HOST = String.raw`(?<![\p{L}\p{N}-])(?:[\p{L}\p{N}-]{1,63}\.){1,8}\p{L}{2,}(?:[/?#]${REST_OF_LINK}*)?`;
const PHONE = String.raw`(?:\+|\(|\b)\d[\d ()-]{7,18}\d\b`;
const CONTACT = new RegExp(`(?<link>${URL})|(?<address>${EMAIL})|(?<host>${HOST})|(?<phone>${PHONE})`, 'giu');

// Order numbers and dates are long runs of digits too, but are not grouped like this.
const DIALLED = /^[+(]|^(?!\d{4}-\d\d-\d\d)\d{1,5}[ -]\d{2,4}[ -]\d/;

export interface Contact {
  kind: 'link' | 'address' | 'phone number';
  written: string;
  /** The same however it is written. */
  key: string;
}

/** Everything in a text that sends its reader somewhere. */
function contactsIn(text: string): Contact[] {
  return [...text.matchAll(CONTACT)].flatMap(({ 0: match, groups = {} }): Contact[] => {
    const written = match.replace(/[.,;:!?]+$/, '');
    if (groups.phone)
      return DIALLED.test(match) ? [{ kind: 'phone number', written, key: match.replace(/\D/g, '') }] : [];
    const key = written.toLowerCase().replace(/^(?:https?:\/\/|mailto:)?(?:www\.)?|\/$/g, '');
    return [{ kind: groups.address ? 'address' : 'link', written, key }];
  });
}

/** The first contact in the sentence that the sources lack. A link to the front page of a site they name is fine. */
export function inventedContact(sentence: string, sources: string): Contact | undefined {
  const known = new Set(contactsIn(sources).flatMap(({ key }) => [key, key.replace(/[/?#].*/, '')]));
  const digits = sources.replace(/[ ().-]/g, '');
  return contactsIn(sentence).find(
    ({ kind, key }) => !(kind === 'phone number' ? digits.includes(key) : known.has(key)),
  );
}
