import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);
import{a as j,b as T}from"./chunk-7LPCWIQG.js";import"./chunk-O2Q4RCPM.js";import"./chunk-TXQEWIPX.js";import"./chunk-6RXRCCWJ.js";import"./chunk-5OTEMSGY.js";import"./chunk-BP2ZNQTL.js";import"./chunk-5KR54Y2E.js";import{a as p}from"./chunk-FGXDZLEC.js";import"./chunk-FIP3Y36B.js";import"./chunk-5TEJSS26.js";import"./chunk-HWGBOLTZ.js";import{$a as b,B as w,C as h,Fb as k,Je as P,Pe as N,Va as v,Ya as x,b as _,k as m,l as y,s as c,
u as g}from"./chunk-ULNTGAIP.js";import"./chunk-55CDFFVJ.js";import{posix as z}from"node:path";import{spawnSync as D}from"node:child_process";import{join as i}from"node:path";var I=process.platform==="win32"?"Scripts":"bin",E=i(I,process.platform==="win32"?"pytest.exe":"pytest"),u={PYTHONDONTWRITEBYTECODE:"1"},$=`Install the project and its tests' dependencies before this step, as with "pip install pytest".`;function S(e){let n=W(g(e));return G(n,e)??V(n,e)??K(n,e)}function H({command:[e=""],cwd:n},{root:t,env:s}){return y(t,e)?[m(n,e),"-m","pytest"]:p("pytest",s)?["pytest"]:[e,"-m","pytest"]}function G(e,n){let{cwd:t,env:s}=n,a=r=>r!==void 0&&c(i(r,E)),l=g(n).flatMap(
r=>[i(r,".venv"),i(r,"venv")]),o=[s.VIRTUAL_ENV,...l].find(a);if(!o&&e?.name==="poetry"&&(o=X(n)),!a(o))return;let d=i(o,E),f=o===s.VIRTUAL_ENV?"pytest":m(t,d);return{command:O(d),name:e?[e.name,"run","pytest"]:[f],env:{...k(s,i(o,I)),...u,VIRTUAL_ENV:o}}}function V(e,{env:n}){let t=p("uv",n);if(e?.name!=="uv"||!t)return;let s=[...Y(e.folder),"pytest"];return{command:[t,"run","--frozen",...s],name:["uv","run",...s],env:u}}function K(e,{env:n}){let t=p("pytest",n),s=e?`Run "${e.install}" before t\
his step.`:$;if(!t)throw new _(`pytest is neither on PATH nor in the project's environment. ${s}`);let a=e&&[`${e.title} has no environment with pytest here, so the one on PATH ran. ${s}`];return{command:O(t),name:["pytest"],env:u,notes:a}}function W(e){for(let n of e){if(c(i(n,"uv.lock")))return{name:"uv",title:"uv",install:"uv sync",folder:n};if(c(i(n,"poetry.lock"))||/^\[tool\.poetry\b/m.test(h(i(n,"pyproject.toml"))))return{name:"poetry",title:"Poetry",install:"poetry install",folder:n}}}function X({
cwd:e,env:n}){let t=p("poetry",n),s=t&&D(t,["env","info","--path"],{cwd:e,env:n,encoding:"utf8",timeout:6e4});return s&&s.status===0?s.stdout.trim():void 0}function Y(e){let n;try{n=P(h(i(e,"pyproject.toml")))}catch{}let t=(...l)=>{let o=x(n,...l),d=f=>b(f).some(r=>/^pytest\b/.test(r));return Object.entries(v(o)?o:{}).flatMap(([f,r])=>d(r)?f:[])},[s,a]=[t("dependency-groups"),t("project","optional-dependencies")];return s.includes("dev")?[]:s[0]?[`--group=${s[0]}`]:a.slice(0,1).map(l=>`--extra=${l}`)}
function O(e){let n=/^#!(\S+python[\d.]*) -E\n/.exec(w(e)?.toString("latin1",0,1024)??"")?.[1];return n?[n,e]:[e]}var A=`"""Narrows the collected tests to the \`tests\` input, to \`--failed\` and to one shard. xdist's workers run it too."""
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
`;var C=`"""Tells someone who watches the run of each test. \`Progress\` in protocol.ts describes the lines."""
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
`;var F=`"""What pytest's JUnit file does not say: the tests that never ended, and failures that are no test's."""
import pytest


class Proof:
    def __init__(self, hearing):
        self.hearing = hearing
        self.announced = []
        self.ended = set()
        self.is_interrupted = False
        # How many had failed when the last test ended.
        self.failures = None

    def pytest_collection_finish(self, session):
        self.announced = [item.nodeid for item in session.items]

    @pytest.hookimpl(optionalhook=True)
    def pytest_xdist_node_collection_finished(self, ids):
        self.announced = list(ids)

    def pytest_runtest_logreport(self, report):
        if report.when != 'setup' or not report.passed:
            self.ended.add(report.nodeid)

    def pytest_keyboard_interrupt(self):
        self.is_interrupted = True

    @pytest.hookimpl(hookwrapper=True, trylast=True)
    def pytest_runtestloop(self, session):
        yield
        self.failures = session.testsfailed

    def pytest_sessionfinish(self, session):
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
`;var R=`"""The plugin that reports a run of pytest, and gives it goldgate's inputs."""
import json
import os
import sys

import pytest
from _pytest.junitxml import LogXML
from goldgate_progress import Progress
from goldgate_proof import Proof
from goldgate_unwritten import write_no_snapshots

UPDATE_FLAGS = ['--snapshot-update', '--inline-snapshot=create,fix', '--regen-all']
NO_TESTS = 5


class QuietXML(LogXML):
    def pytest_terminal_summary(self):
        """The user has not asked for this file."""


class Listener:
    def __init__(self, session, words):
        self.session = session
        self.words = [str(word) for word in words]
        self.orders = session.orders
        self.again = self.orders.get('again') or {}
        self.is_passive = self.orders['isPassive'] and not self.again
        self.has_xdist = False
        self.hearing = None
        self.pytest_session = None

    def with_inputs(self, words):
        """These go on the command line, which is what the workers of xdist get."""
        orders = self.orders
        choice = {
            'shard': orders.get('shard'),
            'base': orders['base'],
            'only': orders.get('only'),
            'targets': [] if orders['replaces'] else orders['targets'],
        }
        more = orders['args'] + (orders['targets'] if orders['replaces'] else [])
        if (choice['shard'] or choice['targets'] or choice['only']) and not self.again.get('files'):
            sys.path.append(os.path.join(os.path.dirname(__file__), 'plugins'))
            more = ['-p', 'goldgate_choice', '--goldgate-choice=' + json.dumps(choice)] + more
        if self.is_passive:
            return words + more
        # The verbosity keeps a diff whole.
        whole_diffs = ['-o', 'verbosity_assertions=2'] if int(pytest.__version__.split('.')[0]) >= 8 else []
        return whole_diffs + [word for word in words if word not in UPDATE_FLAGS] + more

    @pytest.hookimpl(hookwrapper=True)
    def pytest_load_initial_conftests(self, parser, args):
        """Gives the flags of whichever plugins are installed."""
        yield

        def known(*flags):
            return [flag for flag in flags if not parser.parse_known_and_unknown_args([flag])[1]]

        self.has_xdist = bool(known('--numprocesses=0'))
        if self.again:
            # Neither syrupy nor inline-snapshot can tell what is obsolete, or edit a file, from several processes.
            # Some of the tests would miss a threshold, and overwrite the coverage of all.
            args += known('--numprocesses=0', '--no-cov')
        elif self.orders.get('jobs', 1) > 1:
            args += known('--numprocesses=%d' % self.orders['jobs'])
        if self.orders.get('only'):
            args += known('--no-cov')
        if self.again.get('update'):
            args += known(*UPDATE_FLAGS) or ['--collect-only']

    @pytest.hookimpl(tryfirst=True)
    def pytest_cmdline_main(self, config):
        if self.again.get('files'):
            files = [os.path.relpath(file) for file in self.again['files']]
            config.args = config.option.file_or_dir = files
        if getattr(config.option, 'looponfail', False):
            config.option.looponfail = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_configure(self, config):
        if not self.is_passive and not self.again.get('update'):
            write_no_snapshots(config)
        listings = ('help', 'version', 'markers', 'collectonly', 'showfixtures', 'show_fixtures_per_test', 'cacheshow')
        if any(getattr(config.option, name, None) for name in listings) or hasattr(config, 'workerinput'):
            return
        self.hearing = self.session.begin('pytest', self.words)
        if self.orders.get('jobs', 1) > 1 and not self.has_xdist:
            self.hearing.refuse('jobs')
        logging = config.getini('junit_logging') if config.pluginmanager.has_plugin('junitxml') else 'no'
        # Only the older family names each test's file.
        report = QuietXML(self.hearing.report_file, None, logging=logging, family='xunit1')
        config.pluginmanager.register(report, 'goldgate-report')
        config.pluginmanager.register(Proof(self.hearing), 'goldgate-proof')
        if self.orders['showsProgress']:
            config.pluginmanager.register(Progress(self.session.folder), 'goldgate-progress')

    def pytest_sessionstart(self, session):
        self.pytest_session = session
        reporter = session.config.pluginmanager.get_plugin('terminalreporter')
        if self.hearing and reporter:
            reporter._tw._file = Copying(reporter._tw._file, self.hearing)

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session):
        if session.exitstatus == NO_TESTS and self.orders['mayBeEmpty']:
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
`;var L=`"""For Python, what listener/ does for Node. protocol.ts there describes the files."""
import atexit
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
        with open(os.path.join(folder, 'orders.json'), encoding='utf-8') as file:
            return Session(folder, json.load(file), origin)
    except (OSError, TypeError):
        # Nobody listens any more.
        return None


class Session:
    def __init__(self, folder, orders, origin):
        self.folder = folder
        self.orders = orders
        self.origin = origin
        # A run is under way, so any other is one that a test has started.
        self.is_busy = False

    def join(self, env):
        if self.folder not in folders_in(env):
            env['PATH'] = os.pathsep.join([self.folder] + folders_in(env))
        for own in self.orders['setup']['variables']:
            old = env.get(own['name'], '')
            if own['value'] not in old:
                env[own['name']] = own['value'] + own['separator'] + old if old else own['value']

    def leave(self, env):
        ours = [self.folder] + list(self.orders['setup']['shims'].values())
        env['PATH'] = os.pathsep.join(folder for folder in folders_in(env) if folder not in ours)
        for own in self.orders['setup']['variables']:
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
        return hashlib.sha256(value.encode('utf-8', 'replace')).hexdigest() == self.orders['inherited'].get(name)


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

    def finish(self, code):
        self.add('end.json', json.dumps({'time': time.time() * 1000, 'code': code}))
        self.session.is_busy = False
        self.session.join(os.environ)
`;var M=`"""Keeps the snapshot plugins from writing, whatever the configuration says. Only the update may."""
import pathlib
import sys
import tempfile

import pytest

CHECK = 'perform_regression_check'


def write_no_snapshots(config):
    for option in ('update_snapshots', 'regen_all', 'force_regen'):
        if getattr(config.option, option, False):
            setattr(config.option, option, False)
    if 'pytest_regressions' not in sys.modules:
        return
    from pytest_regressions import common
    check = getattr(common, CHECK, None)
    for name, module in list(sys.modules.items()):
        if check and name.startswith('pytest_regressions.') and getattr(module, CHECK, None) is check:
            setattr(module, CHECK, without_creating(check))


def without_creating(check):
    """pytest-regressions creates a missing file and fails, so the test would pass on a retry."""
    def checking(*words, **options):
        __tracebackhide__ = True
        folder, path = options.get('original_datadir'), options.get('fullpath')
        if path and not pathlib.Path(path).is_file():
            fail_for(path)
        if path or not folder:
            return check(*words, **options)
        with tempfile.TemporaryDirectory() as elsewhere:
            try:
                return check(*words, **dict(options, original_datadir=pathlib.Path(elsewhere), force_regen=False))
            except pytest.fail.Exception:
                created = sorted(file for file in pathlib.Path(elsewhere).rglob('*') if file.is_file())
                if not created:
                    raise
        fail_for(pathlib.Path(folder) / created[0].relative_to(elsewhere))

    return checking


def fail_for(path):
    __tracebackhide__ = True
    pytest.fail('The snapshot %s is missing.' % path)
`;var U=`"""PYTHONPATH loads this into every Python of a command. It does nothing until pytest or tox is imported."""
import os
import sys


def working_directory():
    try:
        return os.getcwd()
    except OSError:
        return os.curdir


HERE = os.path.dirname(os.path.abspath(__file__))
ORIGIN = {'cwd': working_directory(), 'env': dict(os.environ)}


def load(name):
    """Loads a file from this folder, which is no longer on the path."""
    from importlib.util import module_from_spec, spec_from_file_location

    spec = spec_from_file_location(name, os.path.join(HERE, name + '.py'))
    sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])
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
                    listen_to_pytest(module, session)

            spec.loader.exec_module = execute_and_listen
        return spec


def listen_to_pytest(config, session):
    prepare = config._prepareconfig

    def prepare_listening(args=None, plugins=None, *rest, **named):
        args = sys.argv[1:] if args is None else args
        if isinstance(args, list) and not session.is_busy:
            # The plugin imports these.
            load('goldgate_progress')
            load('goldgate_proof')
            load('goldgate_unwritten')
            listener = load('goldgate_pytest').Listener(session, args)
            args, plugins = listener.with_inputs(args), list(plugins or []) + [listener]
        return prepare(args, plugins, *rest, **named)

    config._prepareconfig = prepare_listening


if sys.version_info >= (3, 7):
    sys.meta_path.insert(0, ImportWatcher)
`;var B={name:"pytest",title:"pytest",listener:{library:{variable:"PYTHONPATH",files:{"sitecustomize.py":U+N,"goldgate_session.py":L,"goldgate_pytest.py":R,"goldgate_progress.py":C,"goldgate_proof.py":F,"goldgate_unwritten.py":M,"plugins/goldgate_choice.py":A}},shims:["pytest","python","python3","uv","poetry"]},find:S,read:e=>T(e,"junit"),announcesTests:!0,program:H,rerun({name:e,suite:n=""},t){let a=`.${n}.`.split(`.${z.basename(t,".py")}.`).slice(1).at(-1)?.split(".").filter(Boolean)??[];return[
[t,...a,e].join("::")]},isMendable:e=>/FILES DIFFER|_regression/i.test(e),refusals:{jobs:"Install pytest-xdist, or remove jobs."}},je=j(B);export{B as driver,je as runner};
