"""Faults around the compiler give a clear result, keep the old output and leave nothing behind."""

import os
import resource
import shutil
import signal
import subprocess
from typing import Any, Callable

from scratch import AOT, BIN, CORPUS, FIB, QUOTIENT, ScratchTest, Word

NOBODY = 65534


class KeepsTheOldOutput(ScratchTest):
    def setUp(self) -> None:
        super().setUp()
        self.old = self.write("out", "old")

    def tearDown(self) -> None:
        self.assertEqual(self.old.read_text(), "old")
        super().tearDown()

    def failure(self, *arguments: Word, **options: Any) -> str:
        return self.error_of(FIB, "-o", "out", *arguments, **options)

    def test_bad_input(self) -> None:
        self.assertIn("absent", self.error_of("absent", "-o", "out"))

    def test_missing_linker(self) -> None:
        self.environment["PATH"] = str(self.tools)
        self.assertIn("cannot run 'ld': No such file", self.failure())

    def test_failing_linker(self) -> None:
        for body, expected in [
            ('for last; do :; done; echo half > "$last"; echo no good >&2; exit 4',
             "(?s)exited with status 4.*no good"),
            ("kill -KILL $$", "killed by signal 9"),
            ("true", "wrote no output"),
        ]:
            self.assertRegex(self.failure("--linker", self.script("linker", body)), expected)

    def test_missing_runtime(self) -> None:
        self.assertIn("is missing", self.failure(tool=shutil.copy(AOT, self.tools)))

    def test_missing_temporary_folder(self) -> None:
        self.environment["TMPDIR"] = "absent"
        self.assertIn("temporary folder in 'absent'", self.failure())

    def test_no_room_to_write(self) -> None:
        def limit_files_to(size: int) -> Callable[[], None]:
            return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        self.assertIn("cannot write 'out'", self.failure("-c", preexec_fn=limit_files_to(100)))
        object_size = self.compile(FIB, "-c").stat().st_size
        self.assertIn("linking failed", self.failure(preexec_fn=limit_files_to(object_size)))
        self.assertIn("No space left", self.error_of(FIB, "-o", "/dev/full"))

    def test_unwritable_folder(self) -> None:
        # Root may write anywhere, so another user runs a copy that they can reach.
        compiler = shutil.copy(AOT, self.tools)
        self.folder.parent.chmod(0o755)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        user: dict[str, Any] = {"user": NOBODY} if os.geteuid() == 0 else {}
        self.assertIn("cannot write 'out': Permission denied",
                      self.error_of("-", "-c", "-o", "out", stdin=FIB.read_text(),
                                    tool=compiler, **user))

    def test_output_in_no_folder_or_being_one(self) -> None:
        self.assertIn("No such file", self.error_of(FIB, "-o", "absent/out"))
        self.assertIn("Is a directory", self.error_of(FIB, "-o", "."))

    def test_interrupt_while_linking(self) -> None:
        started = self.tools / "started"
        os.mkfifo(started)
        linker = self.script("linker", f"echo $$ > '{started}'; exec sleep 100")
        for number, send in ((signal.SIGINT, os.killpg), (signal.SIGTERM, os.kill)):
            compiler = subprocess.Popen(
                [AOT, FIB, "-o", "out", "--linker", linker], cwd=self.folder, env=self.environment,
                start_new_session=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            linker_id = int(started.read_text())
            send(compiler.pid, number)
            self.assertEqual(compiler.wait(60), -number)
            self.assertFalse(os.path.exists(f"/proc/{linker_id}"))


class Files(ScratchTest):
    def test_the_output_is_never_an_input(self) -> None:
        case = shutil.copytree(CORPUS / "bank_ledger", self.folder / "case")
        (self.folder / "alias").symlink_to("case/output.atlas_asm")
        for output in ("case/output.atlas_asm", "case/../case/output.atlasc", "alias"):
            before = (self.folder / output).read_bytes()
            self.assertIn("would overwrite", self.error_of(case, "-o", output))
            self.assertEqual((self.folder / output).read_bytes(), before)

    def test_compiles_at_once_leave_one_whole_output(self) -> None:
        whole = [self.compile(listing).read_bytes() for listing in (FIB, QUOTIENT)]
        compilers = [subprocess.Popen([AOT, listing, "-o", "out"], cwd=self.folder,
                                      env=self.environment) for listing in (FIB, QUOTIENT) * 3]
        self.assertEqual([compiler.wait(60) for compiler in compilers], [0] * 6)
        self.assertIn((self.folder / "out").read_bytes(), whole)

    def test_a_running_executable_can_be_replaced(self) -> None:
        program = self.compile(FIB)
        running = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.compile(QUOTIENT)
        self.assertEqual(running.communicate(b"10\n")[0], b"55\n")

    def test_odd_file_names(self) -> None:
        for name in ("a b", "-dash", "@file", "$(touch x);'\"`*", "new\nline", "é,\udcff"):
            shutil.copy(FIB, self.folder / f"{name}.txt")
            self.execute(AOT, "-g", f"--output={name}", "--", f"{name}.txt")
            self.assert_is_fib(f"./{name}")
        self.assertFalse((self.folder / "x").exists())

    def test_odd_temporary_and_installation_folders(self) -> None:
        odd = self.folder / "-@ a,b'$x"
        shutil.copytree(BIN.parent / "lib" / "atlas-aot", odd / "lib" / "atlas-aot")
        (odd / "bin").mkdir()
        self.environment["TMPDIR"] = odd.name
        self.assert_is_fib(self.compile(FIB, tool=shutil.copy(AOT, odd / "bin")))

    def test_odd_function_names(self) -> None:
        for name in ("memcpy", "_start", "atlas_main", "atlas_print_signed", "atlas_program_info",
                     "Vec<&[T]>::get", "$ORIGIN", ".text", "größe"):
            listing = FIB.read_text().replace("CALL fib", "CALL @0").replace("fib", name)
            self.assert_is_fib(self.compile("-", "-g", "-O0", stdin=listing))
            self.assertIn(f" t {name}\n", self.output_of("nm", "program"))
