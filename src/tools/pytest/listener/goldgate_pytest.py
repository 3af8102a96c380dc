"""The plugin that reports a run of pytest, and gives it goldgate's inputs."""
import json
import os
import sys

import pytest
from _pytest.junitxml import LogXML
from goldgate_options import tell_options
from goldgate_progress import Progress
from goldgate_proof import Proof
from goldgate_update import Update

INLINE_UPDATE = '--inline-snapshot=create,fix'
# A worker on another machine has none of goldgate's plugins to switch these off.
UPDATE_FLAGS = ['--snapshot-update', '--regen-all', INLINE_UPDATE]
NO_TESTS = 5


class QuietXML(LogXML):
    def pytest_terminal_summary(self):
        """The user has not asked for this file."""

    def pytest_runtest_logreport(self, report):
        # A subtest is written into its test's case, where one that is skipped would make the whole test skipped.
        is_subtest = type(report).__name__.lower() == 'subtestreport'
        if report.failed or not is_subtest:
            super().pytest_runtest_logreport(report)


def plugin(name):
    """The flags that load it."""
    folder = os.path.join(os.path.dirname(__file__), 'plugins')
    if folder not in sys.path:
        sys.path.append(folder)
    return ['-p', name]


class Listener:
    def __init__(self, session, words):
        self.session = session
        self.words = [str(word) for word in words]
        self.instructions = session.instructions
        self.again = self.instructions.get('again') or {}
        self.is_passive = self.instructions['isPassive'] and not self.again
        self.has_xdist = False
        self.hearing = None
        self.pytest_session = None

    def with_inputs(self, words):
        """These go on the command line, which is what the workers of xdist get."""
        instructions = self.instructions
        choice = {
            'shard': instructions.get('shard'),
            'base': instructions['base'],
            'only': instructions.get('only'),
            'targets': [] if instructions['replaces'] else instructions['targets'],
        }
        more = instructions['args'] + (instructions['targets'] if instructions['replaces'] else [])
        if (choice['shard'] or choice['targets'] or choice['only']) and not self.again.get('files'):
            more = plugin('goldgate_choice') + ['--goldgate-choice=' + json.dumps(choice)] + more
        if self.is_passive:
            return words + more
        # A worker on another machine would not find the plugin.
        has_remote_workers = any(str(word).startswith(('--tx=ssh', '--tx=socket', 'ssh=', 'socket=')) for word in words)
        if not self.again.get('update') and not has_remote_workers:
            more = plugin('goldgate_unwritten') + plugin('goldgate_values') + more
        # The verbosity keeps a diff whole.
        whole_diffs = ['-o', 'verbosity_assertions=2'] if int(pytest.__version__.split('.')[0]) >= 8 else []
        return whole_diffs + [word for word in words if word not in UPDATE_FLAGS] + more

    @pytest.hookimpl(hookwrapper=True)
    def pytest_load_initial_conftests(self, early_config, parser, args):
        """Gives the flags of whichever plugins are installed."""
        yield
        with self.session.guarded('inputs'):
            self.add_flags(parser, args)
        if self.again.get('update'):
            early_config.pluginmanager.register(Update(), 'goldgate-update')

    def add_flags(self, parser, args):
        def known(*flags):
            return [flag for flag in flags if not parser.parse_known_and_unknown_args([flag])[1]]

        self.has_xdist = bool(known('--numprocesses=0'))
        if self.again:
            # Neither syrupy nor inline-snapshot can tell what is obsolete, or edit a file, from several processes.
            # Some of the tests would miss a threshold, and overwrite the coverage of all.
            args += known('--numprocesses=0', '--no-cov')
        elif self.instructions.get('jobs', 1) > 1:
            args += known('--numprocesses=%d' % self.instructions['jobs'])
        if self.instructions.get('only'):
            args += known('--no-cov')
        if self.again.get('update'):
            args += known(INLINE_UPDATE)

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config):
        if self.again.get('files'):
            files = [os.path.relpath(file) for file in self.again['files']]
            config.args = config.option.file_or_dir = files
        if self.again and getattr(config.option, 'numprocesses', None) == 0:
            # An old inline-snapshot takes even 0 for several processes, and refuses to update.
            config.option.numprocesses = None
        if getattr(config.option, 'looponfail', False):
            config.option.looponfail = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_configure(self, config):
        listings = ('help', 'version', 'markers', 'collectonly', 'showfixtures', 'show_fixtures_per_test', 'cacheshow')
        if any(getattr(config.option, name, None) for name in listings) or hasattr(config, 'workerinput'):
            return
        self.hearing = self.session.begin('pytest', self.words)
        if self.instructions.get('jobs', 1) > 1 and not self.has_xdist:
            self.hearing.refuse('jobs')
        with self.session.guarded('results'):
            logging = config.getini('junit_logging') if config.pluginmanager.has_plugin('junitxml') else 'no'
            # Only the older family names each test's file.
            report = QuietXML(self.hearing.report_file, None, logging=logging, family='xunit1')
            config.pluginmanager.register(report, 'goldgate-report')
        with self.session.guarded('endings'):
            config.pluginmanager.register(Proof(self.hearing), 'goldgate-proof')
        if self.is_passive:
            with self.session.guarded('values'):
                config.pluginmanager.import_plugin(plugin('goldgate_values')[1])
        if self.instructions['showsProgress']:
            with self.session.guarded('progress'):
                config.pluginmanager.register(Progress(self.session.folder), 'goldgate-progress')

    def pytest_sessionstart(self, session):
        self.pytest_session = session
        reporter = session.config.pluginmanager.get_plugin('terminalreporter')
        if self.hearing and reporter:
            with self.session.guarded('output'):
                reporter._tw._file = Copying(reporter._tw._file, self.hearing)
        if getattr(sys.modules.get('goldgate_unwritten'), 'has_stepped_aside', False):
            self.session.step_aside('snapshots')

    def pytest_runtest_logreport(self, report):
        with self.session.guarded('values'):
            for values in getattr(report, 'goldgate_values', []) if self.hearing else []:
                # tests/test_cart.py::TestTax::test_total[a::b]
                address, bracket, parameters = report.nodeid.partition('[')
                titles = address.split('::')[1:][-2:]
                titles[-1] += bracket + parameters
                self.hearing.mismatch(report.location[0], titles, **values)

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session):
        if self.hearing:
            with self.session.guarded('snapshots'):
                tell_options(session.config, self.hearing)
        if getattr(sys.modules.get('goldgate_values'), 'has_stepped_aside', False):
            self.session.step_aside('values')
        if session.exitstatus == NO_TESTS and self.instructions['mayBeEmpty']:
            session.exitstatus = 0

    @pytest.hookimpl(trylast=True)
    def pytest_unconfigure(self):
        if self.hearing:
            self.hearing.finish(int(self.pytest_session.exitstatus) if self.pytest_session else 4)


class Copying:
    """pytest's terminal, with a copy of what is written to it."""

    def __init__(self, file, hearing):
        self.file = file
        self.hearing = hearing

    def write(self, text):
        written = self.file.write(text)
        self.hearing.printed(text)
        return written

    def __getattr__(self, name):
        return getattr(self.file, name)
