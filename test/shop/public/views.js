/** A template tag that escapes every value but markup that it made itself. */
function html(strings, ...values) {
  const escape = (value) =>
    value?.isMarkup ? value : String(value).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
  const text = String.raw({ raw: strings }, ...values.map((v) => [v].flat().map(escape).join('')));
  return { isMarkup: true, toString: () => text };
}

const link = (page, argument) => `#/${page}/${encodeURIComponent(argument)}`;
const money = (amount) => amount.toLocaleString('en-US', { style: 'currency', currency: 'USD' });
const hash = (text) => [...String(text)].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 997, 7);

/** Stands in for a photograph: a shape and a colour that follow from the name. */
const picture = ({ name }) =>
  html`<div class="picture shape-${hash(name) % 4}" style="--hue: ${hash(name) % 360}"></div>`;

const card = (product) =>
  html`<a class="card" href="${link('product', product.id)}" data-testid="${product.id}">
    ${picture(product)}
    <h3>${product.name}</h3>
    <p><b>${money(product.price)}</b> <span>${product.category}</span></p>
  </a>`;

const grid = (products) => html`<div class="grid">${products.map(card)}</div>`;

const summary = (lines, total) =>
  html`<table>
    ${lines.map(
      ({ product, quantity }) =>
        html`<tr>
          <td>${picture(product)}</td>
          <td>${product.name} <span>× ${quantity}</span></td>
          <td>${money(product.price * quantity)}</td>
        </tr>`,
    )}
    <tr>
      <th colspan="2">Total</th>
      <th>${money(total)}</th>
    </tr>
  </table>`;

export const categories = (products) =>
  html`${[...new Set(products.map(({ category }) => category).filter(Boolean))].map(
    (category) => html`<a href="${link('category', category)}">${category}</a>`,
  )}`;

export const home = (products) =>
  html`<section class="hero">
      <h1>Good things, made to last</h1>
      <p>${products.length} everyday favourites, with free delivery and returns.</p>
    </section>
    ${grid(products)}`;

export const listing = (title, products) =>
  html`<h1 class="title">${title}</h1>
    ${products.length > 0 ? grid(products) : html`<p>Nothing matches.</p>`}`;

export const details = (product) =>
  html`<article class="details">
    ${picture(product)}
    <form name="add">
      <span class="title">${product.category}</span>
      <h1>${product.name}</h1>
      <p class="price">${money(product.price)}</p>
      <input type="hidden" name="productId" value="${product.id}" />
      <label>Quantity <input type="number" name="amount" value="1" min="1" required /></label>
      <button>Add to cart</button>
      <p role="status"></p>
    </form>
  </article>`;

export const cart = (lines, total) =>
  html`<section class="panel">
    <h1>Your cart</h1>
    ${summary(lines, total)}
    <a class="button" href="#/checkout">Check out</a>
  </section>`;

export const checkout = (lines, total) =>
  html`<form class="panel" name="pay">
    <h1>Checkout</h1>
    ${summary(lines, total)}
    <label>Card number <input name="card" value="4242 4242 4242 4242" required /></label>
    <button>Pay ${money(total)}</button>
    <p role="status"></p>
  </form>`;

export const notice = (title, text = '') =>
  html`<section class="panel">
    <h1>${title}</h1>
    <p>${text}</p>
    <a class="button" href="#/">Keep shopping</a>
  </section>`;
