"""PYTHONPATH loads this into every Python of a command. It does nothing until pytest or tox is imported."""
import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))
ORIGIN = {'cwd': os.getcwd(), 'env': dict(os.environ)}


def load(name):
    """Loads a file from this folder, which is no longer on the path."""
    from importlib.util import module_from_spec, spec_from_file_location

    spec = spec_from_file_location(name, os.path.join(HERE, name + '.py'))
    sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


class ImportWatcher:
    """Finds nothing, so that it shows in no traceback."""

    @staticmethod
    def find_spec(name, path=None, target=None):
        config = sys.modules.get('_pytest.config')
        has_pytest = hasattr(config, '_prepareconfig')
        if ImportWatcher.is_done or not (has_pytest or name == 'tox'):
            return None
        ImportWatcher.is_done = True
        session = load('goldgate_session').find_session(ORIGIN)
        if session and has_pytest:
            listen_to_pytest(config, session)
        elif session:
            session.pass_on_to_children()
        return None

    is_done = False


def listen_to_pytest(config, session):
    prepare = config._prepareconfig

    def prepare_listening(args=None, plugins=None, *rest, **named):
        args = sys.argv[1:] if args is None else args
        if isinstance(args, list) and not session.is_busy:
            listener = load('goldgate_pytest').Listener(session, args)
            args, plugins = listener.with_inputs(args), list(plugins or []) + [listener]
        return prepare(args, plugins, *rest, **named)

    config._prepareconfig = prepare_listening


if sys.version_info >= (3, 7):
    sys.meta_path.insert(0, ImportWatcher)
