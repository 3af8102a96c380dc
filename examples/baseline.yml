# Fails only on what the pull request broke. Pushes to main store the reports that it is compared with.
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
      actions: read # the baseline
      pull-requests: write # the comment
      checks: write # annotations past the first ten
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
