import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { root, workspaces } from '../../scripts/workspaces.js';

export interface Fence {
  /** The words after the backticks, such as `['ts', 'compile-only']`. */
  info: string[];
  /** The line of the opening backticks, from 1. */
  line: number;
  code: string;
}

export interface Page {
  /** Relative to the repository. */
  path: string;
  fences: Fence[];
  links: string[];
  /** The `#fragment` of each heading. */
  anchors: string[];
}

const markdown = new MarkdownIt({ html: true });

export function parsePage(path: string, text: string): Page {
  const blocks = markdown.parse(text, {});
  const slugger = new GithubSlugger();
  return {
    path,
    fences: blocks
      .filter(({ type }) => type === 'fence')
      .map(({ info, map, content }) => ({
        info: info.trim().split(/\s+/),
        line: map![0] + 1,
        code: content,
      })),
    links: blocks
      .flatMap((block) => block.children ?? [block])
      .flatMap((token) =>
        token.type.startsWith('html_')
          ? [...token.content.matchAll(/\b(?:href|src|srcset)="([^"]+)"/g)].map(([, url]) => url!)
          : (token.attrGet('href') ?? token.attrGet('src') ?? []),
      )
      .map(String),
    anchors: blocks
      .filter((_, index) => blocks[index - 1]?.type === 'heading_open')
      .map(({ children }) => slugger.slug(children!.map(({ content }) => content).join(''))),
  };
}

/** The READMEs, the contributor guide and the manual. */
export function readPages(): Page[] {
  const manual = join(root, 'docs');
  return [
    ...[root, ...workspaces.map(({ folder }) => folder)].map((folder) => join(folder, 'README.md')),
    join(root, 'CONTRIBUTING.md'),
    ...readdirSync(manual).map((name) => join(manual, name)),
  ]
    .filter((file) => file.endsWith('.md') && existsSync(file))
    .map((file) => parsePage(relative(root, file), readFileSync(file, 'utf8')));
}
