// A measured figure with its floor, and its aim if it has one.
export const atLeast = (figure, value, must, aim) => ({
  figure,
  value,
  must,
  aim,
  meets: (it) => value >= it,
});
export const atMost = (figure, value, must, aim) => ({
  figure,
  value,
  must,
  aim,
  meets: (it) => value <= it,
});
