import { allowTracking } from './track.js';

const banner = document.querySelector('#consent');
const withdraw = document.querySelector('#withdraw');

function gtag() {
  // Not an array of rest parameters, which Google's script ignores.
  (window.dataLayer ??= []).push(arguments);
}

/** Tracks nothing until the visitor accepts, now or on an earlier visit. Then calls `onGranted`. */
export function askForConsent(onGranted) {
  function apply(choice) {
    localStorage.setItem('consent', choice);
    gtag('consent', 'update', { analytics_storage: choice });
    allowTracking(choice === 'granted');
    banner.hidden = true;
    withdraw.hidden = choice !== 'granted';
    if (choice === 'granted') onGranted();
  }

  gtag('consent', 'default', { analytics_storage: 'denied', ad_storage: 'denied' });
  allowTracking(false);
  banner.hidden = false;
  document.querySelector('#accept').onclick = () => apply('granted');
  document.querySelector('#refuse').onclick = () => apply('denied');
  withdraw.onclick = () => apply('denied');

  const earlier = localStorage.getItem('consent');
  if (earlier) apply(earlier);
}
