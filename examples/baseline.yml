# Fails only on the tests that a pull request broke, and allows those that already fail on main.
# Each push to main stores a report. A pull request is compared with that report, which is called its baseline.
name: Tests

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions: {}

jobs:
  test:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to download the baseline
      pull-requests: write # to write the comment
      checks: write # to show more than ten annotations
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/goldgate@main
        with:
          tests: test/**/*.t
          baseline: auto
          fail-on: new
          retries: 1
