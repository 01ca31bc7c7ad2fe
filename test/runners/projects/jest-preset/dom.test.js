/** @jest-environment jsdom */

test('a listener is still removed by its signal', () => {
  const controller = new AbortController();
  const listener = jest.fn();
  document.body.addEventListener('click', listener, { signal: controller.signal });
  document.body.click();
  controller.abort();
  document.body.addEventListener('click', listener, { signal: controller.signal });
  document.body.click();
  expect(listener).toHaveBeenCalledTimes(1);
});

test('other listeners are as they were', () => {
  const listener = jest.fn();
  addEventListener('ping', listener, null);
  window.addEventListener('ping', () => listener(), { once: true });
  dispatchEvent(new Event('ping'));
  dispatchEvent(new Event('ping'));
  expect(listener).toHaveBeenCalledTimes(3);
});

test('FormData still reads a form', () => {
  document.body.innerHTML = '<form><input name="q" value="boots"></form>';
  expect(new FormData(document.forms[0]).get('q')).toBe('boots');
});
