import type { Issue } from '../../report-data.ts';
import { element, span } from '../element.ts';

/** The field that failed, why, and what it held. */
export function issueView({ field, message, received }: Issue): HTMLElement {
  return span(
    'issue',
    element('code', { className: 'bad' }, field || 'payload'),
    span('', ` ${message} `),
    span('muted', '· got ', element('code', {}, received)),
  );
}
