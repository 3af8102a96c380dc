# Commits the new snapshots when someone with write permission ticks the checkbox in goldgate's comment, or
# comments "/goldgate accept". The job that tests takes "accept: offer". This file must be on the default branch.
name: Accept snapshots

on:
  issue_comment:
    types: [created, edited]

permissions: {}

jobs:
  accept:
    # The step checks for write permission. This only keeps a stranger's comment from starting a job.
    # GitHub may call a member whose membership is private a CONTRIBUTOR. They can still tick the box.
    if: >-
      github.event.issue.pull_request && github.event.sender.type != 'Bot' &&
      contains(github.event.comment.body, 'goldgate accept') &&
      (github.event.comment.user.type == 'Bot' ||
      contains(fromJSON('["OWNER", "MEMBER", "COLLABORATOR"]'), github.event.comment.author_association))
    runs-on: ubuntu-latest
    permissions:
      actions: read # the stored reports
      contents: write # the commit
      pull-requests: write # the answer
    steps:
      # A commit made with the default token does not start the tests by itself. For one that does, install an app
      # with the three permissions above, and use its token:
      # - uses: actions/create-github-app-token@v2
      #   id: app
      #   with:
      #     app-id: ${{ vars.SNAPSHOT_APP_ID }}
      #     private-key: ${{ secrets.SNAPSHOT_APP_KEY }}
      - uses: OWNER/goldgate@main # this job can write, so put a commit's full SHA in place of main
        with:
          accept: commit
          # token: ${{ steps.app.outputs.token }}
