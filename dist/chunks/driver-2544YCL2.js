import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as N}from"./chunk-CORH4QC4.js";import{a as E}from"./chunk-PCZVDR2J.js";import{a as p}from"./chunk-FGXDZLEC.js";import"./chunk-RTR247HA.js";import{Ag as T,G as w,H as m,Kd as k,Lg as j,Ng as P,Og as I,Pg as F,b as _,p as g,pb as v,q as y,sb as x,vb as b,x as u,z as c}from"./chunk-O2B4JRNX.js";import"./chunk-55CDFFVJ.js";import{posix as Z}from"node:path";import{join as i}from"node:path";var S=process.platform==="win32"?"Scripts":"bin",A=i(S,process.platform==="win32"?"pytest.exe":"pytest"),h={PYTHONDONTWRITEBYTECODE:"1"},K=`Install the project and its tests' dependencies before this step, as with "pip install pytest".`;function L(e){let n=B(c(e));return q(n,e)??X(n,e)??z(n,e)}function O({command:[e=""],cwd:n},{root:s,env:t}){return y(s,e)?[g(n,e),"-m","pytest"]:p("pytest",t)?["pytest"]:[e,"-m","pytest"]}function q(e,n){let{cwd:s,env:t}=n,a=r=>r!==void 0&&u(i(r,A)),l=c(n).flatMap(
r=>[i(r,".venv"),i(r,"venv")]),o=[t.VIRTUAL_ENV,...l].find(a);if(!o&&e?.name==="poetry"&&(o=J(n)),!a(o))return;let d=i(o,A),f=o===t.VIRTUAL_ENV?"pytest":g(s,d);return{command:U(d),name:e?[e.name,"run","pytest"]:[f],env:{...T(t,i(o,S)),...h,VIRTUAL_ENV:o}}}function X(e,{env:n}){let s=p("uv",n);if(e?.name!=="uv"||!s)return;let t=[...Q(e.folder),"pytest"];return{command:[s,"run","--frozen",...t],name:["uv","run",...t],env:h}}function z(e,{env:n}){let s=p("pytest",n),t=e?`Run "${e.install}" before t\
his step.`:K;if(!s)throw new _(`pytest is neither on PATH nor in the project's environment. ${t}`);let a=e&&[`${e.title} has no environment with pytest here, so the one on PATH ran. ${t}`];return{command:U(s),name:["pytest"],env:h,notes:a}}function B(e){for(let n of e){if(u(i(n,"uv.lock")))return{name:"uv",title:"uv",install:"uv sync",folder:n};if(u(i(n,"poetry.lock"))||/^\[tool\.poetry\b/m.test(m(i(n,"pyproject.toml"))))return{name:"poetry",title:"Poetry",install:"poetry install",folder:n}}}function J({
cwd:e,env:n}){let s=p("poetry",n);return s&&I(s,["env","info","--path"],{cwd:e,env:n,timeout:6e4})}function Q(e){let n=k(m(i(e,"pyproject.toml"))),s=(...l)=>{let o=x(n,...l),d=f=>b(f).some(r=>/^pytest\b/.test(r));return Object.entries(v(o)?o:{}).flatMap(([f,r])=>d(r)?f:[])},[t,a]=[s("dependency-groups"),s("project","optional-dependencies")];return t.includes("dev")?[]:t[0]?[`--group=${t[0]}`]:a.slice(0,1).map(l=>`--extra=${l}`)}function U(e){let n=/^#!(\S+python[\d.]*) -E\n/.exec(w(e)?.toString(
"latin1",0,1024)??"")?.[1];return n?[n,e]:[e]}var R=`"""Narrows the collected tests to the \`tests\` input, to \`--failed\` and to one shard. xdist's workers run it too.

PYTEST_DONT_REWRITE
"""
import json
import os


def pytest_addoption(parser):
    parser.addoption('--goldgate-choice')


def wanted(items, config, files, names):
    files, names = set(map(os.path.realpath, files)), set(names)

    def is_in_files(item):
        # The report places an inherited test in the file that defines it.
        paths = [str(item.fspath), os.path.join(str(config.rootdir), item.location[0])]
        return any(os.path.realpath(path) in files for path in paths)

    return [item for item in items if item.name in names and is_in_files(item)]


def pytest_collection_modifyitems(config, items):
    choice = json.loads(config.getoption('--goldgate-choice'))
    targets = [os.path.normpath(os.path.join(choice['base'], target)) for target in choice['targets']]

    def file_of(item):
        return item.nodeid.split('::')[0]

    def is_named(item):
        whole = str(item.fspath) + item.nodeid[len(file_of(item)):]
        return any(whole == own or whole.startswith((own + os.sep, own + '::', own + '[')) for own in targets)

    chosen = [item for item in items if not targets or is_named(item)]
    if choice['only']:
        chosen = wanted(chosen, config, **choice['only'])
    if choice['shard']:
        # pytest has no shards of its own. Whole files are dealt out, since a file's tests often share state.
        files = sorted({file_of(item) for item in chosen})
        own_files = set(files[choice['shard']['index'] - 1::choice['shard']['count']])
        chosen = [item for item in chosen if file_of(item) in own_files]
    kept = set(map(id, chosen))
    config.hook.pytest_deselected(items=[item for item in items if id(item) not in kept])
    items[:] = chosen
`;var D=`"""Finds the options that rewrite snapshots, whichever plugin or conftest.py has added them."""
import re
import sys

from goldgate_pattern import UPDATE_FLAG

# The failures of these plugins say that they are a snapshot's, so no other failure needs their update.
SELF_EVIDENT = {
    'syrupy': ['--snapshot-update'],
    'pytest_snapshot': ['--snapshot-update'],
    'pytest_regressions': ['--regen-all', '--force-regen'],
}


def update_options(config):
    """Each one's attribute of \`config.option\`, by its name."""
    groups = config._parser._groups + [config._parser._anonymous]
    return {name: option.dest for group in groups for option in group.options for name in updating_names(option)}


def updating_names(option):
    attrs = option.attrs()
    # Newer releases keep what argparse has made of the action.
    if attrs.get('action') != 'store_true' and not (attrs.get('const') is True and attrs.get('nargs') == 0):
        return []
    words = ' '.join((attrs.get('help') or '').split())
    return [name for name in option.names() if re.match(UPDATE_FLAG, name.lstrip('-') + '\\n' + words, re.I)]


def set_updating(config, is_on):
    for dest in update_options(config).values():
        setattr(config.option, dest, is_on)


def tell_options(config, hearing):
    options = update_options(config)
    evident = [name for module, names in SELF_EVIDENT.items() if module in sys.modules for name in names]
    hearing.remark('updatable', *[name for name in options if name not in evident])
    options['--mpl-generate-path'] = 'mpl_generate_path'
    hearing.remark('updating', *[name for name, dest in options.items() if getattr(config.option, dest, None)])
`;var H=`"""Tells someone who watches the run of each test. \`Progress\` in protocol.ts describes the lines."""
import atexit
import json
import os

import pytest


class Progress:
    def __init__(self, folder):
        # It stays open, since a test may replace \`open\`, \`json\` or the file system.
        self.file = open(os.path.join(folder, 'progress.jsonl'), 'ab', buffering=0)
        self.encode = json.JSONEncoder().encode
        atexit.register(self.file.close)
        self.is_planned = False

    def tell(self, **step):
        self.file.write((self.encode(step) + '\\n').encode())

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
`;var C=`"""What pytest's JUnit file does not say: tests that never ended or were left out, and failures that are no test's."""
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
`;var M=`"""The plugin that reports a run of pytest, and gives it goldgate's inputs."""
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
`;var G=`"""For Python, what listener/ does for Node. protocol.ts there describes the files."""
import atexit
import contextlib
import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time


def folders_in(env):
    return env.get('PATH', '').split(os.pathsep)


def find_session(origin):
    folder = next((own for own in folders_in(origin['env']) if os.path.basename(own) == 'goldgate-listener'), None)
    try:
        with open(os.path.join(folder, 'instructions.json'), encoding='utf-8') as file:
            return Session(folder, json.load(file), origin)
    except (OSError, TypeError):
        # Nobody listens any more.
        return None


class Session:
    def __init__(self, folder, instructions, origin):
        self.folder = folder
        self.instructions = instructions
        self.origin = origin
        # A run is under way, so any other is one that a test has started.
        self.is_busy = False

    @contextlib.contextmanager
    def guarded(self, task):
        """At an error, as under a version that is laid out otherwise, the tests go on without this \`Task\`."""
        try:
            yield
        except Exception:
            self.step_aside(task)

    def step_aside(self, task):
        with open(os.path.join(self.folder, 'unhooked.jsonl'), 'a', encoding='utf-8') as file:
            file.write(json.dumps({'tool': 'pytest', 'task': task}) + '\\n')

    def join(self, env):
        if self.folder not in folders_in(env):
            env['PATH'] = os.pathsep.join([self.folder] + folders_in(env))
        for own in self.instructions['setup']['variables']:
            old = env.get(own['name'], '')
            if own['value'] not in old:
                env[own['name']] = own['value'] + own['separator'] + old if old else own['value']

    def leave(self, env):
        ours = [self.folder] + list(self.instructions['setup']['shims'].values())
        env['PATH'] = os.pathsep.join(folder for folder in folders_in(env) if folder not in ours)
        for own in self.instructions['setup']['variables']:
            value, separator, old = own['value'], own['separator'], env.get(own['name'], '')
            rest = old.replace(value + separator, '').replace(separator + value, '').replace(value, '')
            if rest:
                env[own['name']] = rest
            elif old:
                del env[own['name']]

    def pass_on_to_children(self):
        """tox gives its commands only a few variables."""
        start = subprocess.Popen.__init__

        def start_listening(process, *words, **options):
            if options.get('env') is not None:
                options['env'] = dict(options['env'])
                self.join(options['env'])
            start(process, *words, **options)

        subprocess.Popen.__init__ = start_listening

    def begin(self, tool, flags):
        env = dict(self.origin['env'])
        self.leave(env)
        words = getattr(sys, 'orig_argv', [None] + sys.argv)[1:]
        start = {
            'tool': tool,
            'time': time.time() * 1000,
            'command': [sys.executable] + words,
            'cwd': self.origin['cwd'],
            'env': {name: self.is_inherited(name, value) or value for name, value in env.items()},
            'flags': flags,
        }
        self.is_busy = True
        self.leave(os.environ)
        return Hearing(self, start)

    def is_inherited(self, name, value):
        return hashlib.sha256(value.encode('utf-8', 'replace')).hexdigest() == self.instructions['inherited'].get(name)


class Hearing:
    def __init__(self, session, start):
        runs = os.path.join(session.folder, 'runs')
        os.makedirs(runs, exist_ok=True)
        self.session = session
        self.folder = tempfile.mkdtemp(prefix='run-', dir=runs)
        self.report_file = os.path.join(self.folder, 'report')
        self.add('start.json', json.dumps(start))
        # They stay open, since a test may replace \`open\` or the file system.
        self.copies = [open(os.path.join(self.folder, name), 'ab', buffering=0) for name in ('output', 'stdout')]
        for copy in self.copies:
            atexit.register(copy.close)

    def add(self, name, text):
        with open(os.path.join(self.folder, name), 'a', encoding='utf-8') as file:
            file.write(text)

    def printed(self, text):
        for copy in self.copies:
            copy.write(text.encode('utf-8', 'replace'))

    def refuse(self, name):
        self.add('refused', name + '\\n')

    def remark(self, kind, *texts):
        self.add('remarks.jsonl', ''.join(json.dumps({'kind': kind, 'text': text}) + '\\n' for text in texts))

    def mismatch(self, file, titles, expected, actual):
        old = {'expected': expected} if isinstance(expected, str) else {}
        self.add('mismatches.jsonl', json.dumps(dict(old, file=file, titles=titles, actual=actual)) + '\\n')

    def finish(self, code):
        self.add('end.json', json.dumps({'time': time.time() * 1000, 'code': code}))
        self.session.is_busy = False
        self.session.join(os.environ)
`;var W=`"""Keeps the snapshot plugins from writing, whatever the configuration says. Only the update may.

It is a plugin of its own, so that xdist's workers load it too.

PYTEST_DONT_REWRITE
"""
import contextlib
import inspect
import os
import sys
import tempfile
from pathlib import Path

import pytest
from goldgate_options import set_updating

CHECK = 'perform_regression_check'
# The listener reads this.
has_stepped_aside = False


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config):
    global has_stepped_aside
    if getattr(config.option, 'mpl_generate_path', None):
        # It skips every comparison.
        config.option.mpl_generate_path, config.option.mpl = None, True
    try:
        set_updating(config, False)
    except Exception:
        has_stepped_aside = True


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    global has_stepped_aside
    try:
        if 'pytest_regressions' in sys.modules:
            guard_regressions(config)
    except Exception:
        has_stepped_aside = True


def guard_regressions(config):
    from pytest_regressions import common
    check = getattr(common, CHECK)
    if not {'request', 'original_datadir', 'dump_fn'} <= set(inspect.signature(check).parameters):
        raise TypeError('%s has other parameters' % CHECK)
    checking = without_creating(check, config)
    for name, module in list(sys.modules.items()):
        if name.startswith('pytest_regressions.') and getattr(module, CHECK, None) is check:
            setattr(module, CHECK, checking)


def without_creating(check, config):
    """pytest-regressions creates a missing file and fails, so the test would pass on a retry."""
    signature = inspect.signature(check)

    def checking(*words, **options):
        __tracebackhide__ = True
        call = signature.bind(*words, **options)
        given = call.arguments
        # A test may run a pytest of its own, or try the plugin on a temporary file.
        is_own_run = getattr(given['request'], 'config', None) is config
        if not is_own_run or is_temporary(given.get('fullpath') or given['original_datadir'], given['request']):
            return check(*words, **options)
        for name in ('force_regen', 'regen_all'):
            if given.get(name):
                given[name] = False
        if given.get('fullpath') and not os.path.isfile(given['fullpath']):
            fail_for(given['fullpath'])
        given['dump_fn'] = refusing(given['dump_fn'], given['original_datadir'], given.get('obtained_filename'))
        return check(*call.args, **call.kwargs)

    return checking


def is_temporary(path, request):
    folders = Path(os.path.abspath(path)).parents
    return Path(tempfile.gettempdir()) in folders and Path(str(request.config.rootdir)) not in folders


def refusing(dump, folder, obtained):
    """\`dump\` writes both a missing snapshot, which is in \`folder\`, and the output that is to be compared."""
    had_folder = os.path.isdir(folder)

    def dumping(path):
        __tracebackhide__ = True
        is_output = '.obtained' in Path(path).name or (obtained and Path(obtained) == Path(path))
        if is_output or Path(folder) not in Path(path).parents or os.path.exists(path):
            return dump(path)
        # The plugin has just made the folders for it.
        for parent in Path(path).parents:
            if parent == Path(folder).parent or (had_folder and parent == Path(folder)):
                break
            with contextlib.suppress(OSError):
                parent.rmdir()
        fail_for(path)

    return dumping


def fail_for(path):
    __tracebackhide__ = True
    pytest.fail('The snapshot %s is missing.' % path)
`;var $=`"""Has the snapshot plugins and the project's own tests rewrite their snapshots. Only the update loads it."""
import shutil
from pathlib import Path

import pytest
from goldgate_options import set_updating, update_options


class Update:
    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config):
        set_updating(config, True)

    @pytest.hookimpl(tryfirst=True)
    def pytest_collectstart(self, collector):
        """A conftest.py in a folder further down adds its options only now, and no command line could name them."""
        if isinstance(collector, pytest.File):
            set_updating(collector.config, True)

    def pytest_collection_finish(self, session):
        config = session.config
        comparers = [own for own in config.pluginmanager.get_plugins() if hasattr(own, 'compare_image_to_baseline')]
        for comparer in comparers:
            replace_baselines(comparer)
        if not (comparers or update_options(config) or hasattr(config.option, 'inline_snapshot')):
            config.option.collectonly = True


def replace_baselines(comparer):
    """pytest-mpl's own update skips the tests, heeds no tolerance, and writes every image into one folder."""
    compare = comparer.compare_image_to_baseline

    def comparing(item, figure, result_folder, *words, **options):
        failure = compare(item, figure, result_folder, *words, **options)
        folder = comparer.get_baseline_directory(item)
        # Otherwise it is a URL.
        if failure and isinstance(folder, Path):
            baseline = folder / comparer.generate_filename(item)
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(result_folder / ('result' + baseline.suffix), baseline)
            return None
        return failure

    comparer.compare_image_to_baseline = comparing
`;var V=`"""Puts the values of a test's snapshots that differed on its report, which brings them back from xdist's workers too.

PYTEST_DONT_REWRITE
"""
import hashlib
import re
from pathlib import Path

import pytest

# pytest-regressions names the snapshot, and then the file with the new output.
FILES_DIFFER = re.compile(r'FILES DIFFER:\\n(.+)\\n(.+)')
# pytest-mpl names the new image. Under a hash library, its failure starts otherwise.
NEW_IMAGE = re.compile(r'(?:Error: Image|Image file not found) [\\s\\S]*?^\\s*(.+result\\.\\w+)$', re.M)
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
    actual = text_in(path) or '\\0' + hashlib.sha256(Path(path).read_bytes()).hexdigest()
    return [{'expected': None, 'actual': actual}]


def text_in(path):
    try:
        with open(path, encoding='utf-8') as file:
            return file.read()
    except (OSError, UnicodeDecodeError):
        return None
`;var Y=`"""PYTHONPATH loads this into every Python of a command. It does nothing until pytest or tox is imported."""
import os
import sys


def working_directory():
    try:
        return os.getcwd()
    except OSError:
        return os.curdir


HERE = os.path.dirname(os.path.abspath(__file__))
ORIGIN = {'cwd': working_directory(), 'env': dict(os.environ)}


def load(name, folder=''):
    """Loads a file from this folder, which is no longer on the path."""
    from importlib.util import module_from_spec, spec_from_file_location

    spec = spec_from_file_location(name, os.path.join(HERE, folder, name + '.py'))
    sys.modules[name] = module_from_spec(spec)
    with open(spec.origin, encoding='utf-8') as file:
        # Under this name, coverage.py does not count it.
        exec(compile(file.read(), '<goldgate>', 'exec'), vars(sys.modules[name]))
    return sys.modules[name]


class ImportWatcher:
    """It passes over every other module, so that it shows in no traceback."""

    seen = set()

    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name not in ('_pytest.config', 'tox') or name in cls.seen:
            return None
        cls.seen.add(name)
        session = load('goldgate_session').find_session(ORIGIN)
        if not session:
            return None
        if name == 'tox':
            session.pass_on_to_children()
            return None
        from importlib.util import find_spec

        spec = find_spec(name)
        if spec:
            execute = spec.loader.exec_module

            def execute_and_listen(module):
                execute(module)
                if module.__name__ == name:
                    with session.guarded('results'):
                        listen_to_pytest(module, session)

            spec.loader.exec_module = execute_and_listen
        return spec


def listen_to_pytest(config, session):
    prepare = config._prepareconfig

    def prepare_listening(args=None, plugins=None, *rest, **named):
        args = sys.argv[1:] if args is None else args
        if isinstance(args, list) and not session.is_busy:
            with session.guarded('results'):
                # The plugin imports these, or has pytest do so.
                load('goldgate_pattern', 'plugins')
                load('goldgate_options', 'plugins')
                load('goldgate_update')
                load('goldgate_progress')
                load('goldgate_proof')
                load('goldgate_choice', 'plugins')
                load('goldgate_unwritten', 'plugins')
                listener = load('goldgate_pytest').Listener(session, args)
                args, plugins = listener.with_inputs(args), list(plugins or []) + [listener]
        return prepare(args, plugins, *rest, **named)

    config._prepareconfig = prepare_listening


if sys.version_info >= (3, 7):
    sys.meta_path.insert(0, ImportWatcher)
`;var ee={"sitecustomize.py":Y+j,"goldgate_session.py":G,"goldgate_pytest.py":M,"goldgate_progress.py":H,"goldgate_proof.py":C,"goldgate_update.py":$,"plugins/goldgate_pattern.py":`UPDATE_FLAG = ${JSON.stringify(N.source)}`,"plugins/goldgate_options.py":D,"plugins/goldgate_choice.py":R,"plugins/goldgate_unwritten.py":W,"plugins/goldgate_values.py":V},Re={name:"pytest",title:"pytest",listener:{library:{variable:"PYTHONPATH",files:Object.fromEntries(Object.entries(ee).map(([e,n])=>[e,P(n)]))},shims:[
"pytest","python","python3","uv","poetry"]},find:L,read:e=>E(e,"junit"),announcesTests:!0,program:O,rerun({name:e,suite:n="",message:s=""},t){let l=`.${n}.`.split(`.${Z.basename(t,".py")}.`).slice(1).at(-1)?.split(".").filter(Boolean)??[];return[[t,...l,e].join("::"),...F.test(s)?["--mpl"]:[]]},isMendable:e=>/FILES DIFFER|_regression/i.test(e),refusals:{jobs:"Install pytest-xdist, or remove jobs."}};export{Re as driver};
