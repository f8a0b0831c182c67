"""Standard streams and files that are closed, full, slow or not text."""

import fcntl
import os
import pty
import select
import subprocess
import threading
import time
from pathlib import Path
from resource import RLIMIT_FSIZE

from executables import (PROGRAMS, SCRATCH, TIMEOUT, TRAP_STATUS, ExecutableTest, executable, limit,
                         run)

LONG_TEXT = "".join(f"line {n} é😀\n" for n in range(8000)) + "x" * 100_000 + "\n"
PIPE_SIZE = 4096


def feed_slowly(descriptor: int, data: bytes) -> None:
    """In pieces that cut lines and characters in two."""
    with open(descriptor, "wb", buffering=0) as pipe:
        for start in range(0, len(data), 1001):
            pipe.write(data[start:start + 1001])
            time.sleep(0.0003)


def read_slowly(descriptor: int) -> bytes:
    data = b""
    with open(descriptor, "rb", buffering=0) as pipe:
        while piece := pipe.read(PIPE_SIZE):
            data += piece
            time.sleep(0.0005)
    return data


class OutputTest(ExecutableTest):
    def test_closed_stdout(self) -> None:
        result = run(executable("echo"), "a\n", preexec_fn=lambda: os.close(1))
        self.assert_traps(result, "i/o error: cannot write to stdout: Bad file descriptor")

    def test_full_stdout(self) -> None:
        for program, text in (("echo", LONG_TEXT), ("recurse", "1\n")):
            with open("/dev/full", "wb") as full:
                result = run(executable(program), text, stdout=full)
            self.assert_traps(result, "i/o error: cannot write to stdout: No space left on device")

    def test_pipe_without_a_reader(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "wb") as pipe:
            result = run(executable("echo"), "a\n", stdout=pipe)
        self.assert_traps(result, "i/o error: cannot write to stdout: Broken pipe")

    def test_a_trap_needs_no_stderr(self) -> None:
        result = run(executable("echo"), b"\xff\n", preexec_fn=lambda: os.close(2))
        self.assertEqual(result.returncode, TRAP_STATUS)

    def test_a_terminal_gets_each_line_at_once(self) -> None:
        fifo = SCRATCH / "fifo"
        os.mkfifo(fifo)
        screen, terminal = pty.openpty()
        with subprocess.Popen([executable("copy_file")], stdin=subprocess.PIPE,
                              stdout=terminal) as process:
            assert process.stdin
            process.stdin.write(f"{fifo}\n{SCRATCH / 'copy'}\n".encode())
            process.stdin.close()
            shown, _, _ = select.select([screen], [], [], TIMEOUT)
            fifo.write_text("The program has been waiting for this.")
        self.assertEqual((shown, process.returncode), ([screen], 0))


class InputTest(ExecutableTest):
    def test_invalid_utf8(self) -> None:
        for line in (b"\xff\n", b"caf\xc3", b"\xed\xa0\x80\n"):
            result = run(executable("echo"), b"good\n" + line)
            self.assert_traps(result, "i/o error: stdin is not valid UTF-8, in main at line 11")
            self.assertEqual(result.stdout, b"good\n")

    def test_closed_stdin_is_empty(self) -> None:
        self.assert_prints(run(executable("echo"), None, preexec_fn=lambda: os.close(0)), "")

    def test_unreadable_stdin(self) -> None:
        result = run(executable("echo"), None, stdin=os.open(SCRATCH, os.O_RDONLY))
        self.assert_traps(result, "i/o error: cannot read stdin: Is a directory")


class SlowPipesTest(ExecutableTest):
    def assert_copies_everything(self, program: Path, blocking: bool) -> None:
        stdin, feeder = os.pipe()
        drain, stdout = os.pipe()
        fcntl.fcntl(stdout, fcntl.F_SETPIPE_SZ, PIPE_SIZE)
        for descriptor in (stdin, stdout):
            os.set_blocking(descriptor, blocking)
        with subprocess.Popen([program], stdin=stdin, stdout=stdout) as process:
            os.close(stdin)
            os.close(stdout)
            threading.Thread(target=feed_slowly, args=(feeder, LONG_TEXT.encode())).start()
            copied = read_slowly(drain)
        self.assertEqual(process.returncode, 0)
        self.assertTrue(copied == LONG_TEXT.encode())

    def test_short_transfers_on_pipes_that_do_not_block(self) -> None:
        self.assert_copies_everything(executable("echo"), blocking=False)

    def test_interrupted_transfers(self) -> None:
        timer = SCRATCH / "timer.o"
        subprocess.run(["cc", "-c", PROGRAMS / "timer.c", "-o", timer], check=True)
        self.assert_copies_everything(executable("interrupted_echo", str(timer)), blocking=True)


class FileTest(ExecutableTest):
    def setUp(self) -> None:
        self.source = SCRATCH / "source"
        self.source.write_text(LONG_TEXT, encoding="utf-8")

    def test_a_large_file_is_copied(self) -> None:
        copy = SCRATCH / "cöpy"
        result = run(executable("copy_file"), f"{self.source}\n{copy}")
        self.assert_prints(result, f"{self.source}\n")
        self.assertTrue(copy.read_bytes() == self.source.read_bytes())

    def test_a_write_that_fails_names_path_and_cause(self) -> None:
        for path, details in (("/dev/full", '/dev/full": No space left on device'),
                              ("missing/file", 'missing/file": No such file or directory'),
                              (".", '.": Is a directory'),
                              ("large", 'large": File too large'),
                              ("n" * 5000, 'n+...": File name too long'),
                              ("cut\0short", r'cut\\u\{0\}short": Invalid argument')):
            result = run(executable("copy_file"), f"{self.source}\n{path}", cwd=SCRATCH,
                         preexec_fn=limit(RLIMIT_FSIZE, 1000))
            self.assert_traps(result, f'i/o error: cannot write "{details}')
        self.assertFalse((SCRATCH / "cut").exists())

    def test_a_file_that_is_not_text(self) -> None:
        self.source.write_bytes(b"\xfe\xff")
        result = run(executable("copy_file"), f"{self.source}\n{SCRATCH / 'copy'}")
        self.assert_traps(result, "i/o error: cannot read .*: Invalid UTF-8")
