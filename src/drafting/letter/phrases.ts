import type { Tone } from '../../classify/understand/understanding.js';
import type { RequestType } from '../../result.js';

/** The few words of a draft that come from no article. */
export interface Phrases {
  greeting: string;
  opening: Record<Tone, string>;
  /** All that a holding reply says. None of it admits a fault, promises an outcome or names a time. */
  holding: Record<Exclude<RequestType, 'closing'>, string>;
  tried: string;
  /** For one question that the articles do not answer; `rest` is for several, or one that cannot be repeated. */
  open: string;
  rest: string;
  cut: string;
  sources: [one: string, several: string];
  signOff: string;
}

const ENGLISH: Phrases = {
  greeting: 'Hi {name},',
  opening: {
    neutral: 'Thanks for getting in touch.',
    friendly: 'Thanks for your kind message.',
    frustrated: 'I’m sorry for the trouble.',
    angry: 'I’m sorry about this, and I understand that you are upset.',
    distressed: 'I’m sorry, that sounds very stressful.',
  },
  holding: {
    question: 'We will look into your question and come back to you.',
    problem:
      'We will look into this. If there is more that you can tell us, such as when it began or exactly what you see, please reply with it.',
    action: 'Someone on our team will look at your request and come back to you.',
    feedback: 'We appreciate that you took the time to tell us.',
    other: 'We will read your message and come back to you.',
  },
  tried: 'It helps to know what you have already tried.',
  open: 'You also asked: “{question}” A colleague will come back to you on that.',
  rest: 'A colleague will come back to you on the rest of your message.',
  cut: 'The rest is in the article.',
  sources: ['Source:', 'Sources:'],
  signOff: 'Best regards,\nThe support team',
};

const OTHERS: Record<string, Phrases> = {
  de: {
    greeting: 'Hallo {name},',
    opening: {
      neutral: 'vielen Dank für Ihre Nachricht.',
      friendly: 'vielen Dank für Ihre freundliche Nachricht.',
      frustrated: 'es tut uns leid, dass Sie solche Umstände haben.',
      angry: 'das tut uns leid, und wir verstehen Ihren Ärger.',
      distressed: 'das tut uns leid, das klingt sehr belastend.',
    },
    holding: {
      question: 'Wir gehen Ihrer Frage nach und melden uns wieder.',
      problem:
        'Wir sehen uns das an. Wenn Sie uns noch mehr sagen können, etwa seit wann es auftritt oder was genau Sie sehen, antworten Sie bitte auf diese Nachricht.',
      action: 'Jemand aus unserem Team sieht sich Ihr Anliegen an und meldet sich bei Ihnen.',
      feedback: 'Wir wissen es zu schätzen, dass Sie sich die Zeit dafür genommen haben.',
      other: 'Wir lesen Ihre Nachricht und melden uns wieder.',
    },
    tried: 'Es hilft uns zu wissen, was Sie schon versucht haben.',
    open: 'Zu Ihrer Frage „{question}“ melden wir uns gesondert.',
    rest: 'Zu den übrigen Punkten melden wir uns gesondert.',
    cut: 'Der Rest steht im Artikel.',
    sources: ['Quelle:', 'Quellen:'],
    signOff: 'Viele Grüße\nIhr Support-Team',
  },
  es: {
    greeting: 'Hola {name}:',
    opening: {
      neutral: 'Gracias por escribirnos.',
      friendly: 'Gracias por su amable mensaje.',
      frustrated: 'Sentimos las molestias.',
      angry: 'Lo sentimos, y entendemos su enfado.',
      distressed: 'Lo sentimos, debe de ser una situación muy difícil.',
    },
    holding: {
      question: 'Estudiaremos su pregunta y le responderemos.',
      problem:
        'Vamos a revisarlo. Si puede contarnos algo más, como cuándo empezó o qué ve exactamente, responda a este mensaje.',
      action: 'Una persona de nuestro equipo revisará su solicitud y le responderá.',
      feedback: 'Le agradecemos que se haya tomado el tiempo de contárnoslo.',
      other: 'Leeremos su mensaje y le responderemos.',
    },
    tried: 'Nos ayuda saber lo que ya ha probado.',
    open: 'Le responderemos por separado a su pregunta «{question}».',
    rest: 'Le responderemos por separado sobre el resto de su mensaje.',
    cut: 'El resto está en el artículo.',
    sources: ['Fuente:', 'Fuentes:'],
    signOff: 'Un saludo,\nEl equipo de soporte',
  },
  fr: {
    greeting: 'Bonjour {name},',
    opening: {
      neutral: 'Merci pour votre message.',
      friendly: 'Merci pour votre aimable message.',
      frustrated: 'Nous sommes désolés pour ce désagrément.',
      angry: 'Nous sommes désolés, et nous comprenons votre mécontentement.',
      distressed: 'Nous sommes désolés, cette situation doit être très éprouvante.',
    },
    holding: {
      question: 'Nous allons étudier votre question et revenir vers vous.',
      problem:
        'Nous allons examiner cela. Si vous pouvez nous en dire plus, par exemple quand cela a commencé ou ce que vous voyez exactement, répondez à ce message.',
      action: 'Un membre de notre équipe va examiner votre demande et revenir vers vous.',
      feedback: 'Nous apprécions que vous ayez pris le temps de nous en faire part.',
      other: 'Nous allons lire votre message et revenir vers vous.',
    },
    tried: 'Il nous est utile de savoir ce que vous avez déjà essayé.',
    open: 'Nous reviendrons vers vous au sujet de votre question « {question} ».',
    rest: 'Nous reviendrons vers vous pour le reste de votre message.',
    cut: 'La suite se trouve dans l’article.',
    sources: ['Source :', 'Sources :'],
    signOff: 'Cordialement,\nL’équipe d’assistance',
  },
  it: {
    greeting: 'Buongiorno {name},',
    opening: {
      neutral: 'grazie per averci scritto.',
      friendly: 'grazie per il suo gentile messaggio.',
      frustrated: 'ci dispiace per il disagio.',
      angry: 'ci dispiace, e comprendiamo il suo disappunto.',
      distressed: 'ci dispiace, dev’essere una situazione molto difficile.',
    },
    holding: {
      question: 'Esamineremo la sua domanda e le risponderemo.',
      problem:
        'Faremo delle verifiche. Se può dirci altro, ad esempio quando è iniziato o che cosa vede esattamente, risponda a questo messaggio.',
      action: 'Una persona del nostro team esaminerà la sua richiesta e le risponderà.',
      feedback: 'Apprezziamo che abbia trovato il tempo di dircelo.',
      other: 'Leggeremo il suo messaggio e le risponderemo.',
    },
    tried: 'Ci è utile sapere che cosa ha già provato.',
    open: 'Le risponderemo a parte sulla domanda «{question}».',
    rest: 'Le risponderemo a parte sul resto del messaggio.',
    cut: 'Il resto è nell’articolo.',
    sources: ['Fonte:', 'Fonti:'],
    signOff: 'Cordiali saluti,\nIl team di assistenza',
  },
  nl: {
    greeting: 'Hallo {name},',
    opening: {
      neutral: 'Bedankt voor uw bericht.',
      friendly: 'Bedankt voor uw vriendelijke bericht.',
      frustrated: 'Het spijt ons dat u hier last van hebt.',
      angry: 'Dit spijt ons, en we begrijpen uw ongenoegen.',
      distressed: 'Wat naar voor u, dat klinkt erg zwaar.',
    },
    holding: {
      question: 'We zoeken uw vraag uit en komen erop terug.',
      problem:
        'We gaan ernaar kijken. Kunt u ons nog meer vertellen, zoals wanneer het begon of wat u precies ziet? Beantwoord dan dit bericht.',
      action: 'Iemand van ons team bekijkt uw verzoek en komt erop terug.',
      feedback: 'We waarderen het dat u de tijd hebt genomen om dit te laten weten.',
      other: 'We lezen uw bericht en komen erop terug.',
    },
    tried: 'Het helpt om te weten wat u al hebt geprobeerd.',
    open: 'Op uw vraag “{question}” komen we apart terug.',
    rest: 'Op de rest van uw bericht komen we apart terug.',
    cut: 'De rest staat in het artikel.',
    sources: ['Bron:', 'Bronnen:'],
    signOff: 'Met vriendelijke groet,\nHet supportteam',
  },
  pt: {
    greeting: 'Olá {name},',
    opening: {
      neutral: 'Agradecemos a sua mensagem.',
      friendly: 'Agradecemos a sua gentil mensagem.',
      frustrated: 'Lamentamos o transtorno.',
      angry: 'Lamentamos, e compreendemos a sua insatisfação.',
      distressed: 'Lamentamos, deve ser uma situação muito difícil.',
    },
    holding: {
      question: 'Vamos analisar a sua pergunta e voltaremos a entrar em contato.',
      problem:
        'Vamos verificar. Se puder nos contar mais, como quando começou ou o que aparece exatamente, responda a esta mensagem.',
      action: 'Alguém da nossa equipe vai analisar a sua solicitação e entrar em contato.',
      feedback: 'Ficamos gratos por ter dedicado tempo a nos contar.',
      other: 'Vamos ler a sua mensagem e entrar em contato.',
    },
    tried: 'Saber o que já foi tentado nos ajuda.',
    open: 'Responderemos em separado à sua pergunta “{question}”.',
    rest: 'Responderemos em separado ao restante da sua mensagem.',
    cut: 'O restante está no artigo.',
    sources: ['Fonte:', 'Fontes:'],
    signOff: 'Atenciosamente,\nA equipe de suporte',
  },
};

export const phrasesFor = (language: string | null): Phrases => OTHERS[language ?? ''] ?? ENGLISH;
