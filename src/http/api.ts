import express, { type Express, type Request, type RequestHandler } from 'express';
import { ipKeyGenerator, rateLimit } from 'express-rate-limit';
import helmet from 'helmet';
import { z } from 'zod';
import type { Log } from '../log.js';
import { carriesKey } from './api-key.js';
import { describeApi } from './openapi.js';
import { contentSecurityPolicy, pageFiles } from './page.js';
import type { ApiParts } from './parts.js';
import { answerWithProblem, Problem } from './problem.js';
import { type Route, route } from './route.js';
import { categoryRoutes } from './routes/categories.js';
import { documentRoutes } from './routes/documents.js';
import { healthRoutes } from './routes/health.js';
import { insightRoutes } from './routes/insights.js';
import { messageRoutes } from './routes/messages.js';
import { metricsRoutes } from './routes/metrics.js';
import { previewRoutes } from './routes/preview.js';
import { replyRoutes } from './routes/replies.js';
import { searchRoutes } from './routes/search.js';
import { sessionRoutes } from './routes/session.js';
import { ticketRoutes } from './routes/tickets.js';
import { webhookRoutes } from './routes/webhooks.js';
import { carriesSession, refuseOtherSites } from './session.js';

const OPERATIONS = [healthRoutes, metricsRoutes];
const RESOURCES = [
  messageRoutes,
  previewRoutes,
  ticketRoutes,
  categoryRoutes,
  searchRoutes,
  documentRoutes,
  replyRoutes,
  insightRoutes,
  sessionRoutes,
  webhookRoutes,
];

export function createApi(parts: ApiParts): Express {
  const { settings, log, apiKey, roles } = parts;
  const routes = [...(roles.includes('http') ? RESOURCES : []), ...OPERATIONS].flatMap((make) => make(parts));
  routes.push(openApiRoute(routes));
  const isAuthorised = (request: Request) => carriesKey(request, apiKey) || carriesSession(request, apiKey);

  const app = express();
  app.set('trust proxy', settings.service.trustedProxies);
  // Whether the service is reached over TLS is for the proxy in front of it to say.
  app.use(helmet({ strictTransportSecurity: false, contentSecurityPolicy }));
  app.use(logRequests(log), limitRate(settings.service.requestsPerMinute, isAuthorised));
  app.use((_request, response, next) => {
    response.set('cache-control', 'no-store');
    next();
  });

  app.use('/v1', refuseOtherSites(apiKey));

  const mount = ({ method, path, serve }: Route) => app[method](expressPath(path), serve);
  for (const open of routes.filter((it) => it.open)) mount(open);
  app.all('/webhooks/:name', (request, response) => {
    if (!routes.some(({ path }) => path === request.path)) {
      throw new Problem(404, 'There is no such webhook. One is off until its secret is set.');
    }
    // Some helpdesks probe the URL before they save it.
    if (request.method !== 'HEAD') throw new Problem(405, 'Use POST.');
    response.end();
  });

  if (roles.includes('http')) app.use(pageFiles());

  // Closed by default: whatever is mounted from here on needs the key, or the cookie that stands in for it.
  app.use((request, _response, next) => {
    if (!isAuthorised(request)) throw new Problem(401, 'Send the API key as "Authorization: Bearer <key>".');
    next();
  });
  for (const closed of routes.filter((it) => !it.open)) mount(closed);
  for (const path of new Set(routes.map((it) => it.path))) {
    const allowed = routes.flatMap((it) => (it.path === path ? it.method.toUpperCase() : [])).join(', ');
    app.all(expressPath(path), (_request, response) => {
      response.set('allow', allowed);
      throw new Problem(405, `Use ${allowed}.`);
    });
  }
  app.use(() => {
    throw new Problem(404, 'There is no such route. /openapi.json lists them.');
  });
  return app.use(answerWithProblem(log));
}

const expressPath = (path: string) => path.replace('{id}', ':id');

function openApiRoute(routes: Route[]): Route {
  const summary = 'This description of the API';
  return route({ name: 'describeApi', method: 'get', path: '/openapi.json', summary, answer: z.unknown() }, async () =>
    describeApi(routes),
  );
}

function limitRate(limit: number, isAuthorised: (request: Request) => boolean): RequestHandler {
  return rateLimit({
    limit,
    windowMs: 60_000,
    standardHeaders: true,
    legacyHeaders: false,
    validate: false,
    skip: ({ path }) => path === '/healthz' || path === '/readyz',
    // Counted apart, so that strangers behind the same proxy cannot use up the team's share.
    keyGenerator: (request) => `${ipKeyGenerator(request.ip ?? '')} ${isAuthorised(request)}`,
    handler: (_request, _response, next) =>
      next(new Problem(429, `More than ${limit} requests in a minute. Wait for as long as Retry-After says.`)),
  });
}

/** Changes and refusals, by the route's pattern: a real path or query can hold a secret or a customer's words. */
function logRequests(log: Log): RequestHandler {
  return (request, response, next) => {
    const startedAt = performance.now();
    response.on('finish', () => {
      const { method, route } = request;
      const { statusCode: status, locals } = response;
      if ((method === 'GET' && status < 400) || status === 429) return;
      const ms = Math.round(performance.now() - startedAt);
      log.info('Request', {
        method,
        route: route?.path ?? null,
        status,
        ms,
        ...(locals.ticket && { ticket: locals.ticket }),
      });
    });
    next();
  };
}
