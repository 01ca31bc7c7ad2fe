// The limit: no checks, no copies, no keys, one inlined generator (sfc32) and the quickest UUID we know.
import { DEVICES, NAMES, PAGES, sink, START } from './work.js';

const state = Int32Array.of(1, 2, 3, 4);

function word() {
  const result = (state[0] + state[1] + state[3]++) | 0;
  state[0] = state[1] ^ (state[1] >>> 9);
  state[1] = state[2] + (state[2] << 3);
  state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
  return result;
}

const next = () => (word() >>> 0) / 2 ** 32;
const HEX = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const hex = (bits, place) => HEX[(bits >>> (place * 4)) & 15];

function uuid() {
  const a = word();
  const b = word();
  const c = word();
  const d = word();
  // prettier-ignore
  return String.fromCharCode(
    hex(a, 0), hex(a, 1), hex(a, 2), hex(a, 3), hex(a, 4), hex(a, 5), hex(a, 6), hex(a, 7), 45,
    hex(b, 0), hex(b, 1), hex(b, 2), hex(b, 3), 45, 52, hex(b, 5), hex(b, 6), hex(b, 7), 45,
    HEX[8 | (c & 3)], hex(c, 1), hex(c, 2), hex(c, 3), 45, hex(c, 4), hex(c, 5), hex(c, 6), hex(c, 7),
    hex(d, 0), hex(d, 1), hex(d, 2), hex(d, 3), hex(d, 4), hex(d, 5), hex(d, 6), hex(d, 7),
  );
}

export function handWritten(users) {
  for (let user = 0; user < users; user++) {
    const userId = uuid();
    const sessionId = uuid();
    let time = START + user * 1000;
    for (const name of NAMES) {
      time += 1000 + Math.floor(next() * 9001);
      const payload = {
        page: PAGES[Math.floor(next() * PAGES.length)],
        device: DEVICES[Math.floor(next() * DEVICES.length)],
        quantity: 1 + Math.floor(next() * 10),
        price: 1 + next() * 499,
      };
      sink.write({ id: uuid(), name, userId, sessionId, timestamp: new Date(time), payload });
    }
  }
}
