"""What pytest's JUnit file does not say: tests that never ended or were left out, and failures that are no test's."""
import os

import pytest


class Proof:
    def __init__(self, hearing):
        self.hearing = hearing
        self.announced = []
        self.ended = set()
        self.is_interrupted = False
        # How many had failed when the last test ended.
        self.failures = None
        self.heeds_only = False
        # The files, from the root, of the tests that have pytest-only's mark.
        self.focused = set()

    def pytest_sessionstart(self, session):
        self.heeds_only = session.config.getoption('enable_only', False)

    def pytest_collection_finish(self, session):
        self.announced = [item.nodeid for item in session.items]

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids):
        self.announced = list(ids)

    def pytest_runtest_logreport(self, report):
        if report.when == 'setup' and self.heeds_only and 'only' in report.keywords:
            self.focused.add(report.location[0])
        if report.when != 'setup' or not report.passed:
            self.ended.add(report.nodeid)

    def pytest_keyboard_interrupt(self):
        self.is_interrupted = True

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtestloop(self, session):
        yield
        self.failures = session.testsfailed

    def pytest_sessionfinish(self, session):
        self.hearing.remark('focused', *[os.path.join(str(session.config.rootdir), file) for file in self.focused])
        # A plugin that shares the tests among machines runs only some, and does not stop.
        has_stopped = self.is_interrupted or session.shouldstop or session.shouldfail or session.testsfailed
        if has_stopped and len(self.ended) < len(set(self.announced)):
            self.hearing.remark('unfinished', *[name for name in self.announced if name not in self.ended])
        if self.failures is not None and session.testsfailed > self.failures:
            self.hearing.remark('error', plugin_failure(session.config))


def plugin_failure(config):
    coverage = config.pluginmanager.get_plugin('_cov')
    total = getattr(coverage, 'cov_total', None)
    threshold = getattr(getattr(coverage, 'options', None), 'cov_fail_under', None)
    if total is not None and threshold and total < threshold:
        return 'The coverage of %.2f%% is under the threshold of %g%%.' % (total, threshold)
    return 'A plugin failed the run after its tests.'
