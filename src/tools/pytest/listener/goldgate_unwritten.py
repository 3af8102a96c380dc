"""Keeps the snapshot plugins from writing, whatever the configuration says. Only the update may.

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
    """`dump` writes both a missing snapshot, which is in `folder`, and the output that is to be compared."""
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
