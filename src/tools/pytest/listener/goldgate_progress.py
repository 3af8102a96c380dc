"""Tells someone who watches the run of each test. `Progress` in protocol.ts describes the lines."""
import atexit
import json
import os

import pytest


class Progress:
    def __init__(self, folder):
        # It stays open, since a test may replace `open`, `json` or the file system.
        self.file = open(os.path.join(folder, 'progress.jsonl'), 'ab', buffering=0)
        self.encode = json.JSONEncoder().encode
        atexit.register(self.file.close)
        self.is_planned = False

    def tell(self, **step):
        self.file.write((self.encode(step) + '\n').encode())

    def plan(self, tests):
        if tests and not self.is_planned:
            self.is_planned = True
            self.tell(kind='planned', total=len(tests))

    def pytest_collection_finish(self, session):
        self.plan(session.items)

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids):
        self.plan(ids)

    def pytest_runtest_logstart(self, nodeid):
        self.tell(kind='began', name=nodeid)

    def pytest_runtest_logreport(self, report):
        if report.when == 'call' or (report.when == 'setup' and not report.passed):
            self.tell(kind='ended', name=report.nodeid, hasFailed=report.failed)
