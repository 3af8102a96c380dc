# Splits the tests over four jobs, called shards, on each of two systems. The job "gate" merges their reports and
# writes one comment. Make "gate" the required status check.
name: Tests

on:
  pull_request:
  merge_group:

permissions: {}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm]
        shard: [1, 2, 3, 4]
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: OWNER/goldgate@main
        with:
          tests: test/**/*.t
          jobs: auto
          shard: ${{ matrix.shard }}/4

  gate:
    needs: test
    # GitHub counts a skipped job as passed, so this job must run even if the others failed or were cancelled.
    if: always()
    runs-on: ubuntu-latest
    permissions:
      actions: read # to download the shards' reports
      pull-requests: write # to write the comment
      checks: write # to show more than ten annotations
    steps:
      - uses: OWNER/goldgate@main
        with:
          artifacts: goldgate-*
      # goldgate notices a missing shard, but not a system on which every shard died. This step catches that.
      - if: needs.test.result != 'success'
        run: exit 1
