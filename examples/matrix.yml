# One comment for all legs. A failure that they share is shown once. Make "gate" the required status check.
name: Tests

on: [pull_request, merge_group]

permissions: {}

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm]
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
          shard: 1/1 # run every test, and leave the reporting to the gate

  gate:
    needs: test
    # GitHub counts a skipped job as passed, so this one has to run whatever became of the others.
    if: always()
    runs-on: ubuntu-latest
    permissions:
      actions: read # the legs' reports
      pull-requests: write # the comment
      checks: write # annotations past the first ten
    steps:
      - uses: OWNER/goldgate@main
        with:
          artifacts: goldgate-*
      # A leg that stored nothing leaves no trace in the reports.
      - if: needs.test.result != 'success'
        run: exit 1
