# Commits the tests' new output as their expected output, and records approvals. It acts when someone with write
# permission ticks a box in goldgate's comment, or comments "/goldgate accept".
# Put this file on your default branch, and add "accept: offer" to the goldgate step that runs your tests.
name: Accept snapshots

on:
  issue_comment:
    types: [created, edited]

permissions: {}

jobs:
  accept:
    # goldgate itself checks for write permission. This condition only keeps a stranger's comment from starting a job.
    # It may also ignore the command of a member whose membership is private. They can still tick the box.
    # "OWNER" here is GitHub's own word, so leave it as it is.
    if: >-
      github.event.issue.pull_request && github.event.sender.type != 'Bot' &&
      contains(github.event.comment.body, 'goldgate accept') &&
      (github.event.comment.user.type == 'Bot' ||
      contains(fromJSON('["OWNER", "MEMBER", "COLLABORATOR"]'), github.event.comment.author_association))
    runs-on: ubuntu-latest
    permissions:
      actions: read # to download the stored reports
      contents: write # to make the commit
      pull-requests: write # to reply on the pull request
      statuses: write # only for the approval input
    steps:
      # A commit made with the default token does not start the tests by itself. To have them start, install a GitHub
      # App with the permissions above. Then uncomment this step, and the "token" line below.
      # - uses: actions/create-github-app-token@v2
      #   id: app
      #   with:
      #     app-id: ${{ vars.SNAPSHOT_APP_ID }}
      #     private-key: ${{ secrets.SNAPSHOT_APP_KEY }}
      - uses: OWNER/goldgate@main # this job can push, so replace main with a full commit SHA
        with:
          accept: commit
          # token: ${{ steps.app.outputs.token }}
