import { learn } from '@synode/learn';

const logOf = (length) =>
  Array.from({ length }, (_, index) => ({ name: 'view', userId: index >> 3, timestamp: index }));

learn(logOf(100_000));
console.log('learned');
try {
  learn(logOf(600_000));
} catch (error) {
  console.log(error.message);
}
