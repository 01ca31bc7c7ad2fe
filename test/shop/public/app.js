import { askForConsent } from './consent.js';
import { track } from './track.js';
import * as views from './views.js';

const SOURCES = ['search', 'social', 'email'];
const REFUSED_CARDS = {
  '0002': 'declined',
  '0069': 'expired_card',
  9995: 'insufficient_funds',
};

const main = document.querySelector('main');
const cart = new Map();
const products = await fetch('/api/products')
  .then((response) => (response.ok ? response.json() : undefined))
  .catch(() => undefined);

const lines = () => [...cart.values()];
const total = () => lines().reduce((sum, line) => sum + line.product.price * line.quantity, 0);
const itemCount = () => lines().reduce((sum, line) => sum + line.quantity, 0);
const productWith = (id) => products.find((product) => product.id === id);

/** Each page, by the first part of the URL's fragment. It gets the second part. */
const pages = {
  '': () => views.home(products),
  category(category) {
    track('category_view', { category });
    const found = products.filter((product) => product.category === category);
    return views.listing(category, found);
  },
  search(query) {
    const found = products.filter(({ name }) => name.toLowerCase().includes(query.toLowerCase()));
    track('search', { query, results: found.length });
    return views.listing(`Results for “${query}”`, found);
  },
  product(productId) {
    const product = productWith(productId);
    if (!product) return views.notice('We do not sell that');
    const { name, category, price } = product;
    track('product_view', { productId, name, category, price });
    return views.details(product);
  },
  cart: () => (cart.size > 0 ? views.cart(lines(), total()) : views.notice('Your cart is empty')),
  checkout() {
    if (cart.size === 0) return views.notice('Your cart is empty');
    track('begin_checkout', { total: total(), itemCount: itemCount() });
    return views.checkout(lines(), total());
  },
  thanks: (orderId) => views.notice('Thank you for your order', `Your order number is ${orderId}.`),
};

/** What each form does, by its name. */
const forms = {
  search({ query }) {
    location.hash = `#/search/${encodeURIComponent(query)}`;
  },
  add({ productId, amount }) {
    const [product, quantity] = [productWith(productId), Number(amount)];
    cart.set(productId, { product, quantity: quantity + (cart.get(productId)?.quantity ?? 0) });
    track('add_to_cart', { productId, price: product.price, quantity });
    update('Added to your cart.');
  },
  async pay({ card }) {
    const reason = REFUSED_CARDS[card.slice(-4)];
    if (reason) {
      track('payment_failed', { reason });
      return update(`The payment failed: ${reason.replace('_', ' ')}.`);
    }
    const items = lines().map(({ product, quantity }) => ({
      productId: product.id,
      price: product.price,
      quantity,
    }));
    const order = { total: total(), currency: 'USD', items };
    const response = await fetch('/api/orders', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(order),
    });
    if (!response.ok) return update('We could not take your order.');
    const orderId = String((await response.json()).id);
    track('purchase', { orderId, ...order });
    cart.clear();
    update('');
    location.hash = `#/thanks/${orderId}`;
  },
};

function update(status) {
  document.querySelector('#count').textContent = itemCount();
  main.querySelector('[role=status]').textContent = status;
}

function show() {
  const [, page = '', argument = ''] = location.hash.split('/').map(decodeURIComponent);
  main.innerHTML = Object.hasOwn(pages, page) ? pages[page](argument) : views.notice('Not found');
  scrollTo(0, 0);
}

function trackPageView() {
  const source = new URLSearchParams(location.search).get('utm_source');
  track('page_view', {
    url: location.href,
    title: document.title,
    source: SOURCES.includes(source) ? source : 'direct',
    device: innerWidth < 600 ? 'mobile' : innerWidth < 1000 ? 'tablet' : 'desktop',
  });
}

function open() {
  // Only a visitor from the EU is asked first.
  if (document.cookie.includes('region=eu')) askForConsent(trackPageView);
  else trackPageView();
  document.querySelector('nav').innerHTML = views.categories(products);
  addEventListener('hashchange', show);
  addEventListener('submit', (event) => {
    event.preventDefault();
    forms[event.target.name](Object.fromEntries(new FormData(event.target)));
  });
  show();
}

if (products) open();
else main.innerHTML = views.notice('The catalogue is unavailable', 'Please try again later.');
