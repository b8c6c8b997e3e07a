name: Release

on:
  push:
    branches: [main]
    tags: ["v[0-9]+.[0-9]+.[0-9]+*"]

permissions:
  contents: read

# A release by hand pushes a branch and a tag, and the run for neither may be dropped.
concurrency: release-${{ github.ref_type }}

defaults:
  run:
    shell: bash

jobs:
  # A tag that a workflow pushes starts no other run, so the jobs that build it follow in this one.
  tag:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
      pull-requests: write
    outputs:
      name: ${{ github.ref_type == 'tag' && github.ref_name || steps.journal.outputs.released == 'true' && steps.journal.outputs.tag || '' }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: ./
        id: journal
        if: github.ref_type == 'branch'
        with:
          command: release
          pr: true
          publish: true
          args: --draft # until it has its files

  build:
    needs: tag
    if: needs.tag.outputs.name != ''
    strategy:
      fail-fast: false
      matrix:
        # Linux builds in Debian 12, so that a newer runner does not raise the glibc that the addon needs.
        include:
          - { target: linux-x64, runner: ubuntu-24.04, container: "node:22-bookworm" }
          - { target: linux-arm64, runner: ubuntu-24.04-arm, container: "node:22-bookworm" }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: windows-x64, runner: windows-2022 }
          - { target: windows-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v7
        with:
          ref: ${{ needs.tag.outputs.name }}
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - name: Build and try the package with the libgit2 addon
        id: addon
        continue-on-error: true
        timeout-minutes: 70
        run: |
          npm run build:libgit2
          if [ "$RUNNER_OS" = Linux ]; then npm run check:glibc; fi
          npm run package -- --target "$TARGET"
          npm run smoke -- --target "$TARGET"
      # Only a machine without git needs the addon, so its failure must not hold back the release.
      - name: Build and try the package without the addon
        if: steps.addon.outcome != 'success'
        run: |
          npm run package -- --target "$TARGET" --without-addon
          npm run smoke -- --target "$TARGET"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist/packages/git-journal-${{ matrix.target }}-*.tgz
          if-no-files-found: error
          overwrite: true

  base:
    needs: tag
    if: needs.tag.outputs.name != ''
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          ref: ${{ needs.tag.outputs.name }}
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm test
      - run: npm run package -- --base-only
      - uses: actions/upload-artifact@v7
        with:
          name: base
          path: dist/packages/git-journal-[0-9]*.tgz
          if-no-files-found: error
          overwrite: true

  npm:
    needs: [tag, build, base]
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: read
      id-token: write # npm trusts this workflow's identity, so there is no token to keep
    steps:
      - uses: actions/checkout@v7
        with:
          ref: ${{ needs.tag.outputs.name }}
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24 # Node 22 comes with npm 10, which has no trusted publishing
          check-latest: true
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v8
        with:
          path: dist/packages
          merge-multiple: true
      - name: Publish the platform packages, then the base package
        run: npm run release:npm -- "$TAG"
        env:
          TAG: ${{ needs.tag.outputs.name }}

  github:
    needs: [tag, npm]
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          ref: ${{ needs.tag.outputs.name }}
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - run: npm run build
      - uses: actions/download-artifact@v8
        with:
          path: dist/packages
          merge-multiple: true
      - run: npm run release:github -- "$TAG"
        env:
          TAG: ${{ needs.tag.outputs.name }}
          GH_TOKEN: ${{ github.token }}
