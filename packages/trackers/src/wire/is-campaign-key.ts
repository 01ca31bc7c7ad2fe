const CLICK_IDS = new Set([
  ...['gclid', 'gclsrc', 'gad_source', 'dclid', 'gbraid', 'wbraid', 'fbclid', 'igshid', 'msclkid'],
  ...['twclid', 'ttclid', 'li_fat_id', 'rdt_cid', 'ko_click_id', 'mc_cid', 'epik', 'qclid'],
  ...['sccid', 'oppref', 'bfcid', 'irclid', '_kx'],
]);

/** Whether browser SDKs copy a query parameter of this name from the landing page into events. */
export function isCampaignKey(key: string): boolean {
  return key.startsWith('utm_') || CLICK_IDS.has(key);
}
