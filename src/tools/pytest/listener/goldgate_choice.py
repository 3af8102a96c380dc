"""Narrows the collected tests to the `tests` input, to `--failed` and to one shard. xdist's workers run it too.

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
