name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: Tests on Node ${{ matrix.node }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container: node:${{ matrix.node }}-bookworm
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/run

  stale:
    name: The committed output is current
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: make stale

  prove:
    name: Proofs in ${{ matrix.image }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: coq, image: 'coqorg/coq:8.16.1' }
          - { target: coq, image: 'coqorg/coq:8.20.1' }
          - { target: coq, image: 'rocq/rocq-prover:9.2.0' }
          - { target: isabelle, image: 'makarius/isabelle:Isabelle2025' }
          - { target: isabelle, image: 'makarius/isabelle:Isabelle2025-2' }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: make build
      - run: >-
          node dist/cli.js check examples
          --target ${{ matrix.target }} --runner docker --image ${{ matrix.image }}
