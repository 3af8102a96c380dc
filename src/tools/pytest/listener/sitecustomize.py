"""PYTHONPATH loads this into every Python of a command. It does nothing until pytest or tox is imported."""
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
