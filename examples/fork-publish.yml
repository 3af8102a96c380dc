# Publishes the report of fork-tests.yml. It has write access, so it must never check out or run the pull request.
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
      actions: read # the stored report
      contents: read # which jobs owe a report
      pull-requests: write # the comment
      checks: write # the annotations
    steps:
      - uses: OWNER/goldgate@main
        with:
          artifacts: goldgate-*
          check-name: Tests report
