import { resultSchema } from '../../result.js';
import type { ApiParts } from '../parts.js';
import { type Route, route } from '../route.js';
import { messageBody, rawMessageOf } from './messages.js';

export function previewRoutes({ tickets }: ApiParts): Route[] {
  return [
    route(
      {
        name: 'preview',
        method: 'post',
        path: '/v1/preview',
        summary: 'Triage a message, and neither store nor deliver anything',
        ...messageBody,
        answer: resultSchema,
      },
      (call) => tickets.preview({ account: 'api', channel: 'api', raw: rawMessageOf(call) }),
    ),
  ];
}
