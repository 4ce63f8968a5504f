import { anyOf, FORWARD_PREFIX, REPLY_PREFIX, soundsPersonal } from '../phrases.js';
import { type Envelope, hasNullSender, isAutoSubmitted, isFromNoReply, repliesGoElsewhere } from './envelope.js';
import { isWebForm } from './relayed.js';

const DAEMON = /mail(?:er)?[-_. ]?daemon|mail[-_. ]delivery[-_. ](?:sub)?system|^microsoftexchange[\da-f]{32}@/i;
const POSTMASTER = /post[-_.]?master|mail (?:delivery service|administrator)/i;
const ADMINISTRATOR = /system administrator|-(?:admin|owner|bounces|request)@|^(?:owner-|bounces?[@+-])/i;
const FAILURE_SUBJECT = new RegExp(
  anyOf`
  undeliver|returned (?:e-?)?mail|failure notice|delivery (?:status|notification|report|fail|has failed|problem|delayed)
  mail (?:delivery|failure|system error)|non[- ]?delivery|not (?:be )?delivered|unzustellbar|non remis|no se puede entregar
  non recapitabile|onbestelbaar|não é possível entregar|не доставлено|недоставленное|メールエラー|配信(?:不能|エラー|できません)|退信`,
  'iu',
);
const FAILURE_WORDING = new RegExp(
  anyOf`
  (?:message|e?-?mail)s?\b[^.?]{0,120}(?:not|n't|unable to) (?:be |been )?deliver|(?:unable|failed) to deliver
  delivery (?:to [^.?]{0,80})?(?:has )?fail|undeliver|did not reach the following|following recipient|permanent (?:fatal )?(?:error|failure)
  user unknown|unknown user|invalid (?:user|recipient)|no such (?:user|mailbox)|mailbox (?:is )?(?:full|unavailable)
  over quota|quota exceeded|\b[45]\d\d[ -]#?[45]\.\d\.\d|\b55\d [<\w]|not a member of this|awaits moderator|loop (?:alert|detected)
  original (?:mail|message) (?:as )?follows|送信できません|配信できません|nicht zugestellt`,
  'iu',
);
const SERVER_SUBJECT =
  /^(?:undeliverable:|returned mail:|undelivered mail returned|delivery status notification ?[(:]|mail delivery failed:|delivery failure:)/i;

/** Why this is a mail server's report, if it is. A failure alone never decides: customers write about them too. */
export function bounceReason(mail: Envelope): string | null {
  const { headers, types, from, subject, opening } = mail;
  const sender = `${from?.address ?? ''} ${headers.text('from') || (from?.name ?? '')}`;
  const hasReport = types.some((type) => /^message\/(?:global-)?delivery-status$/.test(type));
  if (types.includes('message/feedback-report')) return "It is a mail provider's abuse report";
  if (hasReport && types[0] === 'multipart/report') return 'It is a delivery status report';
  if (isWebForm(mail) && repliesGoElsewhere(mail)) return null;
  if (DAEMON.test(sender)) return 'It is from a mail server';
  if (isSesReport(opening) && isFromNoReply(mail)) return 'It is a delivery report from Amazon SES';
  if (headers.has('x-failed-recipients')) return 'It names recipients that could not be reached';

  const isMachine = hasNullSender(mail) || isAutoSubmitted(mail);
  const subjectSaysSo = FAILURE_SUBJECT.test(subject) && !FORWARD_PREFIX.test(subject);
  const isFromSystem = POSTMASTER.test(sender) || ADMINISTRATOR.test(sender);
  // Every sign below needs one of these, and the wording is costly to search.
  if (!subjectSaysSo && !isFromSystem && !hasNullSender(mail)) return null;
  const bodySaysSo = hasReport || FAILURE_WORDING.test(opening.replace(/\s+/g, ' '));
  const firstWords = opening.slice(0, 300);
  if (POSTMASTER.test(sender) && (isMachine || !from)) return 'It is from a mail server';
  if (hasNullSender(mail) && (subjectSaysSo || bodySaysSo) && !REPLY_PREFIX.test(subject)) {
    return 'It reports a failed delivery, and has no return address';
  }
  if (isFromSystem) {
    const isReport = soundsPersonal(firstWords)
      ? subjectSaysSo && bodySaysSo && !/\?(?:\s|$)/.test(firstWords)
      : bodySaysSo || (subjectSaysSo && POSTMASTER.test(sender));
    if (isReport) return "It is a mail system's report of a failed delivery";
  }

  if (!subjectSaysSo || !bodySaysSo || soundsPersonal(firstWords)) return null;
  const isServerSubject = SERVER_SUBJECT.test(subject) && !/\b(?:we|our|hi|hello|help)\b/i.test(firstWords);
  const isAutomatic = hasReport || isServerSubject || ((isMachine || isFromNoReply(mail)) && !isWebForm(mail));
  return isAutomatic ? 'It is an automatic report of a failed delivery' : null;
}

/** Its JSON is at times inside another JSON string. */
function isSesReport(body: string): boolean {
  return /"(?:notification|event)Type\\?" ?: ?\\?"(?:Bounce|Complaint|Delivery)/.test(body) && body.startsWith('{');
}
