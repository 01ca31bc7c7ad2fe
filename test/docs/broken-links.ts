import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/workspaces.js';
import type { Page } from './page.ts';

/** The relative links of `page` that lead to no file, or to no heading in one of `pages`. */
export function brokenLinks(page: Page, pages: readonly Page[]): string[] {
  return page.links.filter((link) => {
    if (/^[a-z]+:/i.test(link)) return false;
    const [file, anchor] = link.split('#').map(decodeURIComponent);
    const path = file ? join(dirname(page.path), file) : page.path;
    const target = pages.find((other) => other.path === path);
    if (!target) return !existsSync(join(root, path));
    return anchor !== undefined && !target.anchors.includes(anchor);
  });
}
