"""Usage: terminal.py STEPS COMMAND... Runs the command in a pseudo-terminal, and prints each screen as JSON."""
import fcntl
import json
import os
import pty
import re
import select
import signal
import struct
import sys
import termios
import time
import pyte

PATIENCE = 90
master, slave = pty.openpty()
screen = pyte.Screen(80, 24)
stream = pyte.ByteStream(screen)
raw = b''


def resize(columns, rows):
    screen.resize(rows, columns)
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack('HHHH', rows, columns, 0, 0))


def take():
    global raw
    chunk = os.read(master, 65536)
    raw += chunk
    stream.feed(chunk)


def pump(seconds):
    while select.select([master], [], [], seconds)[0]:
        take()


def text():
    return '\n'.join(line.rstrip() for line in screen.display)


resize(80, 24)
modes = termios.tcgetattr(slave)
child = os.fork()
if child == 0:
    os.setsid()
    fcntl.ioctl(slave, termios.TIOCSCTTY, 0)
    for descriptor in range(3):
        os.dup2(slave, descriptor)
    os.execvp(sys.argv[2], sys.argv[2:])


def act(action):
    if isinstance(action, list):
        resize(*action)
    elif isinstance(action, dict):
        for path, content in action.items():
            with open(path, 'w') as file:
                file.write(content)
    else:
        os.write(master, action.encode())


screens = []
for awaited, action in json.loads(sys.argv[1]):
    deadline = time.time() + PATIENCE
    while not re.search(awaited, text()):
        if select.select([master], [], [], 0.05)[0]:
            take()
        if time.time() > deadline:
            os.kill(child, signal.SIGTERM)
            sys.exit(f'Never saw {awaited!r}:\n{text()}')
    pump(0.02)
    screens.append(text())
    act(action)
deadline = time.time() + PATIENCE
while not (ended := os.waitpid(child, os.WNOHANG))[0]:
    pump(0.01)
    if time.time() > deadline:
        os.kill(child, signal.SIGTERM)
        sys.exit(f'It did not end:\n{text()}')
pump(0)
restored = termios.tcgetattr(slave) == modes and not screen.cursor.hidden
code = os.waitstatus_to_exitcode(ended[1])
print(json.dumps({'screens': screens, 'last': text(), 'raw': raw.decode(), 'code': code, 'restored': restored}))
