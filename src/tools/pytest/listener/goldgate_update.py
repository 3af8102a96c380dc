"""Has the snapshot plugins and the project's own tests rewrite their snapshots. Only the update loads it."""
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
