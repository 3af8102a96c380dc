# Runs the tests on two systems, and writes one comment for both. A failure that they share is shown once.
# Make "gate" the required status check.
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
          shard: 1/1 # run every test and store the report, but leave the comment to the job "gate"

  gate:
    needs: test
    # GitHub counts a skipped job as passed, so this job must run even if the others failed or were cancelled.
    if: always()
    runs-on: ubuntu-latest
    permissions:
      actions: read # to download the other jobs' reports
      pull-requests: write # to write the comment
      checks: write # to show more than ten annotations
    steps:
      - uses: OWNER/goldgate@main
        with:
          artifacts: goldgate-*
      # goldgate cannot know of a job that died before it stored a report. This step catches that.
      - if: needs.test.result != 'success'
        run: exit 1
