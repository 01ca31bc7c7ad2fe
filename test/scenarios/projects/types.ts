import { buildDataset, collect, type EventOf } from '@synode/core';
import { billing, media, saas, shop, type Product, type ShopEvent } from '@synode/fixtures';
import { renderReport } from '@synode/testing';
import { expectTypeOf } from 'vitest';

const events = collect(shop.journeys);
expectTypeOf(events).toEqualTypeOf<ShopEvent[]>();
for (const { name, payload } of events) {
  if (name === 'purchase') expectTypeOf(payload.items[0]!.price).toBeNumber();
}
for (const { name, payload } of collect(saas.journeys)) {
  if (name === 'subscription_cancel') expectTypeOf(payload.mrr).toBeNumber();
}
for (const { name, payload } of collect(media.journeys)) {
  if (name === 'seek') expectTypeOf(payload.from).toBeNumber();
  if (name === 'video_complete') expectTypeOf(payload.position).toBeNumber();
}
for (const { name, payload } of collect(billing.journeys, { traits: { signIn: 'sso' } })) {
  if (name === 'invoice_paid') expectTypeOf(payload.amount).toBeNumber();
}
// @ts-expect-error -- A shopper has no such device.
collect(shop.journeys, { traits: { device: 'watch' } });

expectTypeOf<EventOf<typeof shop.journeys.search>['name']>().toEqualTypeOf<
  'page_view' | 'search' | 'product_view'
>();
expectTypeOf(buildDataset(shop.datasets.products, { seed: 1 }).rows[0]!).toExtend<Product>();
collect(saas.journeys, { persona: saas.persona, datasets: saas.datasets });

// @ts-expect-error -- The shop has no such journey.
collect(shop.journeys.churn);

renderReport(events, { journeys: shop.journeys, eventSchema: shop.schemas });
renderReport([{ name: 'captured', userId: 'u', payload: {} }, { name: 'bare' }]);
// @ts-expect-error -- A number is no schema.
renderReport(events, { eventSchema: 42 });
