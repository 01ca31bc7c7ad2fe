// An app's own tracking, with no event ids, over each of the browser's ways to send.
window.startSdk = async ({ vendor, mode }) => {
  const url = `${vendor}/collect`;
  const type = 'application/json';
  const send = {
    beacon: (body) => navigator.sendBeacon(url, body),
    blob: (body) => navigator.sendBeacon(url, new Blob([body], { type })),
    fetch: (body) => fetch(url, { method: 'POST', body }),
    keepalive: (body) =>
      fetch(url, { method: 'POST', body, headers: { 'content-type': type }, keepalive: true }),
    dataLayer(body) {
      const { name, payload } = JSON.parse(body);
      (window.dataLayer ??= []).push({ event: name, ...payload });
    },
  }[mode];
  return { track: (name, payload) => void send(JSON.stringify({ name, payload })) };
};
