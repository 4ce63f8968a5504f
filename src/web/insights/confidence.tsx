import type { ConfidenceReport } from '../../tickets/reports/confidence.js';
import { counted, percent } from '../format.js';
import { Stack } from '../parts/bars.js';

const MODES: Record<string, string> = { extractive: 'quoted', generated: 'written', saved: 'saved' };

export function StatedAgainstActual({ bands, calibration: { needed, judged } }: ConfidenceReport) {
  const states = judged.map(({ mode, count }) =>
    count >= needed
      ? `It is calibrated on your team’s verdicts for ${MODES[mode]} drafts.`
      : `It will be calibrated for ${MODES[mode]} drafts once ${needed - count} more are reviewed.`,
  );
  return (
    <section class="panel">
      <h2>Confidence, stated against actual</h2>
      {bands.length === 0 ? (
        <p class="hint">Once drafts are sent, rewritten or rejected, this shows whether their confidence came true.</p>
      ) : (
        <table class="figures">
          <thead>
            <tr>
              <th scope="col">Confidence</th>
              <th scope="col">Reviewed</th>
              <th scope="col">Stated</th>
              <th scope="col" colSpan={2}>
                Usable
              </th>
            </tr>
          </thead>
          <tbody>
            {bands.map(({ from, to, judged, stated, actual }) => (
              <tr key={from}>
                <th scope="row">
                  {Math.round(from * 100)} to {percent(to)}
                </th>
                <td>{judged.toLocaleString()}</td>
                <td>{percent(stated)}</td>
                <td>{percent(actual)}</td>
                <td class="drawn" aria-hidden="true">
                  <span class="track">
                    <Stack parts={{ usable: actual }} max={1} />
                    <span class="mark" style={{ insetInlineStart: `${100 * stated}%` }} />
                  </span>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <p class="hint">
        {bands.length > 0 && 'A usable draft was sent as it was, or edited. The mark is what was stated. '}
        {states.join(' ')}
      </p>
    </section>
  );
}

export function OtherThresholds({ thresholds, minConfidence, requests }: ConfidenceReport) {
  return (
    <section class="panel">
      <h2>With another minConfidence</h2>
      {requests === 0 ? (
        <p class="hint">No requests with a confidence in this period.</p>
      ) : (
        <>
          <table class="figures">
            <thead>
              <tr>
                <th scope="col">Setting</th>
                <th scope="col">Drafted</th>
                <th scope="col">Usable</th>
                <th scope="col">Unusable</th>
                <th scope="col">Unknown</th>
              </tr>
            </thead>
            <tbody>
              {thresholds.map(({ minConfidence: bar, drafted, usable, unusable }) => (
                <tr key={bar} aria-current={bar === minConfidence}>
                  <th scope="row">{bar === minConfidence ? `${bar}, as now` : bar}</th>
                  <td>{percent(drafted / requests)}</td>
                  <td>{usable.toLocaleString()}</td>
                  <td>{unusable.toLocaleString()}</td>
                  <td>{(drafted - usable - unusable).toLocaleString()}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <p class="hint">
            Of {counted(requests, 'request')}. Unknown are the drafts that nobody has reviewed, and those that only a
            lower setting would have written.
          </p>
        </>
      )}
    </section>
  );
}
