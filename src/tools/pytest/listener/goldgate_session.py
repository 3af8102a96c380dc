"""For Python, what listener/ does for Node. protocol.ts there describes the files."""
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
        """At an error, as under a version that is laid out otherwise, the tests go on without this `Task`."""
        try:
            yield
        except Exception:
            self.step_aside(task)

    def step_aside(self, task):
        with open(os.path.join(self.folder, 'unhooked.jsonl'), 'a', encoding='utf-8') as file:
            file.write(json.dumps({'tool': 'pytest', 'task': task}) + '\n')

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
        # They stay open, since a test may replace `open` or the file system.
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
        self.add('refused', name + '\n')

    def remark(self, kind, *texts):
        self.add('remarks.jsonl', ''.join(json.dumps({'kind': kind, 'text': text}) + '\n' for text in texts))

    def mismatch(self, file, titles, expected, actual):
        old = {'expected': expected} if isinstance(expected, str) else {}
        self.add('mismatches.jsonl', json.dumps(dict(old, file=file, titles=titles, actual=actual)) + '\n')

    def finish(self, code):
        self.add('end.json', json.dumps({'time': time.time() * 1000, 'code': code}))
        self.session.is_busy = False
        self.session.join(os.environ)
