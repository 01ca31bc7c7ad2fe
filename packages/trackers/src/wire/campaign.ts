const CLICK_IDS = new Set([
  ...['gclid', 'gclsrc', 'gad_source', 'dclid', 'gbraid', 'wbraid', 'fbclid', 'igshid', 'msclkid'],
  ...['twclid', 'ttclid', 'li_fat_id', 'rdt_cid', 'ko_click_id', 'mc_cid', 'epik', 'qclid'],
  ...['sccid', 'oppref', 'bfcid', 'irclid', '_kx'],
]);

/** Whether browser SDKs copy a query parameter of this name from the landing page into events. */
export function isCampaignKey(key: string): boolean {
  return key.startsWith('utm_') || CLICK_IDS.has(key);
}

/** The campaign parameters of a URL, by lower-case name. Unknown, if `url` is not a URL. */
export function campaignOf(url: unknown): Map<string, string> | undefined {
  if (typeof url !== 'string' || !URL.canParse(url)) return undefined;
  const { search, hash } = new URL(url);
  // Some SDKs also read a query that follows the fragment of a hash router.
  const query = new URLSearchParams(`${search}&${hash.replace(/^[^?]*\??/, '')}`);
  const pairs = [...query].map(([key, value]) => [key.toLowerCase(), value] as const);
  return new Map(pairs.filter(([key, value]) => isCampaignKey(key) && value !== '').reverse());
}

/** Whether `value` is what `campaign` has for `key`. SDKs differ in how far they decode it. */
export function isInCampaign(
  campaign: Map<string, string> | undefined,
  key: string,
  value: unknown,
): boolean {
  const inUrl = campaign?.get(key);
  return inUrl !== undefined && typeof value === 'string' && plain(inUrl) === plain(value);
}

function plain(text: string): string {
  return new URLSearchParams(`text=${text.replaceAll('&', '%26')}`).get('text') ?? text;
}
