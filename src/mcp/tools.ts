import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { describeError } from '../errors.js';
import { rawFromFields } from '../messages/fields.js';
import { version } from '../package.js';
import { evidenceSchema, resultSchema } from '../result.js';
import type { Retriever } from '../retrieval/retriever.js';
import type { Tickets } from '../tickets/types.js';

export interface ToolParts {
  search: Retriever['search'];
  tickets: Pick<Tickets, 'preview'>;
}

const [doneSchema] = resultSchema.options;
const annotations = { readOnlyHint: true, openWorldHint: false };

const searchTool = {
  title: 'Search the help articles',
  description:
    "Finds the passages of the company's help articles that answer a question, best first, each with its source and " +
    'a score from 0 to 1. A passage marked internal is for the team, and must not be shown to a customer.',
  inputSchema: {
    query: z.string().trim().min(1).describe("A question, in the customer's words or yours"),
    k: z.int().min(1).max(100).default(5).describe('How many passages to give at most'),
  },
  outputSchema: { evidence: z.array(evidenceSchema) },
  annotations,
};

const triageTool = {
  title: 'Triage a support message',
  description:
    "Gives a customer's message a category and a priority, and a draft reply that cites the help articles. When they " +
    'do not hold the answer, the action is needs_human, and holdingReply acknowledges the message. Warnings are for ' +
    'whoever replies, never for the customer. Nothing is stored or sent.',
  inputSchema: {
    text: z.string().trim().min(1).describe('The body of the message. Quoted history may be left in'),
    subject: z.string().optional(),
    from: z.string().optional().describe('The sender, as "ada@example.com" or "Ada <ada@example.com>"'),
  },
  outputSchema: doneSchema,
  annotations,
};

/** The server, and a way to wait for the calls that it has in hand. */
export function createToolServer({ search, tickets }: ToolParts): { server: McpServer; idle(): Promise<unknown> } {
  const server = new McpServer({ name: 'firstreply', version });
  const inHand = new Set<Promise<CallToolResult>>();

  function answer(work: Promise<Record<string, unknown>>): Promise<CallToolResult> {
    const call = work.then(
      // Also as text, for clients that do not read structured content.
      (value): CallToolResult => ({
        structuredContent: value,
        content: [{ type: 'text', text: JSON.stringify(value) }],
      }),
      (error): CallToolResult => ({ isError: true, content: [{ type: 'text', text: describeError(error) }] }),
    );
    inHand.add(call);
    return call.finally(() => inHand.delete(call));
  }

  async function triage(fields: { text: string; subject?: string; from?: string }) {
    const result = await tickets.preview({ account: 'mcp', channel: 'mcp', raw: rawFromFields(fields) });
    if (result.status === 'failed') throw new Error(result.error);
    return result;
  }

  server.registerTool('search', searchTool, ({ query, k }) => answer(search(query, { k })));
  server.registerTool('triage', triageTool, (fields) => answer(triage(fields)));
  return { server, idle: () => Promise.all(inHand) };
}
