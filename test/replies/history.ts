import { join } from 'node:path';
import { folderOf } from '../support/library.js';

export const CUSTOMERS = [
  ['Ottilie', 'Brandvold', 'A-77120', '$49.00', '14 Larkspur Road, Dunmore', 'obrand_x', '+44 7700 900101'],
  ['Will', 'Okonkwo', 'A-81733', '$12.50', '202 Fenwick Road, Aldgate', 'wokon', '+44 7700 900202'],
  ['Marisol', 'Quintero', 'A-90458', '$49.00', '7 Tamarind Road, Port Ellis', 'quintmar', '+44 7700 900303'],
  ['Jun', 'Takeda', 'A-66091', '$7.25', '88 Heron Road, Kelby', 'takejun', '+44 7700 900404'],
];
const ASIDES = ['I hope that your daughter enjoys her wedding.', '', 'Get well soon after the surgery.', ''];
const REQUESTS = [
  'My parcel never arrived, and the tracking has stopped.',
  'The parcel never arrived. Where is it?',
  'Tracking says delivered but the parcel never arrived.',
  'I am still waiting, my parcel never arrived.',
];

/** Four customers who were told the same about a lost parcel, one who was told the same thrice, and two one-offs. */
export function historyFile() {
  const lost = CUSTOMERS.map(([first, last, order, sum, address, login, phone], at) => ({
    id: `lost-${at}`,
    from: `${first}.${last}@example.com`.toLowerCase(),
    subject: `Parcel never arrived ${order}`,
    text: REQUESTS[at],
    reply: `Hi ${first},\n\nSorry about that, ${first}. The courier lost order ${order}, so a replacement worth ${sum} goes to ${address} within 3 working days. ${ASIDES[at]}\n\nThe driver rings ${phone} on the day, and writes to ${first}@home.example too. Sign in as ${login} at https://shop.example/orders to follow the replacement.\n\nBest regards,\nSam`,
  }));
  const regular = [1, 2, 3].map((n) => ({
    id: `regular-${n}`,
    from: 'regular@example.com',
    subject: `Statement ${n}`,
    text: `Send statement number ${n} please.`,
    reply: 'Your quarterly statement for the Zurich holding company is in the usual shared folder.',
  }));
  const others = [
    {
      id: 'a',
      from: 'a@example.com',
      subject: 'Sizes',
      text: 'Do boots run small?',
      reply: 'Our boots run half a size small, so choose the larger pair.',
    },
    {
      id: 'b',
      from: 'b@example.com',
      subject: 'Wax',
      text: 'Which wax?',
      reply: 'Beeswax suits smooth leather best, applied thinly with a cloth.',
    },
  ];
  const lines = [...lost, ...regular, ...others].map((row) => JSON.stringify(row));
  return join(folderOf({ 'history.jsonl': lines.join('\n') }), 'history.jsonl');
}
