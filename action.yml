# Generated from src/settings/options.ts by npm run bundle.
name: goldgate
description: Run snapshot tests in CI and put each test's diff on the pull request
branding:
  icon: check-square
  color: yellow
inputs:
  runner:
    description: >-
      auto picks the tool by what the project has: runt.toml, turnt.toml, Cargo.toml, a test script in
      package.json, Vitest in package.json, Jest in package.json, AVA in package.json, Mocha in package.json,
      Bun's lock file, Playwright Test in package.json, pytest's configuration, pytest among the dependencies,
      test_*.py here or in tests/, go.mod. script runs package.json's test script. builtin runs a Turnt or
      Runt suite. none runs no tests, and only reviews changes. One of: auto, builtin, turnt, cargo, nextest,
      script, vitest, jest, ava, mocha, bun, playwright, node, pytest, go, none.
    default: auto
  tests:
    description: >-
      Globs of snapshot tests, which are files or directories; ! excludes. For cargo and nextest, name
      filters. For the other runners, test files or packages. One item per line.
  args:
    description: Further arguments for the runner, split as a shell splits words.
  envs:
    description: Turnt environments, or Runt suites; ! excludes. Unset, the default ones run. One item per line.
  runner-version:
    description: The version to install. Unset, a runner on PATH is used, or else the pinned version is installed.
  run:
    description: >-
      A shell command in place of a runner. Results come from the test tools in it and from its output, unless
      results or format is set.
  results:
    description: Globs of result files. Without run or an explicit runner, nothing is executed. One item per line.
  update:
    description: >-
      A shell command that rewrites snapshots. After failures it is run to get exact diffs, and then the tests
      are run against those: in a copy of the checkout, or in a CI job's own, which is put back. auto is the
      runner's own, if it has one. none runs neither.
    default: auto
  changes:
    description: >-
      Globs of snapshot files whose committed changes the pull request is to show; ! excludes. auto stands for
      those of the tests that ran, the usual names, inline snapshots, and a Go module's testdata/. none shows
      none. One item per line.
    default: auto
  explain:
    description: >-
      Seconds to spend on finding the edit that caused each change, by running example tests with some of the
      branch's hunks undone. Under goldgate explain it is 300.
    default: '0'
  format:
    description: >-
      auto goes by the content. One of: auto, tap, libtest, junit, trx, nunit, xunit, ctrf, jest, playwright,
      go, dart, mocha, rspec, lit, mutants, necessist, goldgate.
    default: auto
  same-name:
    description: >-
      What cases of one name and suite in one result file are: separate tests, or attempts of one, as
      gotestsum, Gradle and xcodebuild write them. One of: separate, retries.
    default: separate
  working-directory:
    description: Globs and commands start here. Reported paths are always relative to the repository.
    default: .
  jobs:
    description: 'How many tests run at once: a number or auto. Unset: the runner''s default, 1 for snapshot tests.'
  timeout:
    description: 'Seconds: for each test under builtin, else for the runner. Everything that it started is killed.'
    default: none
  keep-env:
    description: >-
      Names of variables that the tests get although they would be removed. Their values are still redacted.
      One item per line.
  retries:
    description: Reruns of a failed test. One that then passes is flaky.
    default: '0'
  shard:
    description: Runs part i of n, counted from 1. With run or results, it only records which part this is.
  baseline:
    description: >-
      A results.json to compare with. In the action and on GitLab, auto takes the one stored for the base
      branch.
    default: none
  slower-by:
    description: 'How many percent slower than the baseline a bench may be. Unset: its measured noise.'
  coverage:
    description: >-
      Globs of coverage files: LCOV, Cobertura, Clover, JaCoCo or Go's profile. A ! pattern also names source
      files that need not be measured. One item per line.
  min-coverage:
    description: How many percent of the changed lines must have run.
  fail-on:
    description: >-
      What turns the gate red. Problems always do, and so do failed tests unless new narrows them to the new
      ones. With nothing, it always passes. Any of: failed, new, flaky, todo-passed, slower, nothing.
    default: failed
  allow-empty:
    description: Whether a run may pass that has no tests or skips them all, or that has an empty Runt suite.
    default: 'false'
  name:
    description: The report's title. With the workflow and job, it keys the comment.
    default: Tests
  output-dir:
    description: >-
      Gets results.json, summary.md, report.html, and accept.patch when there is one. The action defaults to a
      folder under RUNNER_TEMP; the CLI writes nothing unless it is set.
  export:
    description: 'Further files for output-dir. codequality is for GitLab. Any of: junit, ctrf, tap, codequality.'
  token:
    description: >-
      Used for the comment, the check run and other runs' artifacts. It is removed from the tests'
      environment. Action only.
    default: ${{ github.token }}
  comment:
    description: >-
      When to comment on the pull or merge request. failure posts on failure, and updates the comment once
      fixed. The CLI's default is never, and its token is GOLDGATE_TOKEN. One of: always, failure, never.
    default: always
  pull-request:
    description: 'The number of the pull or merge request to comment on. Unset: the event''s.'
  note:
    description: Your own Markdown, placed under the verdict.
  summary:
    description: >-
      What the job summary has. all also lists the passing tests, by suite. none writes no summary. One of:
      failures, all, none. Action only.
    default: failures
  check:
    description: >-
      When to create a check run. auto does when there are more annotations than the log can carry, and under
      workflow_run. One of: auto, always, never. Action only.
    default: auto
  check-name:
    description: >-
      Always create one check run, of exactly this name. It is red while any job that gives this name is.
      Action only.
  annotations:
    description: Whether to annotate files, in the log and in the check run. Action only.
    default: 'true'
  accept:
    description: >-
      offer gives the comment a box for each change that can be accepted. commit, in a workflow on
      issue_comment, commits the ticked ones and records approvals. One of: offer, commit. Action only.
  approval:
    description: >-
      Which committed changes wait for a person. A commit status is pending until they are approved. One of:
      none, flagged, all. Action only.
    default: none
  suggest:
    description: Review suggestions that accept a snapshot, where the pull request touches it. Action only.
    default: 'false'
  upload:
    description: >-
      Store the files of output-dir as an artifact. true also stores report.html unzipped when it has
      something to look at. zip never does. One of: true, zip, false. Action only.
    default: 'true'
  retention-days:
    description: 'How long the artifacts are kept. Unset: the repository''s default. Action only.'
  artifacts:
    description: >-
      Names of stored reports to merge and publish, such as goldgate-*, from this run or the one that
      triggered workflow_run. One item per line. Action only.
  matrix:
    description: >-
      Tells the jobs of a matrix apart, so that one cannot overwrite another's comment or artifact. Leave it
      as it is. Action only.
    default: ${{ toJSON(matrix) }}
outputs:
  conclusion:
    description: success or failure.
  total:
    description: The number of tests.
  passed:
    description: Tests that passed, flaky ones and passing todo tests included.
  failed:
    description: Tests that failed.
  skipped:
    description: Tests that were skipped.
  todo:
    description: Tests that failed and are allowed to.
  flaky:
    description: Tests that passed on a retry.
  new-failures:
    description: Failed tests that did not fail in the baseline. Without one, all of them.
  coverage:
    description: The percentage of the changed lines that ran. Empty when none can be measured.
  results-file:
    description: The path of results.json.
  summary-file:
    description: The path of summary.md.
  patch-file:
    description: The path of accept.patch. Empty when there is nothing to accept.
  report-url:
    description: >-
      The address at which report.html opens in the browser, or else that of the zip that holds it. Empty when
      nothing was uploaded.
  comment-url:
    description: The address of the comment. Empty when there is none.
runs:
  using: node24
  main: dist/index.js
