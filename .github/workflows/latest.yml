# goldgate hooks parts of test tools that are not public. This finds a release that moves them before users do.
name: Latest tools

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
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
      - run: npx vitest run --project slow tools/releases
        env:
          GOLDGATE_TEST_LATEST: "1"
