/** The few words of a draft that come from no article. */
export interface Phrases {
  greeting: string;
  thanks: string;
  /** For a question that the articles do not answer; `rest` is for when it cannot be repeated. */
  open: string;
  rest: string;
  cut: string;
  sources: [one: string, several: string];
  signOff: string;
}

const ENGLISH: Phrases = {
  greeting: 'Hi {name},',
  thanks: 'Thanks for getting in touch.',
  open: 'You also asked: “{question}” A colleague will come back to you on that.',
  rest: 'A colleague will come back to you on the rest of your message.',
  cut: 'The rest is in the article.',
  sources: ['Source:', 'Sources:'],
  signOff: 'Best regards,\nThe support team',
};

const OTHERS: Record<string, Phrases> = {
  de: {
    greeting: 'Hallo {name},',
    thanks: 'vielen Dank für Ihre Nachricht.',
    open: 'Zu Ihrer Frage „{question}“ melden wir uns gesondert.',
    rest: 'Zu den übrigen Punkten melden wir uns gesondert.',
    cut: 'Der Rest steht im Artikel.',
    sources: ['Quelle:', 'Quellen:'],
    signOff: 'Viele Grüße\nIhr Support-Team',
  },
  es: {
    greeting: 'Hola {name}:',
    thanks: 'Gracias por escribirnos.',
    open: 'Le responderemos por separado a su pregunta «{question}».',
    rest: 'Le responderemos por separado sobre el resto de su mensaje.',
    cut: 'El resto está en el artículo.',
    sources: ['Fuente:', 'Fuentes:'],
    signOff: 'Un saludo,\nEl equipo de soporte',
  },
  fr: {
    greeting: 'Bonjour {name},',
    thanks: 'Merci pour votre message.',
    open: 'Nous reviendrons vers vous au sujet de votre question « {question} ».',
    rest: 'Nous reviendrons vers vous pour le reste de votre message.',
    cut: 'La suite se trouve dans l’article.',
    sources: ['Source :', 'Sources :'],
    signOff: 'Cordialement,\nL’équipe d’assistance',
  },
  it: {
    greeting: 'Buongiorno {name},',
    thanks: 'grazie per averci scritto.',
    open: 'Le risponderemo a parte sulla domanda «{question}».',
    rest: 'Le risponderemo a parte sul resto del messaggio.',
    cut: 'Il resto è nell’articolo.',
    sources: ['Fonte:', 'Fonti:'],
    signOff: 'Cordiali saluti,\nIl team di assistenza',
  },
  nl: {
    greeting: 'Hallo {name},',
    thanks: 'Bedankt voor uw bericht.',
    open: 'Op uw vraag “{question}” komen we apart terug.',
    rest: 'Op de rest van uw bericht komen we apart terug.',
    cut: 'De rest staat in het artikel.',
    sources: ['Bron:', 'Bronnen:'],
    signOff: 'Met vriendelijke groet,\nHet supportteam',
  },
  pt: {
    greeting: 'Olá {name},',
    thanks: 'Agradecemos a sua mensagem.',
    open: 'Responderemos em separado à sua pergunta “{question}”.',
    rest: 'Responderemos em separado ao restante da sua mensagem.',
    cut: 'O restante está no artigo.',
    sources: ['Fonte:', 'Fontes:'],
    signOff: 'Atenciosamente,\nA equipe de suporte',
  },
};

export const phrasesFor = (language: string | null): Phrases => OTHERS[language ?? ''] ?? ENGLISH;
