import { HIDDEN_SITECUSTOMIZE } from '../python.js'

/**
 * An editable install leads to the checkout, by a path or by a finder of its own, and its environment may be anywhere.
 * With this sitecustomize.py, every Python imports from the copy in its place.
 */
export const importingFromCopy = (checkout: string, copy: string): string => `
import functools, os, sys
from importlib.util import spec_from_file_location

CHECKOUT, COPY = ${JSON.stringify([checkout, copy])}


@functools.lru_cache(None)
def moved(folder):
    real = os.path.realpath(folder)
    return COPY + real[len(CHECKOUT):] if (real + os.sep).startswith(CHECKOUT + os.sep) else folder


class FromCopy:
    @staticmethod
    def find_spec(name, path=None, target=None):
        later = sys.meta_path[sys.meta_path.index(FromCopy) + 1:]
        specs = (finder.find_spec(name, path, target) for finder in later if hasattr(finder, 'find_spec'))
        spec = next(filter(None, specs), None)
        if not (spec and spec.has_location):
            return spec
        folder, file = os.path.split(spec.origin)
        return spec if moved(folder) == folder else spec_from_file_location(name, os.path.join(moved(folder), file))


sys.path[:] = [moved(part) for part in sys.path]
sys.meta_path.insert(0, FromCopy)
${HIDDEN_SITECUSTOMIZE}`
