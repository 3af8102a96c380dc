"""Keeps the snapshot plugins from writing, whatever the configuration says. Only the update may."""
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
