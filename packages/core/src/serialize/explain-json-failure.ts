import { messageOf } from '../errors/message-of.ts';

/** Which field made `JSON.stringify` throw, and what to do about it. */
export function explainJsonFailure(root: unknown): string {
  const ancestors: { value: unknown; path: string }[] = [];

  function visit(this: unknown, key: string, value: unknown): unknown {
    while (ancestors.length > 0 && ancestors.at(-1)?.value !== this) ancestors.pop();
    const parent = ancestors.at(-1)?.path;
    const path = Array.isArray(this)
      ? `${parent ?? ''}[${key}]`
      : parent
        ? `${parent}.${key}`
        : key;
    if (typeof value === 'bigint') {
      throw new Error(`${path} is a BigInt (${value}n). Convert it with String() or Number().`);
    }
    if (typeof value === 'object' && value !== null) {
      const first = ancestors.find((ancestor) => ancestor.value === value);
      if (first) {
        throw new Error(`${path} refers back to ${first.path || 'the event'}. Remove the cycle.`);
      }
      ancestors.push({ value, path });
    }
    return value;
  }

  try {
    JSON.stringify(root, visit);
    return 'a getter or toJSON method threw.';
  } catch (error) {
    return messageOf(error);
  }
}
