import MailComposer from 'nodemailer/lib/mail-composer';
import type { Address, Message } from '../../messages/message.js';
import type { Mailbox } from '../connection/mailbox.js';

// Enough for any client to thread by, and no more than a server will take.
const MAX_REFERENCES = 20;
const REPLY_PREFIXES = /^(?:(?:re|aw|sv|antw)(?:\[\d+\])?\s*:\s*)+/i;
const LINK = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/;

const recipient = (message: Message): Address | null => message.replyTo ?? message.from;

/** A reply that can be sent as it is: the draft's words, and nothing about how they came to be. */
export function composeDraft(mailbox: Mailbox, ticketId: string, message: Message, text: string): Promise<Buffer> {
  const to = recipient(message);
  const from = mailbox.from ?? (mailbox.user.includes('@') ? mailbox.user : message.to[0]?.address);
  const domain = /@([a-z\d.-]+)>?$/i.exec(from ?? '')?.[1] ?? 'firstreply.invalid';
  const thread = [...message.references, ...(message.id ? [message.id] : [])];
  return new MailComposer({
    messageId: `<${ticketId}@${domain}>`,
    from: from ?? mailbox.account,
    to: to ? { name: to.name ?? '', address: to.address } : undefined,
    subject: `Re: ${message.subject.replace(REPLY_PREFIXES, '')}`.trim(),
    inReplyTo: message.id ?? undefined,
    references: thread.filter((_, index) => index === 0 || index > thread.length - MAX_REFERENCES),
    headers: { 'X-Firstreply-Ticket': ticketId },
    text,
    html: asHtml(text),
    newline: '\r\n',
  })
    .compile()
    .build();
}

/** The same lines as the text, with links that can be clicked. */
function asHtml(text: string): string {
  const paragraphs = text.trim().split(/\n{2,}/);
  return paragraphs.map((paragraph) => `<p>${paragraph.split('\n').map(lineAsHtml).join('<br>\n')}</p>`).join('\n');
}

function lineAsHtml(line: string): string {
  const parts = line.split(LINK).map(escapeHtml);
  const linked = parts.map((part, index) => (index % 2 ? `<a href="${part}">${part}</a>` : part));
  return linked.join('').replace(/^ +/, (spaces) => '&nbsp;'.repeat(spaces.length));
}

const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
