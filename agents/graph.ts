import { END, START, StateGraph } from '@langchain/langgraph';
import { SpanStatusCode, trace } from '@opentelemetry/api';
import { afterFactCheck, afterScreen, afterSegments, afterWrite } from './edges.js';
import { classify } from './nodes/classify.js';
import { decide } from './nodes/decide.js';
import { draft } from './nodes/draft.js';
import { factCheck } from './nodes/fact-check.js';
import { read } from './nodes/read.js';
import { rerank } from './nodes/rerank.js';
import { retrieve } from './nodes/retrieve.js';
import { screen } from './nodes/screen.js';
import { segments } from './nodes/segments.js';
import { transform } from './nodes/transform.js';
import { understand } from './nodes/understand.js';
import { verify } from './nodes/verify.js';
import { write } from './nodes/write.js';
import { type AgentParts, type Node, type State, TicketState } from './state.js';

export function buildGraph(parts: AgentParts) {
  const step = <Name extends string>(name: Name, node: Node) =>
    [name, measured(name, node, parts)] as [Name, ReturnType<typeof measured>];
  return new StateGraph(TicketState)
    .addNode([step('screen', screen), step('write', write), step('factCheck', factCheck), step('decide', decide)])
    .addSequence([
      step('understand', understand),
      step('classify', classify),
      step('transform', transform),
      step('retrieve', retrieve),
      step('rerank', rerank),
      step('segments', segments),
    ])
    .addSequence([step('read', read), step('draft', draft), step('verify', verify)])
    .addEdge(START, 'screen')
    .addConditionalEdges('screen', afterScreen, ['understand', 'decide'])
    .addConditionalEdges('segments', (state) => afterSegments(state, parts), ['write', 'transform', 'read', 'decide'])
    .addConditionalEdges('write', afterWrite, ['factCheck', 'read'])
    .addConditionalEdges('factCheck', afterFactCheck, ['verify', 'read'])
    .addEdge('verify', 'decide')
    .addEdge('decide', END)
    .compile();
}

/** Gives a node its span, and its time in `provenance`. */
function measured(name: string, node: Node, parts: AgentParts) {
  return (state: State): Promise<Partial<State>> =>
    trace.getTracer('firstreply').startActiveSpan(name, async (span) => {
      const started = performance.now();
      try {
        return { ...(await node(state, parts)), timings: { [name]: Math.round(performance.now() - started) } };
      } catch (error) {
        span.setStatus({ code: SpanStatusCode.ERROR });
        throw error;
      } finally {
        span.end();
      }
    });
}
