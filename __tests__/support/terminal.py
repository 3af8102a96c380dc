"""Usage: terminal.py STEPS COMMAND... Runs the command in a pseudo-terminal, and prints each screen as JSON."""
import fcntl
import json
import os
import pty
import select
import struct
import sys
import termios
import time
import pyte

master, slave = pty.openpty()
screen = pyte.Screen(80, 24)
stream = pyte.ByteStream(screen)
raw = b''


def resize(columns, rows):
    screen.resize(rows, columns)
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack('HHHH', rows, columns, 0, 0))


def pump(seconds):
    global raw
    while select.select([master], [], [], seconds)[0]:
        chunk = os.read(master, 65536)
        raw += chunk
        stream.feed(chunk)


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

screens = []
for awaited, action in json.loads(sys.argv[1]):
    deadline = time.time() + 30
    while awaited not in text():
        pump(0.05)
        if time.time() > deadline:
            os.kill(child, 9)
            sys.exit(f'Never saw {awaited!r}:\n{text()}')
    pump(0.1)
    screens.append(text())
    resize(*action) if isinstance(action, list) else os.write(master, action.encode())
while not (ended := os.waitpid(child, os.WNOHANG))[0]:
    pump(0.05)
pump(0)
restored = termios.tcgetattr(slave) == modes and not screen.cursor.hidden
code = os.waitstatus_to_exitcode(ended[1])
print(json.dumps({'screens': screens, 'raw': raw.decode(), 'code': code, 'restored': restored}))
