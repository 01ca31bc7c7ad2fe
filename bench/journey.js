import { defineJourney } from '@synode/core';
import { DEVICES, NAMES, PAGES } from './work.js';

const payload = ({ random }) => ({
  page: random.pick(PAGES),
  device: random.pick(DEVICES),
  quantity: random.int(1, 10),
  price: random.float(1, 500),
});

export const journey = defineJourney({
  id: 'bench',
  steps: NAMES.map((event) => ({ event, payload })),
});
