"""Finds the options that rewrite snapshots, whichever plugin or conftest.py has added them."""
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
    """Each one's attribute of `config.option`, by its name."""
    groups = config._parser._groups + [config._parser._anonymous]
    return {name: option.dest for group in groups for option in group.options for name in updating_names(option)}


def updating_names(option):
    attrs = option.attrs()
    # Newer releases keep what argparse has made of the action.
    if attrs.get('action') != 'store_true' and not (attrs.get('const') is True and attrs.get('nargs') == 0):
        return []
    words = ' '.join((attrs.get('help') or '').split())
    return [name for name in option.names() if re.match(UPDATE_FLAG, name.lstrip('-') + '\n' + words, re.I)]


def set_updating(config, is_on):
    for dest in update_options(config).values():
        setattr(config.option, dest, is_on)


def tell_options(config, hearing):
    options = update_options(config)
    evident = [name for module, names in SELF_EVIDENT.items() if module in sys.modules for name in names]
    hearing.remark('updatable', *[name for name in options if name not in evident])
    options['--mpl-generate-path'] = 'mpl_generate_path'
    hearing.remark('updating', *[name for name, dest in options.items() if getattr(config.option, dest, None)])
