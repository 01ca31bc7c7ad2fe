// Says what `npm test` may install, before it installs anything.
console.error(`npm test installs what is missing:
  - npm packages, into node_modules and test/node_modules
  - Chromium, if none is found: Playwright's download, or else the system's package. That needs
    root, and uses sudo only with SYNODE_SUDO=1.
  - Synode's tarballs with their peers, into temporary projects that are then removed
For a run that needs only the root's npm packages, use npm run test:unit.
`);
