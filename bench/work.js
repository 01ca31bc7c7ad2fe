// The work that every case does: five events a user, UUID ids, four random payload fields.
export const NAMES = ['page_view', 'search', 'product_view', 'add_to_cart', 'purchase'];
export const PAGES = ['/', '/search', '/product', '/cart', '/checkout'];
export const DEVICES = ['desktop', 'mobile', 'tablet'];
export const START = Date.UTC(2026, 0, 1);

/** Does nothing with an event but hold it, so that no compiler can leave it unmade. */
export const sink = {
  count: 0,
  last: undefined,
  write(event) {
    this.count++;
    this.last = event;
  },
};
