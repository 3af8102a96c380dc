import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Environment } from '../../process/environment.js'
import { writeScratch } from '../../process/scratch.js'
import { HIDDEN_SITECUSTOMIZE, onPythonPath } from '../python.js'

/** A folder that the recorder removes when a disk is full, since it can then write nothing. */
const HAS_ROOM = 'has-room'

/**
 * Turnt deletes a test's output, shows stderr only by mixing it into its TAP, and its diffs cannot be
 * told apart when tests share a snapshot. So Python loads this at start-up, and it copies what each
 * command produced. It changes nothing that Turnt does or decides.
 */
const SITE_CUSTOMIZE = `
import errno, json, os, shutil, subprocess, sys, tempfile, time

HERE = os.path.dirname(os.path.abspath(__file__))
FOLDER = os.environ.get('GOLDGATE_RECORDINGS')
real_run = subprocess.run


def content(path):
    try:
        with open(path, 'rb') as file:
            return file.read()
    except OSError:
        return None


def without_recorder():
    # Not done at start-up, when this may be a launcher that has yet to start Turnt.
    env = dict(os.environ)
    env.pop('GOLDGATE_RECORDINGS', None)
    rest = [part for part in env.pop('PYTHONPATH', '').split(os.pathsep) if part != HERE]
    if rest:
        env['PYTHONPATH'] = os.pathsep.join(rest)
    return env


def check_room():
    # Many programs exit with 0 when a write fails, so only a write of our own shows that Turnt's folder is full.
    with tempfile.TemporaryFile() as file:
        file.write(bytes(16 * 1024))


def record(index, test, code, seconds, streams):
    prefix = os.path.join(FOLDER, str(index))
    outputs = []
    for number, (snapshot, source) in enumerate(test.out_files.items()):
        expected, actual = content(snapshot), content(streams.get(source, source))
        same = actual is not None and actual == expected
        outputs.append({'snapshot': snapshot, 'source': source, 'same': same})
        for kind, data in (('expected', expected), ('actual', actual)):
            if data is not None and not same:
                with open('%s.%d.%s' % (prefix, number, kind), 'wb') as file:
                    file.write(data)
    if code != test.return_code or not all(output['same'] for output in outputs):
        shutil.copyfile(streams['-'], prefix + '.stdout')
        shutil.copyfile(streams['2'], prefix + '.stderr')
    with open(prefix + '.part', 'w') as file:
        json.dump({'code': code, 'seconds': seconds, 'outputs': outputs}, file)
    os.replace(prefix + '.part', prefix + '.json')


def run(*args, **options):
    caller = sys._getframe(1)
    if not options.get('shell') or not caller.f_globals.get('__name__', '').startswith('turnt'):
        return real_run(*args, **options)
    options.setdefault('env', without_recorder())
    started = time.monotonic()
    process = real_run(*args, **options)
    try:
        check_room()
        streams = {'-': options['stdout'].name, '2': options['stderr'].name}
        record(caller.f_locals['idx'], caller.f_locals['test'], process.returncode, time.monotonic() - started, streams)
    except Exception as error:
        # Turnt's verdict stands without a recording, and the report says that one is missing.
        if getattr(error, 'errno', None) in (errno.ENOSPC, errno.EDQUOT):
            shutil.rmtree(os.path.join(FOLDER, '${HAS_ROOM}'), ignore_errors=True)
    return process


if FOLDER:
    subprocess.run = run
    if hasattr(sys.stdout, 'reconfigure'):
        sys.stdout.reconfigure(encoding='utf-8', errors='surrogateescape', line_buffering=True)
${HIDDEN_SITECUSTOMIZE}`

/** Prepares `folder`, and returns the environment in which Turnt records into it. */
export function recordingEnvironment(folder: string, env: Environment): Environment {
  const site = join(folder, 'site')
  writeScratch(site, 'sitecustomize.py', SITE_CUSTOMIZE)
  writeScratch(join(folder, HAS_ROOM), 'yes', '')
  return { ...env, GOLDGATE_RECORDINGS: folder, ...onPythonPath(site, env) }
}

export const hasRunOutOfRoom = (folder: string): boolean => !existsSync(join(folder, HAS_ROOM))

export interface Recording {
  code: number
  seconds: number
  outputs: { snapshot: string; source: string; same: boolean }[]
  /** The path of a copy, such as `stderr` or `0.actual`. Only a failed test has copies. */
  copy(name: string): string
}

/** What the test that Turnt numbers `index` did, if its command finished. */
export function readRecording(folder: string, index: number): Recording | undefined {
  const copy = (name: string): string => join(folder, `${index}.${name}`)
  if (!existsSync(copy('json'))) return undefined
  return { ...(JSON.parse(readFileSync(copy('json'), 'utf8')) as Omit<Recording, 'copy'>), copy }
}
