#!/usr/bin/env bash
# Runs the small suites in __tests__/fixtures/projects with the real tools, and keeps what they write in
# __tests__/fixtures/recorded. Usage: scripts/record-fixtures.sh [PROJECT...]
# The suites fail on purpose, so no exit code is checked here; the tests check the recordings.
set -u
fixtures=$(cd "$(dirname "$0")/../__tests__/fixtures" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export RUST_BACKTRACE=0 CI=true

# Keeps standard input as a recording, without the paths and names of this machine.
keep() {
  mkdir -p "$(dirname "$fixtures/recorded/$1")"
  sed -E -e "s#$work#/ci#g" -e "s#$HOME#/ci/home#g" -e 's#registry/src/[^/]+#registry/src/index#g' \
    -e 's#hostname="[^"]*"#hostname="ci"#g' -e '/<property name="[a-z]+[.A-Za-z]*" value=/d' >"$fixtures/recorded/$1"
}

# Needs cargo-nextest.
record_rust-workspace() {
  cargo test --no-run 2>/dev/null
  run() { cargo test --no-fail-fast "$@" 2>&1; }
  run | keep cargo/pretty.txt
  run -p lexer -q | keep cargo/terse.txt
  run -p lexer --color always -- --color always | keep cargo/colour.txt
  run -p lexer -- --show-output | keep cargo/show-output.txt
  run -p lexer --lib -- --nocapture --test-threads 1 | keep cargo/nocapture-serial.txt
  run -p lexer --lib -- --nocapture --test-threads 4 | keep cargo/nocapture.txt
  RUST_BACKTRACE=1 run -p lexer | keep cargo/backtrace.txt
  RUSTC_BOOTSTRAP=1 run -p lexer -- -Zunstable-options --format json --shuffle-seed 9007199254740993 | keep cargo/json.txt
  printf '[profile.default.junit]\npath = "%s/junit.xml"\n' "$PWD" >nextest.toml
  cargo nextest run --no-fail-fast --config-file nextest.toml 2>/dev/null
  keep nextest.xml <junit.xml
}

# Needs cargo-hack and cargo-mutants.
record_rust-features() {
  GITHUB_ACTIONS=true cargo hack test --each-feature --keep-going --lib 2>&1 | keep cargo/hack.txt
  cargo mutants >/dev/null
  for file in mutants.out/outcomes.json mutants.out/diff/*; do keep "$file" <"$file"; done
}

# Needs a nightly toolchain.
record_rust-nightly() {
  cargo +nightly bench 2>&1 | keep cargo/bench.txt
  cargo +nightly bench -- -Zunstable-options --format json 2>&1 | keep cargo/bench-json.txt
  host=$(rustc --print host-tuple)
  sanitized() { RUSTFLAGS=-Zsanitizer=address cargo +nightly test --lib --target "$host" -- --test-threads 1 "$@" 2>&1; }
  sanitized | keep cargo/use-after-free.txt
  sanitized leaks | keep cargo/leak.txt
}

from_pypi() {
  python3 -m venv "$work/venv" && "$work/venv/bin/pip" install --quiet "$1"
  PATH="$work/venv/bin:$PATH"
}

record_pytest() {
  from_pypi pytest
  pytest --junitxml=out.xml >/dev/null
  keep pytest.xml <out.xml
  pytest --junitxml=out.xml -vv -o junit_family=xunit1 >/dev/null
  keep pytest-xunit1.xml <out.xml
}

record_jest() {
  echo '{}' >package.json
  npm install --silent jest@30 jest-junit jest-ctrf-json-reporter
  JEST_JUNIT_REPORT_TEST_SUITE_ERRORS=true npx jest --json --outputFile=out.json --reporters=jest-junit --reporters=jest-ctrf-json-reporter >/dev/null 2>&1
  keep jest.json <out.json
  keep jest.xml <junit.xml
  keep jest-ctrf.json <ctrf/ctrf-report.json
}

record_vitest() {
  echo '{}' >package.json
  npm install --silent vitest@4
  npx vitest run --reporter=json --reporter=junit --outputFile.json=out.json --outputFile.junit=out.xml >/dev/null 2>&1
  keep vitest.json <out.json
  keep vitest.xml <out.xml
  npx vitest run --reporter=tap 2>/dev/null | keep vitest.tap
}

record_playwright() {
  echo '{}' >package.json
  npm install --silent @playwright/test@1
  npx playwright test --retries=1 --reporter=json | keep playwright.json
}

record_node() {
  node --test --test-reporter=junit shapes.test.mjs | keep node.xml
}

record_maven() {
  mvn --batch-mode --quiet test >/dev/null 2>&1
  keep surefire.xml <target/surefire-reports/TEST-org.example.ShapesTest.xml
}

record_go() {
  go mod tidy 2>/dev/null
  go test -json ./... 2>&1 | keep go.jsonl
}

record_ctest() {
  cmake -B build >/dev/null && cmake --build build >/dev/null
  ctest --test-dir build --output-junit out.xml >/dev/null 2>&1
  keep ctest.xml <build/out.xml
}

record_cram() {
  from_pypi cram
  cram --xunit-file=out.xml ./*.t >/dev/null
  keep cram.xml <out.xml
}

record_lit() {
  from_pypi lit
  lit -o out.json . >/dev/null
  keep lit.json <out.json
}

record_mocha() {
  echo '{}' >package.json
  npm install --silent mocha@11
  npx mocha --reporter json | keep mocha.json
}

# Needs Debian's ruby-rspec.
record_rspec() {
  rspec --format json | keep rspec.json
  rspec --format json exits.rb | keep rspec-exit.json
  echo 'require "absent"' >spec/broken_spec.rb
  rspec --format json | keep rspec-broken.json
}

# Needs Debian's nunit-console, libnunit-framework2.6.3-cil and mono-mcs.
record_nunit2() {
  cp /usr/lib/cli/nunit.framework-*/nunit.framework.dll .
  mcs -debug -target:library -r:nunit.framework.dll ShapesTest.cs
  nunit-console -xml=out.xml ShapesTest.dll >/dev/null
  sed '/<environment /d' out.xml | keep nunit2.xml
  mcs -debug -target:library -r:nunit.framework.dll Fixtures.cs
  nunit-console -xml=out.xml Fixtures.dll >/dev/null
  sed '/<environment /d' out.xml | keep nunit2-fixtures.xml
}

# Needs the .NET SDK, and no package.
record_vstest() {
  dotnet build --disable-build-servers --source . -o out >/dev/null
  run() {
    SCENARIO=$1 DOTNET_CLI_UI_LANGUAGE=$2 dotnet test out/Shapes.TestAdapter.dll --logger 'trx;LogFileName=out.trx' &>/dev/null
    sed -E -e '/<Deployment /d' -e 's/ (computerName|runUser)="[^"]*"//' -e 's/(<TestRun .*name=")[^"]*/\1ci/' \
      -e "s#${work,,}#/ci#" TestResults/out.trx | keep "vstest-$1.trx"
  }
  run warning en
  run crash de
}

# Needs necessist.
record_necessist() {
  necessist --verbose --no-sqlite 2>&1 | keep necessist.txt
}

record_rust-benches() {
  bench() { cargo bench --profile dev --bench crit --bench div 2>&1; }
  bench >/dev/null
  # The second run also has criterion's comparison with the first.
  bench | keep cargo/criterion-divan.txt
  noisy() { cargo bench --profile dev --bench noisy_crit --bench noisy_div "$@" 2>&1; }
  noisy --no-run >/dev/null
  noisy | keep cargo/noisy-benches.txt
  cargo bench --profile dev --bench noisy_crit -- --output-format bencher 2>/dev/null | keep cargo/noisy-bencher.txt
}

# Needs Go, a JDK, Debian's libjacoco-java, and cargo-llvm-cov with LLVM_COV and LLVM_PROFDATA set.
record_coverage() {
  (cd js && npx --yes c8@10 --reporter=lcovonly --exclude=check.mjs node check.mjs && keep coverage/c8.info <coverage/lcov.info)
  from_pypi coverage
  (cd py && coverage run --source=. --omit=check.py check.py && coverage xml -q && keep coverage/coverage-py.xml <coverage.xml)
  (cd go && go test -coverprofile=out >/dev/null && keep coverage/go.out <out && go test -bench=. -count=3 -benchtime=1000x | keep go-bench.txt)
  (cd rust && cargo llvm-cov --lcov 2>/dev/null | keep coverage/llvm-cov.info)
  cd java || return
  jars=$(echo /usr/share/java/{org.jacoco.{core,report},asm-all}.jar | tr ' ' :)
  javac -g --release 11 -d classes org/example/Sign.java
  unzip -qo /usr/share/java/org.jacoco.agent.jar jacocoagent.jar
  java -javaagent:jacocoagent.jar=destfile=run.exec,sessionid=ci -cp classes org.example.Sign
  java -cp "$jars" Report.java | keep coverage/jacoco.xml
}

[ $# -gt 0 ] || set -- "$fixtures"/projects/*
for project in "${@##*/}"; do
  cp -r "$fixtures/projects/$project" "$work/"
  (cd "$work/$project" && "record_$project")
done
