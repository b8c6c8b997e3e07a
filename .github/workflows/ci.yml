name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          cache: npm
      - uses: actions/cache@v6
        with:
          path: ~/.cache/git-journal-build
          key: build-${{ hashFiles('scripts/toolchain/package-lock.json', 'scripts/lib/addon.ts', 'scripts/lib/toolchain.ts') }}
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
