name: CI

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - uses: actions/cache@v5
        with:
          path: ~/.cache/goldgate-tests
          key: test-tools-${{ runner.os }}-${{ hashFiles('__tests__/**/*.js') }}
          restore-keys: test-tools-${{ runner.os }}-
      - name: Let the tests make namespaces of their own
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: .ci/run

  # The other tests install their tools in ways that only Linux is known to allow.
  systems:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: windows-latest
            tests: windows.slow
          - os: macos-latest
            tests: tools/builtin update/update formats/ review/ model/
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npx vitest run ${{ matrix.tests }}

  # The action, run on itself.
  self:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: read
      pull-requests: write
      checks: write
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: ./
        with:
          name: goldgate's tests
          run: npx vitest run --project quick --reporter=tap
      - uses: ./
        id: example
        with:
          name: Example suite
          runner: turnt
          tests: examples/calc/tests/*.calc
          fail-on: nothing
          comment: never
      - name: The example has one failure and one todo
        env:
          COUNTS: ${{ steps.example.outputs.failed }} ${{ steps.example.outputs.todo }}
        run: test "$COUNTS" = "1 1"
