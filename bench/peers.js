import { faker } from '@faker-js/faker/locale/en';
import { BaseGenerator } from '@tinybirdco/mockingbird';
import { Factory } from 'fishery';
import { DEVICES, NAMES, PAGES, sink, START } from './work.js';

const WAIT = { min: 1000, max: 10_000 };
const QUANTITY = { min: 1, max: 10 };
const PRICE = { min: 1, max: 500 };

const fakePayload = () => ({
  page: faker.helpers.arrayElement(PAGES),
  device: faker.helpers.arrayElement(DEVICES),
  quantity: faker.number.int(QUANTITY),
  price: faker.number.float(PRICE),
});

function eachEvent(users, make) {
  faker.seed(1);
  for (let user = 0; user < users; user++) {
    const userId = faker.string.uuid();
    const sessionId = faker.string.uuid();
    let time = START + user * 1000;
    for (const name of NAMES) {
      time += faker.number.int(WAIT);
      sink.write(make(name, userId, sessionId, new Date(time)));
    }
  }
}

export function fakerLoop(users) {
  eachEvent(users, (name, userId, sessionId, timestamp) => ({
    id: faker.string.uuid(),
    name,
    userId,
    sessionId,
    timestamp,
    payload: fakePayload(),
  }));
}

const factory = Factory.define(() => ({ id: faker.string.uuid(), payload: fakePayload() }));

export function fishery(users) {
  eachEvent(users, (name, userId, sessionId, timestamp) =>
    factory.build({ name, userId, sessionId, timestamp }),
  );
}

// Its own `generate` sleeps between batches, so rows are asked for directly. It has no users either.
const rowsOf = (schema) => new BaseGenerator({ schema });
const userRows = rowsOf({ userId: { type: 'string.uuid' }, sessionId: { type: 'string.uuid' } });
const eventRows = rowsOf({
  id: { type: 'string.uuid' },
  wait: { type: 'number.int', params: [WAIT] },
  page: { type: 'helpers.arrayElement', params: [PAGES] },
  device: { type: 'helpers.arrayElement', params: [DEVICES] },
  quantity: { type: 'number.int', params: [QUANTITY] },
  price: { type: 'number.float', params: [PRICE] },
});

export function mockingbird(users) {
  for (let user = 0; user < users; user++) {
    const { userId, sessionId } = userRows.generateRow();
    let time = START + user * 1000;
    for (const name of NAMES) {
      const { id, wait, page, device, quantity, price } = eventRows.generateRow();
      const payload = { page, device, quantity, price };
      sink.write({ id, name, userId, sessionId, timestamp: new Date((time += wait)), payload });
    }
  }
}
