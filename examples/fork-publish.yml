# Comments on a pull request with the report that fork-tests.yml stored. Put this file on your default branch.
# This workflow has write access, so never make it check out or run the pull request's code.
name: Test report

on:
  workflow_run:
    workflows: [Tests]
    types: [completed]

permissions: {}

jobs:
  publish:
    if: contains(fromJSON('["success", "failure", "timed_out"]'), github.event.workflow_run.conclusion)
    runs-on: ubuntu-latest
    permissions:
      actions: read # to download the stored report
      contents: read # to read fork-tests.yml, and see which jobs should have stored a report
      pull-requests: write # to write the comment
      checks: write # to show the annotations
      # statuses: write # for the approval input
    steps:
      - uses: OWNER/goldgate@main
        with:
          artifacts: goldgate-*
          check-name: Tests report
