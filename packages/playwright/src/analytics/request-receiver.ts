import { createHash, randomUUID } from 'node:crypto';
import { toHeaders } from '../to-headers.ts';
import type { Label, Stamp } from './page/protocol.ts';
import type { Recorder } from './recorder.ts';

/** A request as a transport saw it. */
export interface Sighting extends Label {
  body: Uint8Array;
}

/** Takes requests from the network, the binding and the relay, and passes each one on once. */
export class Inbox {
  /** Names this test's binding and marks its relayed parcels. */
  readonly token = `__synode_${randomUUID().slice(0, 8)}`;
  readonly #recorder: Recorder;
  readonly #stamps = new Set<string>();
  /** For each distinct request: the originals seen, less the copies. */
  readonly #surplus = new Map<string, number>();

  constructor(recorder: Recorder) {
    this.#recorder = recorder;
  }

  /** Whether the URL is that of a parcel which one of this test's pages relayed. */
  isRelayed(url: string): boolean {
    return url.includes(`?${this.token}=`);
  }

  isTracked(url: string): boolean {
    return this.#recorder.trackerFor(url) !== undefined;
  }

  /** Answers a request on the network: a tracker's, or a relayed parcel. Never rejects. */
  fromNetwork(sighting: Sighting): Promise<Response> {
    return this.#guarded(async () => {
      if (!this.isRelayed(sighting.url)) {
        return this.#isPaired(sighting, 1) ? new Response() : this.#record(sighting);
      }
      const stamp = JSON.parse(new URL(sighting.url).searchParams.get(this.token) ?? '') as Stamp;
      const form = sighting.headers.filter(([, value]) => value.startsWith('multipart/form-data'));
      await this.fromPage(form.length > 0 ? { ...stamp, headers: form } : stamp, sighting.body);
      return new Response();
    });
  }

  /** Answers a parcel that a page handed over. Never rejects. */
  fromPage(stamp: Stamp, body: Uint8Array): Promise<Response> {
    return this.#guarded(async () => {
      const sighting = { ...stamp, body };
      const isKnown = this.#stamps.has(stamp.id) || (stamp.isCopy && this.#isPaired(sighting, -1));
      this.#stamps.add(stamp.id);
      return isKnown ? new Response() : this.#record(sighting);
    });
  }

  /** Whether this original or copy has met its twin. Not every format has event ids to go by. */
  #isPaired({ method, url, body }: Sighting, side: 1 | -1): boolean {
    const key = createHash('sha256').update(`${method} ${url} `).update(body).digest('base64');
    const surplus = this.#surplus.get(key) ?? 0;
    this.#surplus.set(key, surplus + side);
    return surplus * side < 0;
  }

  async #record({ url, method, headers, body, layer }: Sighting): Promise<Response> {
    if (layer !== undefined) {
      const json = new TextDecoder().decode(body);
      const { name, documentId, pageUrl } = layer;
      await this.#recorder.receiveEntry({ layer: name, documentId, url: pageUrl, json });
      return new Response();
    }
    const tracker = this.#recorder.trackerFor(url);
    if (!tracker) return new Response();
    const request = new Request(url, {
      method,
      headers: toHeaders(headers),
      body: body.length > 0 ? new Uint8Array(body) : null,
    });
    return this.#recorder.receive(tracker, request);
  }

  async #guarded(work: () => Promise<Response>): Promise<Response> {
    try {
      return await work();
    } catch (error) {
      this.#recorder.fail(error);
      return new Response(null, { status: 400 });
    }
  }
}
