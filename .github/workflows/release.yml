name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

concurrency: release

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The addon needs the glibc that it was built with, hence the oldest Ubuntu.
        include:
          - { target: linux-x64, runner: ubuntu-22.04 }
          - { target: linux-arm64, runner: ubuntu-22.04-arm }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: windows-x64, runner: windows-2022 }
          - { target: windows-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run build:libgit2
      - name: Build, and sign on macOS
        run: npm run package -- --target ${{ matrix.target }}
      - run: npm run smoke -- --target ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/packages/git-journal-${{ matrix.target }}-*.tgz
          if-no-files-found: error
          overwrite: true

  npm:
    needs: build
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npm test
      - uses: actions/download-artifact@v4
        with:
          pattern: "*-*"
          path: dist/packages
          merge-multiple: true
      - run: npm run package -- --base-only
      - uses: actions/upload-artifact@v4
        with:
          name: base
          path: dist/packages/git-journal-[0-9]*.tgz
          if-no-files-found: error
          overwrite: true
      - name: Publish the platform packages, then the base package
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#*:}:_authToken" "\${NPM_TOKEN}"
          npm run release:npm -- "$GITHUB_REF_NAME" --provenance
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}

  github:
    needs: npm
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          path: dist/packages
          merge-multiple: true
      - run: npm run release:github -- "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
