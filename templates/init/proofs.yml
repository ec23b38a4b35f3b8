# On every push, says which theorems hold in Coq and in Isabelle.
name: Proofs

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  prove:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        target: [coq, isabelle]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22

      # The archive is the impgen that made this project. To move to a newer one, delete the
      # archive and run that version's `impgen init`.
      - name: Install impgen
        run: npm install --global --ignore-scripts ./.github/impgen.tgz

      - name: Check that the committed theories are current
        if: hashFiles(format('{0}-out/**', matrix.target)) != ''
        run: impgen generate --diff --target ${{ matrix.target }}

      # With the results of an earlier run, only what has changed is checked again.
      - id: cache
        uses: actions/cache/restore@v5
        with:
          path: .impgen/cache
          key: impgen-${{ matrix.target }}-${{ github.sha }}
          restore-keys: impgen-${{ matrix.target }}-

      # Add --allow-open to accept skeletons that are not yet filled.
      - name: Check the proofs
        run: impgen check --target ${{ matrix.target }} --runner docker

      # The cache is saved even if a claim is open or false, which actions/cache alone would not do.
      - if: always() && steps.cache.outcome == 'success' && steps.cache.outputs.cache-hit != 'true'
        uses: actions/cache/save@v5
        with:
          path: .impgen/cache
          key: ${{ steps.cache.outputs.cache-primary-key }}
