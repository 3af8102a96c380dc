"""Puts the values of a test's snapshots that differed on its report, which brings them back from xdist's workers too.

PYTEST_DONT_REWRITE
"""
import hashlib
import re
from pathlib import Path

import pytest

# pytest-regressions names the snapshot, and then the file with the new output.
FILES_DIFFER = re.compile(r'FILES DIFFER:\n(.+)\n(.+)')
# pytest-mpl names the new image. Under a hash library, its failure starts otherwise.
NEW_IMAGE = re.compile(r'(?:Error: Image|Image file not found) [\s\S]*?^\s*(.+result\.\w+)$', re.M)
# The listener reads this.
has_stepped_aside = False
# How many of syrupy's assertions are of earlier tests.
seen = 0


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    global has_stepped_aside, seen
    report = (yield).get_result()
    try:
        assertions = getattr(getattr(item.config, '_syrupy', None), '_assertions', [])
        if call.when == 'call' and report.failed:
            report.goldgate_values = of_syrupy(assertions[seen:]) + of_regressions(call.excinfo) + of_mpl(call.excinfo)
        if call.when == 'teardown':
            seen = len(assertions)
    except Exception:
        has_stepped_aside = True


def of_syrupy(assertions):
    results = [result for assertion in assertions for result in assertion.executions.values()]
    return [
        {'expected': result.recalled_data, 'actual': result.asserted_data}
        for result in results
        if not result.success and isinstance(result.asserted_data, str)
    ]


def of_regressions(error):
    found = error and error.errisinstance(AssertionError) and FILES_DIFFER.search(str(error.value))
    if not found:
        return []
    expected, actual = map(text_in, found.groups())
    return [] if actual is None else [{'expected': expected, 'actual': actual}]


def of_mpl(error):
    found = error and error.errisinstance(pytest.fail.Exception) and NEW_IMAGE.match(str(error.value))
    if not found:
        return []
    path = found.group(1)
    # goldgate holds an image as a NUL and its hash.
    actual = text_in(path) or '\0' + hashlib.sha256(Path(path).read_bytes()).hexdigest()
    return [{'expected': None, 'actual': actual}]


def text_in(path):
    try:
        with open(path, encoding='utf-8') as file:
            return file.read()
    except (OSError, UnicodeDecodeError):
        return None
