# Tests a pull request with no write access, and stores the report. fork-publish.yml then writes the comment.
# Make "test" the required status check.
name: Tests

on: [pull_request, merge_group]

permissions: {}

jobs:
  test:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/goldgate@main
        with:
          tests: test/**/*.t
          comment: never
          check: never
