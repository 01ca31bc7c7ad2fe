import type { Event } from '@synode/core';
import { withCors } from '@synode/trackers/internal';
import { cancellable } from '../cancellable.ts';
import { clientSignal } from '../private-hooks.ts';
import { answerOf } from './fault-script.ts';
import type { Recording } from './recording.ts';
import type { CollectedRequest, CollectorFault } from './types.ts';

/** A request that has been read, and is not recorded yet. */
export interface Delivery {
  readonly events: Event[];
  /** An SDK's start-up requests and preflights use up no fault. */
  readonly canFail: boolean;
  /** Records the events and makes the usual answer. */
  accept(): Promise<Response>;
}

/** Records a request, and answers it as the next scripted fault says, or else as usual. */
export function receive(
  request: Request,
  recording: Recording,
  reading: Promise<Delivery>,
): Promise<Response> {
  return recording.capture.during(answer(request, recording, reading));
}

async function answer(
  request: Request,
  recording: Recording,
  reading: Promise<Delivery>,
): Promise<Response> {
  const { method, url } = request;
  const headers = Object.fromEntries(request.headers);
  const record: CollectedRequest = { method, url, headers, events: [], status: undefined };
  recording.requests.push(record);

  const delivery = await reading;
  record.events = delivery.events;
  const fault = delivery.canFail ? recording.faults.take() : undefined;
  const response = await (fault
    ? applyFault(fault, delivery, request, recording)
    : delivery.accept());
  record.status = response.status;
  return response.type === 'error' ? response : cancellable(withCors(request, response));
}

async function applyFault(
  fault: CollectorFault,
  delivery: Delivery,
  request: Request,
  recording: Recording,
): Promise<Response> {
  const accepted = fault.afterAccept ? await delivery.accept() : undefined;
  if (accepted && fault.delay) recording.notify();
  if (fault.delay && !(await waitUnlessDropped(fault.delay, request, recording)))
    return Response.error();
  return answerOf(fault) ?? accepted ?? delivery.accept();
}

/** Whether the request is still there after the delay: its client may leave, or the test end. */
function waitUnlessDropped(
  delay: number,
  request: Request,
  { ended, delayed }: Recording,
): Promise<boolean> {
  const signal = clientSignal(request);
  if (signal.aborted || ended) return Promise.resolve(false);
  return new Promise((resolve) => {
    const finish = (stillThere: boolean): void => {
      clearTimeout(timer);
      delayed.delete(drop);
      signal.removeEventListener('abort', drop);
      resolve(stillThere);
    };
    const drop = finish.bind(undefined, false);
    const timer = delay === Infinity ? undefined : setTimeout(finish, delay, true);
    delayed.add(drop);
    signal.addEventListener('abort', drop);
  });
}
