"""Files that the command replaces, diffs that it prints, and the pipes that it uses."""

import contextlib
import functools
import os
import shutil
import signal
import socket
import struct
import subprocess
import time
import unittest

from harness import COPPICE, SUM, CommandTest

REWRITE = ["rewrite", "--write", "f($A)", "longer($A)"]
NOBODY = 65534


def acl(user):
    """In Linux's form: the owner, that user, the group, the mask and the others."""
    entries = [(1, 6, -1), (2, 6, user), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def metadata(path):
    status = path.stat()
    attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_uid, status.st_gid, status.st_mode, attributes


class Replacing(CommandTest):
    def test_attributes_and_acls_stay(self):
        self.write("g.cop", SUM)
        commands = {
            self.write("a.py", "f(1)"): [*REWRITE, "a.py"],
            self.write("bare.py", "f(1)"): [*REWRITE, "bare.py"],
            self.write("g.test", "===\na\n===\nb\n"): ["test", "--update", "g.test"],
            self.write("g.copc", ""): ["compile", "g.cop", "-o", "g.copc"],
        }
        try:
            os.setxattr(self.folder, "system.posix_acl_default", acl(7))
            for name in commands.keys() - {"bare.py"}:
                os.setxattr(self.folder / name, "user.note", b"\0kept")
                os.setxattr(self.folder / name, "user.empty", b"")
                os.setxattr(self.folder / name, "system.posix_acl_access", acl(8))
        except OSError:
            self.skipTest("this file system has no extended attributes")
        for name, command in commands.items():
            path = self.folder / name
            if os.geteuid() == 0:
                os.chown(path, 11, 12)
            path.chmod(0o6750)
            before, old, number = metadata(path), path.read_bytes(), path.stat().st_ino
            self.run_command(*command)
            self.assertEqual(metadata(path), before, name)
            self.assertNotEqual(path.read_bytes(), old)
            self.assertNotEqual(path.stat().st_ino, number, "it is not replaced in one step")

    @unittest.skipIf(os.geteuid() != 0, "only root can act as another user")
    def test_a_file_of_another_user_stays_theirs(self):
        path = self.folder / self.write("a.py", "f(1)")
        os.chown(path, 11, 12)
        path.chmod(0o666)
        self.folder.chmod(0o777)
        before = metadata(path)
        command = [shutil.copy(COPPICE, self.folder), *REWRITE, "a.py"]
        subprocess.run(command, cwd=self.folder, user=NOBODY, group=NOBODY, check=True)
        self.assertEqual((path.read_text(), metadata(path)), ("longer(1)", before))
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.py", "coppice"])

    def test_a_signal_leaves_no_draft_and_no_half_file(self):
        old = "f(1)\n" + "# text\n" * 20_000
        for name in ["INT", "TERM", "HUP", "USR1", "ALRM", "RTMIN"]:
            number = getattr(signal, "SIG" + name)
            names = [self.write(f"{name}/{it}.py", old) for it in range(200)]
            for it in names[::2]:
                os.link(self.folder / it, self.folder / f"{it}.link")
            heeded = functools.partial(signal.signal, number, signal.SIG_DFL)
            # It cannot end before the signal, since it waits for its standard input.
            with self.start(*REWRITE, "-j4", "-gpython", name, "-", preexec_fn=heeded) as run:
                while run.poll() is None and self.read(names[0]).decode() == old:
                    pass
                run.send_signal(number)
                run.wait()
            self.assertEqual(run.returncode, -number)
            self.assertEqual(len(os.listdir(self.folder / name)), 300)
            self.assertLessEqual({self.read(it).decode() for it in names}, {old, "longer" + old[1:]})

    def test_a_full_disk_changes_nothing(self):
        def in_small_disk(script):
            script = f"mount -t tmpfs -o size=160k none disk && {script}"
            command = ["unshare", "-rm", "sh", "-c", script, COPPICE]
            return subprocess.run(command, cwd=self.folder, capture_output=True, text=True)

        (self.folder / "disk").mkdir()
        if not shutil.which("unshare") or in_small_disk("true").returncode != 0:
            self.skipTest("no file system can be mounted here")
        self.write("a.py", "f(1)\n" * 8000)
        # The first new text fits once, as a draft, and the second does not fit at all.
        for name in ["a" * 9, "a" * 30]:
            result = in_small_disk(
                f"cd disk && cp ../a.py . && ln a.py link; $0 rewrite --write 'f($A)' '{name}($A)' a.py;"
                "echo $?; cmp a.py ../a.py; ls -A"
            )
            self.assertEqual(result.stdout, "2\na.py\nlink\n", result.stderr)
            self.assertRegex(result.stderr, "^a.py: error: .*No space left on device\n$")

    def test_compile_spares_sources(self):
        names = [self.write(name, SUM) for name in ["g.cop", "bare", "g.test"]]
        os.symlink("g.cop", self.folder / "link.copc")
        for output in [*names, "link.copc"]:
            self.run_command("compile", "./bare", "-o", output, status=2)
            self.assertEqual(self.read(output).decode(), SUM)

    def test_a_link_to_a_new_file_stays_a_link(self):
        os.symlink("new.copc", self.folder / "link.copc")
        self.run_command("compile", "json", "-o", "link.copc", umask=0o027)
        self.assertEqual((self.folder / "new.copc").stat().st_mode & 0o777, 0o640)


class Diffs(CommandTest):
    def check(self, files, *paths, links=()):
        """Each program that applies the diff must give what --write gives."""
        top = self.folder / "top"
        results = []
        for command in [None, ["git", "apply", "-p0"], ["patch", "-p0", "--fuzz=0", "--batch"]]:
            shutil.rmtree(top, ignore_errors=True)
            for name, content in files.items():
                self.write(f"top/{name}", content)
            for make, target, name in links:
                make(top / target, top / name)
            words = [COPPICE, "rewrite", "f($A)", "g('é',\n$A)", *paths, *([] if command else ["--write"])]
            diff = subprocess.run(words, cwd=top, capture_output=True, check=True).stdout
            if command:
                applied = subprocess.run(command, cwd=top, input=diff, capture_output=True)
                self.assertEqual(applied.returncode, 0, (applied, diff))
            results.append({path: path.read_bytes() for path in top.rglob("*") if path.is_file()})
        self.assertEqual(results[1:], [results[0]] * 2)
        for name in files:
            self.assertNotEqual(results[0][top / name], files[name])

    def test_paths(self):
        for path in [".", "./d//", "d/../d/./a.py", "../top/d", f"{self.folder}/top", "link/", "link/a.py"]:
            with self.subTest(path):
                self.check({"d/a.py": b"f(1)\n"}, path, links=[(os.symlink, "d", "link")])

    def test_links_to_files(self):
        self.check({"b.py": b"f(1)\n"}, ".", links=[(os.symlink, "b.py", "a.py"), (os.link, "b.py", "c.py")])

    def test_names(self):
        names = ["a b", "a\tb", 'a"b', '"a"', "a'b", "a\\b", "a\nb", "a\rb", " a"]
        names += ["é", "\udce9", "\x1b1", "-a", "d /a"]
        self.check({f"{name}.py": b"f(1)\n" for name in names}, ".")
        self.write("g.cop", """layout = [ \\n]; E = [fg] "(" {E ","}+ ")" | "1" | "'é'";""")
        self.check({"a ": b"f(1)\n", "-": b"f(1)\n"}, "-g", "../g.cop", ".")

    def test_encodings_and_line_ends(self):
        files = {}
        bodies = ["f('é')", "f(1)\n" + "'é'\n" * 9 + "f(2)\n'é'\n", "'Ċ'\nf('é')\n"]
        for encoding in "latin-1 cp1252 cp850 euc-jp utf-8-sig utf-16 utf-16-be utf-32".split():
            head = "" if encoding in ("cp1252", "utf-8-sig") else f"# coding: {encoding}\n"
            for number, body in enumerate(bodies):
                for end in ["\n", "\r\n", "\r"]:
                    text = (head + body).replace("\n", end)
                    files[f"{encoding}-{number}-{end.encode().hex()}.py"] = text.encode(encoding, "replace")
        self.check(files, ".")

    def test_a_file_outside_the_working_folder_applies_from_the_root(self):
        path = self.folder / self.write("a.py", "f(1)\n")
        (self.folder / "d").mkdir()
        command = [COPPICE, "rewrite", "f($A)", "g($A)", "../a.py"]
        diff = subprocess.check_output(command, cwd=self.folder / "d")
        subprocess.run(["patch", "-s", "-p0", "-d", "/"], input=diff, check=True)
        self.assertEqual(path.read_text(), "g(1)\n")

    def test_a_terminal_gets_text(self):
        self.write("a.py", "# coding: latin-1\nf('é')\n".encode("latin-1"))
        self.assertIn("+g('é')", self.on_terminal("rewrite", "f($A)", "g($A)", "a.py"))


class Pipes(CommandTest):
    def test_input_that_is_slow_and_does_not_block(self):
        self.write("a.json", "1")
        for words, text, expected in [
            (["parse", "-g", "json", "--format=status"], b"[1, 2]", b"ok\n"),
            (["parse", "--paths", "-", "--format=status"], b"a.json", b"a.json\tok\n"),
            (["rewrite", "--write", "-g", "json", "1", "3"], b"[1, 2]", b"[3, 2]"),
        ]:
            reader, writer = os.pipe()
            os.set_blocking(reader, False)
            with self.start(*words, stdin=reader) as process:
                for piece in (text[:3], text[3:]):
                    time.sleep(0.1)
                    os.write(writer, piece)
                os.close(writer)
                os.close(reader)
                self.assertEqual(process.communicate(), (expected, b""))

    def test_output_that_is_full_and_does_not_block(self):
        self.write("a.json", "[" + "1," * 50_000 + "]")
        for words in (["parse", "a.json"], ["compile", "json", "-o", "/dev/stdout"]):
            expected = subprocess.run([COPPICE, *words], cwd=self.folder, stdout=-1, stderr=subprocess.STDOUT)
            reader, writer = os.pipe()
            os.set_blocking(writer, False)
            filling = 0
            with contextlib.suppress(BlockingIOError):
                while True:
                    filling += os.write(writer, bytes(4096))
            with self.start(*words, stdout=writer, stderr=writer) as process, open(reader, "rb") as pipe:
                os.close(writer)
                time.sleep(0.2)
                self.assertTrue(pipe.read()[filling:] == expected.stdout)
            self.assertEqual(process.returncode, expected.returncode)

    def test_compile_to_standard_output(self):
        self.run_command("compile", self.write("g.cop", SUM), "-o", "g.copc")
        expected = self.read("g.copc")
        for name in ["/dev/stdout", "/dev/fd/1"]:
            self.assertEqual(os.fsencode(self.run_command("compile", "g.cop", "-o", name)[0]), expected)
        with open(self.folder / self.write("log", "before"), "ab") as log:
            self.run_command("compile", "g.cop", "-o", "/dev/stdout", stdout=log)
        self.assertEqual(self.read("log"), b"before" + expected)
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self.run_command("compile", "g.cop", "-o", "/dev/stdout", stdout=theirs)
            self.assertEqual(ours.recv(len(expected), socket.MSG_WAITALL), expected)
