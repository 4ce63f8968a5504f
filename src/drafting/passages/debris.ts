import type { Block } from '../../knowledge/structure/block.js';
import { sentencesOf } from '../../knowledge/structure/sentences.js';
import { withoutPlantedInstructions } from '../verify/planted.js';

const CONTENTS =
  /(?:^|(?<=[.!] ))(?:in this (?:article|guide|section)|on this page|learn (?:more )?(?:about|how)|this (?:article|guide|page) (?:covers|explains|includes))[^.:]{0,40}:$/i;
// These lead somewhere on a web page, and nowhere in a mail.
const SIGNPOST =
  /^(?:(?:learn|read|find out) (?:more|how)|for more (?:information|details)|see also|(?:click|select|choose) (?:here|(?:on )?(?:an?|the) [\w ]{1,25} (?:below|to learn))|show me how|was this|back to top|skip to|topics$|(?:last )?updated:? [\w ,/-]{6,20}$)/i;
const ELSEWHERE = /^(?:looking (?:for|to)|trying to|want to|need)\b[^.?]{0,100}\? (?:see|read|visit|go to)\b/i;
const PICTURE = /^[^.\n]{0,40}\b(?:picture|screen ?shot|screen capture|figure|illustration)\b[^.\n]{0,40}:$/gim;
const NOTHING = /^(?:none|n\/a|not applicable)\.?$/i;
const ADDRESS = /https?:\/\//;
const BARE_MARKER = /\n(?:\d+[.)]|[*•-])$/gm;

/** The blocks without what makes sense only on a web page, or gives orders to a model. */
export function withoutDebris(blocks: Block[]): Block[] {
  let contents: 'announced' | 'listed' | null = null;
  return blocks.flatMap((block) => {
    // Its entries may be gone already, as links within the page, so what follows must look like a list of headings.
    const isEntry = block.kind !== 'heading' && !/[.:]$/.test(block.text);
    const isContents = isEntry && (contents === 'announced' || (contents && (block.depth || block.continues)));
    contents = isContents ? 'listed' : CONTENTS.test(block.text) ? 'announced' : null;
    if (isContents || ELSEWHERE.test(block.text) || withoutPlantedInstructions(block.text) !== block.text) return [];
    if (block.kind !== 'paragraph' && block.kind !== 'item') return block;

    const text = tidied(block.text, block);
    return !/[\p{L}\p{N}]/u.test(text) || NOTHING.test(text) ? [] : { ...block, text };
  });
}

function tidied(text: string, { marker }: Block): string {
  const sentences = marker ? [] : text.split('\n').flatMap(sentencesOf);
  const signposts = sentences.filter((it) => SIGNPOST.test(it) && !ADDRESS.test(it) && !it.endsWith(':'));
  return signposts
    .reduce((rest, signpost) => rest.replace(signpost, ''), text.replace(CONTENTS, ''))
    .replace(PICTURE, '')
    .replace(BARE_MARKER, '')
    .replace(/ (?= |\. \p{Lu})/gu, '')
    .trim();
}
