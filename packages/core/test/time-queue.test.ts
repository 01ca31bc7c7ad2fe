import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TimeQueue } from '../src/delivery/time-queue.ts';

test('under any script, the first item is that of a sorted list', () => {
  const script = fc.array(fc.tuple(fc.constantFrom('add', 'add', 'remove', 'replace'), fc.nat(9)), {
    maxLength: 200,
    size: 'max',
  });
  fc.assert(
    fc.property(script, (steps) => {
      const queue = new TimeQueue();
      const list = [];
      for (const [order, [action, time]] of steps.entries()) {
        if (action === 'add' || list.length === 0) {
          list.push({ time, order });
          queue.add({ time, order });
        } else if (action === 'remove') {
          list.shift();
          queue.removeFirst();
        } else {
          queue.replaceFirst((list[0] = { time, order }));
        }
        list.sort((a, b) => a.time - b.time || a.order - b.order);
        expect([queue.size, queue.first]).toEqual([list.length, list[0]]);
      }
    }),
    { seed: 1 },
  );
});
