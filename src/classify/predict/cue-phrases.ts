// Patterns over folded words (see `wordsOf`), in English, German, French, Spanish, Portuguese, Italian and Dutch.

export interface Cue {
  /** Completes "The sender …". */
  says: string;
  pattern: RegExp;
}

const anyOf = (...lines: string[]) => new RegExp(String.raw`(?<!\S)(?:${lines.join('|')})(?!\S)`, 'g');
const cue = (says: string, ...lines: string[]): Cue => ({ says, pattern: anyOf(...lines) });

export const negation = anyOf(
  'not|no|never|nothing|isnt|wasnt|arent|werent|dont|doesnt|didnt|hasnt|havent|wont|without|non|hardly|neither|nor',
  'nicht|kein|keine|nichts|pas|aucune?|rien|nada|nao|sin|sem|nessuna?|niet|geen',
);

export const hypothesis = anyOf('if|whether|in case|unless|prevent|avoid|wenn|falls|si|indien');

export const haste = cue(
  'asks for haste',
  'urgent(?:ly|e|emente)?|asap|as soon as possible|immediately|right away|emergency|time sensitive|high priority',
  '(?:critical|blocking) (?:issue|problem|bug)|(?:sev|severity|priority) ?1|p1',
  'dringend|sofort|umgehend|notfall|urgence|immediatement|au plus vite|urgencia|inmediatamente|cuanto antes',
  'imediatamente|immediatamente|al piu presto|spoed|zo snel mogelijk',
);

/** Each of these makes a ticket urgent. */
export const emergencies = [
  cue(
    'reports an outage',
    '(?:production|prod|site|website|service|system|server|store|shop|app|api|everything)s? (?:is|are|went|has been|have been) (?:\\w+ly |still |all )?(?:down|offline|unreachable)',
    'production (?:down|outage)|(?:complete|total|major|full) outage',
    '(?:nobody|no one|none of (?:us|our \\w+)) (?:\\w+ ){0,4}(?:can|is able to) (?:log|sign|access|work|use|pay|check|connect)',
    '(?:all (?:of )?our \\w+|(?:whole|entire) (?:team|company|office)|everyone) (?:is |are )?(?:locked out|blocked|cannot|cant|unable)',
    'totalausfall|systemausfall|panne (?:totale|generale)|(?:sitio|sistema|servicio) (?:esta )?caido|fora do ar',
  ),
  cue(
    'reports a break-in or fraud',
    '(?:was|were|been|got|is|are) (?:hacked|compromised|breached)|(?:data|security) (?:breach|leak)|ransomware|identity theft',
    'unauthori[sz]ed (?:access|logins?|charges?|transactions?|payments?)|fraudulent (?:charges?|transactions?|payments?)',
    'someone (?:else )?(?:has )?(?:logged into|accessed|took over|is using) my (?:account|card)|card (?:was|has been|got) stolen',
    'gehackt|(?:ete|compte) pirate|hackead[oa]|hackerato',
  ),
  cue('reports a danger', 'caught fire|started smoking|electric shock|(?:was|were|got) injured|gas leak|exploded'),
];

/** Each of these makes a ticket high, and urgent together with haste. */
export const troubles = [
  cue(
    'is locked out',
    'locked out|(?:cant|cannot|can not|unable to|can no longer) (?:log ?in|log ?on|log into|sign ?in|sign into|(?:access|get into) (?:my|our) account)',
    'account (?:is|was|has been|got) (?:locked|suspended|blocked|disabled|frozen)',
    'nicht (?:mehr )?(?:anmelden|einloggen)|(?:pas|plus) (?:a )?me connecter|no puedo (?:iniciar sesion|acceder|entrar)',
    'nao consigo (?:entrar|acessar)|non riesco ad accedere|niet (?:meer )?inloggen',
  ),
  cue(
    'reports a wrong charge',
    '(?:charged|billed|debited) (?:\\w+ ){0,2}(?:twice|two times|double)|double (?:charged?|billed)|overcharged|duplicate (?:charge|payment)',
    'doppelt (?:abgebucht|berechnet|belastet)|(?:debite|facture|preleve)e? deux fois|cobra(?:do|ron) (?:dos veces|duas vezes)',
  ),
  cue(
    'reports lost data',
    'data loss|lost (?:all )?(?:of )?(?:my|our) (?:data|files|work)|(?:data|files) (?:is|are|has|have) (?:all )?(?:gone|disappeared|vanished)',
    'datenverlust|perte de donnees|perdida de datos',
  ),
  cue(
    'cannot work',
    'losing (?:money|sales|customers|revenue|orders)|(?:we are|i am|im) (?:completely )?blocked|showstopper',
    '(?:we|i) (?:cant|cannot|are unable to|am unable to) (?:work|operate|(?:take|accept|process) (?:any )?(?:orders|payments))',
  ),
  cue(
    'speaks of legal steps',
    '(?:my|our) (?:lawyer|attorney|solicitor)s?|legal action|lawsuit|sue you|(?:file|filing|start|request|initiate) a chargeback|small claims',
    'anwalt|rechtliche schritte|(?:mon|notre) avocat|mise en demeure|(?:mi|nuestro) abogado|meu advogado|mio avvocato',
  ),
  cue(
    'has asked before',
    '(?:second|third|fourth|fifth|2nd|3rd|4th) (?:time (?:i|im|ive|we|writing|asking|contacting)|email|request)',
    'still (?:no|waiting for an?|(?:havent|have not) (?:had|received|got) an?) (?:reply|response|answer)',
    'immer noch keine antwort|toujours pas de reponse|sigo sin respuesta',
  ),
];

export const patience = cue(
  'says that it can wait',
  'no (?:rush|hurry)|not in a (?:rush|hurry)|low priority|when(?:ever)? you (?:get|have) (?:a|the|some) (?:chance|moment|minute|time)',
  'just (?:curious|a suggestion|an idea|fyi)|out of curiosity|nice to have|feature request',
  'keine eile|eilt nicht|rien ne presse|pas presse|sin prisa|no hay prisa|sem pressa|nessuna fretta|geen haast',
);

export const displeasure = anyOf(
  'angry|furious|upset|annoy(?:ed|ing)|frustrat(?:ed|ing|ion)|disappoint(?:ed|ing|ment)|unhappy|dissatisfied|fed up|sick of',
  'unacceptable|ridiculous|outrageous|terrible|horrible|awful|appalling|worst|useless|pathetic|disgust(?:ed|ing)|disgrace(?:ful)?',
  'incompetent|scam|rip ?off|nightmare|waste of (?:my )?(?:time|money)|(?:poor|bad) (?:service|support|experience)|hate|sucks|wtf',
  'wutend|verargert|enttausch\\w+|inakzeptabel|unverschamt\\w*|frechheit|unzufrieden|argerlich',
  'decue?s?|inadmissible|inacceptable|mecontente?|scandaleux|en colere|furieu(?:x|se)',
  'enfadad[oa]|enojad[oa]|decepcionad[oa]|inaceptable|pesim[oa]|verguenza|inaceitavel|pessim[oa]',
  'arrabbiat[oa]|delus[oa]|inaccettabile|teleurgesteld|onacceptabel|belachelijk',
);

// A bare "thanks" is manners, and "would love" or "would be great" is a wish: neither is pleasure.
export const pleasure = anyOf(
  '(?<!(?:would|id|wed) (?:really )?)lov(?:e|ed|ing)',
  '(?<!be (?:really |so |very )?)(?:great|happy|pleased|satisfied|delighted|impressed|amazing|awesome|excellent|fantastic|wonderful|brilliant)(?! (?:to|deal|day|weekend|britain|new year|holidays))',
  'works? (?:perfectly|like a charm)|well done|kudos|lifesaver',
  'begeistert|zufrieden|grossartig|hervorragend|ravie?|genial|satisfaite?|encanta|excelente|satisfech[oa]|adoro|otimo|ottimo|geweldig|tevreden',
);
