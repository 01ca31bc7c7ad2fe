/** A column's or a key's name without its case and separators, so that `User ID` is `userid`. */
export const normalized = (name: string): string =>
  name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const ID =
  /(?:^|[^a-z])(?:id|uuid|guid)$|^(?:user|session|visitor|client|customer|device|event|item|product|order|category|transaction)id$/i;

/** Whether a name such as `id`, `order_id` or `orderId` is that of an id. */
export const isIdName = (name: string): boolean => ID.test(name) || /[a-z]I[dD]$/.test(name);
