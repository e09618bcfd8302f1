"""Which files of a folder a command takes."""

import json
import os
import random
import shutil
import subprocess

from harness import CommandTest

NAMES = ["a", "b", "ab", "B", "a b", "a ", "#a", "!a", "[a]", "a*", "é", "a-", "]", "a\\"]
PIECES = ["a\\ ", "a b*"] + r"""
    a b ab B * * ** ? ?? a* *b *.py a.py b.* ?.py [ab] [!a]* [^a-b] []] [a-]* [b-a] [[:upper:]]* [[:no:]]
    [[:a]* [a \#a* \!a* \[a]* a\* é* a\ a\\ *a** *** [a/b] #a !a
""".split()


class Walk(CommandTest):
    def setUp(self):
        super().setUp()
        self.environment = {"HOME": f"{self.folder}/home", "GIT_CONFIG_NOSYSTEM": "1"}
        self.environment["PATH"] = os.environ["PATH"]

    def git(self, folder, *words, text=""):
        command = ["git", "-c", "user.name=t", "-c", "user.email=t@example.org", *words]
        options = {"cwd": self.folder / folder, "env": self.environment}
        result = subprocess.run(command, input=text, text=True, capture_output=True, **options)
        self.assertLessEqual(result.returncode, int(words[0] == "check-ignore"), result.stderr)
        return result.stdout

    def files(self, *names):
        return [self.write(name, "f(1)\n") for name in names]

    def taken(self, *words):
        output, _ = self.run_command("parse", "--format=json", *words, env=self.environment)
        return sorted(json.loads(line)["path"] for line in output.splitlines())

    def rewritten(self, *words):
        self.run_command("rewrite", "--write", "f($A)", "g($A)", *words, env=self.environment)
        changed = [it for it in self.folder.rglob("*.py") if not it.is_symlink() and "g" in it.read_text()]
        return sorted(self.files(*(str(path.relative_to(self.folder)) for path in changed)))

    def test_it_agrees_with_git_check_ignore(self):
        dice = random.Random(1)

        def line():
            body = "/".join(dice.choices(PIECES, k=dice.choice([1, 1, 1, 2, 2, 3])))
            return dice.choice(["", "", "", "!", "/", "!/"]) + body + dice.choice(["", "", "", "/", "  "])

        def patterns():
            end = dice.choice(["\n", "\r\n"])
            return dice.choice(["", "\ufeff"]) + end.join(line() for _ in range(dice.randint(0, 6)))

        ignored_in_all = kept_in_all = 0
        for number in range(200):
            top = f"r{number}"
            folders = [""]
            for _ in range(8):
                folders.append(dice.choice(folders) + dice.choice(NAMES) + "/")
            paths = sorted({dice.choice(folders) + dice.choice(NAMES) + ".py" for _ in range(40)})
            self.files(*(f"{top}/{path}" for path in paths))
            self.git(top, "init", "--template=", f"--object-format={dice.choice(['sha1', 'sha256'])}")
            for name in [f"{top}/.git/info/exclude", "home/.config/git/ignore"]:
                self.write(name, patterns())
            for folder in ["", *dice.sample(folders, 3)]:
                self.write(f"{top}/{folder}.gitignore", patterns())
            self.git(top, "update-index", "--add", "--", *dice.sample(paths, 3))
            self.git(top, "update-index", f"--index-version={dice.choice([2, 4])}")
            self.git(top, "add", "-fN", "--", ":(literal)" + dice.choice(paths))
            # check-ignore takes a path for a pattern when it looks in the index.
            tracked = self.git(top, "ls-files", "-z").split("\0")
            question = ["check-ignore", "--no-index", "-z", "--stdin"]
            ignored = self.git(top, *question, text="\0".join(paths)).split("\0")
            kept = [f"{top}/{path}" for path in paths if path in tracked or path not in ignored]
            self.assertEqual(self.taken("--gitignore", top), kept, number)
            inner = next((f"{top}/{it}" for it in folders[:0:-1] for path in paths
                          if path.startswith(it) and path not in ignored), top)
            self.assertEqual(self.taken("--gitignore", inner), [it for it in kept if it.startswith(inner)])
            kept_in_all += len(kept)
            ignored_in_all += len(paths) - len(kept)
            shutil.rmtree(self.folder / top)
        self.assertGreater(min(kept_in_all, ignored_in_all), 1500)

    def test_each_command_has_its_default(self):
        self.git(".", "init")
        everything = self.files(".git/hooks/h.py", "a.py", "build/b.py", "gen.py")
        self.write(".gitignore", "build/\ngen.py\n")
        self.assertEqual(self.rewritten("."), ["a.py"])
        self.assertEqual(self.rewritten("--no-ignore", "."), everything)
        self.assertEqual(self.taken("."), [f"./{name}" for name in everything])
        self.assertEqual(self.taken("--gitignore", "."), ["./a.py"])
        self.assertEqual(len(self.run_command("search", "f($A)", ".")[0].splitlines()), 4)
        self.assertEqual(self.run_command("search", "--gitignore", "f($A)", ".")[0], "./a.py:1:1: f(1)\n")

    def test_a_named_path_is_taken(self):
        self.git(".", "init")
        self.files(".git/hooks/h.py", "build/b.py", "build/b.gen.py", "deps/x/y/c.py")
        self.write(".gitignore", "build/\ndeps/**\n*.gen.py\n")
        self.assertEqual(self.rewritten("build", "deps/x"), ["build/b.py", "deps/x/y/c.py"])
        self.assertEqual(self.rewritten(".git/hooks"), [".git/hooks/h.py"])
        self.assertEqual(self.rewritten("--exclude=*.py", "build/b.gen.py"), ["build/b.gen.py"])
        self.assertEqual(self.rewritten("--paths", self.write("list", "build/b.gen.py")), ["build/b.gen.py"])
        self.assertIn("ignored", self.run_command("rewrite", "f($A)", "g($A)", "deps", status=1)[1])

    def test_outside_a_repository(self):
        self.files("d/a.py", "d/b.py", "d/e/b.py")
        self.write(".gitignore", "a.py")
        self.write("d/.gitignore", "b.py")
        self.assertEqual(self.rewritten("d"), ["d/a.py"])

    def test_work_trees_and_inner_repositories(self):
        self.files("main/a.py", "main/b.py", "main/inner/a.py", "main/inner/b.py")
        self.git("main", "init")
        self.git("main", "commit", "--allow-empty", "-m", "first")
        self.git("main", "worktree", "add", "../linked")
        self.git("main/inner", "init", "--separate-git-dir", "../../inner.git")
        self.files("linked/a.py", "linked/b.py")
        self.write("main/.git/info/exclude", "a.py")
        self.write("inner.git/info/exclude", "b.py")
        self.assertEqual(self.rewritten("."), ["linked/b.py", "main/b.py", "main/inner/a.py"])

    def test_the_configuration(self):
        paths = ["a.py", "b.py", "c.py"]
        self.files(*(f"r/{path}" for path in paths))
        self.git("r", "init", "--initial-branch=top")
        self.write("home/x y", "a.py\nC.PY")
        self.write("home/.config/git/ignore", "b.py")
        self.write("home/more", '[core]\nexcludesfile = "~/x y"')
        for config, expected in {
            "": "ac",
            "[Core] ExcludesFile = ~/x y ; why\r\n": "bc",
            "[core]\n\texcludesfile = ~/x\\\n y\n\tignoreCase\n": "b",
            '[core "other"]\nexcludesfile = ~/x y': "ac",
            "[core]\nexcludesfile =\n": "abc",
            "[include]\npath = more": "bc",
            '[includeIf "gitdir:r/"]\npath = ~/more': "bc",
            '[includeIf "gitdir:s/"]\npath = ~/more': "ac",
            '[includeIf "onbranch:t*"]\npath = more': "bc",
        }.items():
            with self.subTest(config):
                self.write("home/.gitconfig", config)
                ignored = self.git("r", "check-ignore", *paths).split()
                self.assertEqual("".join(path[0] for path in paths if path not in ignored), expected)
                self.assertEqual(self.rewritten("r"), [f"r/{name}.py" for name in expected])

    def test_links(self):
        self.git(".", "init")
        self.files("src/a.py", "build/b.py", ".git/c.py", "src/gen/d.py", "other/e.py")
        self.write(".gitignore", "build\ngen")
        for number, target in enumerate(
            ["../build/b.py", "../.git/c.py", "gen/d.py", "../other/e.py", "absent", "a.py/x", "6.py"]
        ):
            os.symlink(target, self.folder / f"src/{number}.py")
        self.assertEqual(self.rewritten("src"), ["other/e.py", "src/a.py"])
        self.assertIn("No such file", self.run_command("parse", "src/4.py", status=2)[1])

    def test_exclude(self):
        self.files("s/a.py", "s/gen/a.py", "s/gen/b.py", "s/t/gen/c.py")
        for globs, expected in [
            (["gen"], ["s/a.py"]),
            (["gen/*"], ["s/a.py", "s/t/gen/c.py"]),
            (["./s/gen/"], ["s/a.py", "s/t/gen/c.py"]),
            (["[ab].py"], ["s/t/gen/c.py"]),
            (["*.py", "!**/gen/b.py"], ["s/gen/b.py"]),
        ]:
            with self.subTest(globs):
                words = [word for glob in globs for word in ("--exclude", glob)]
                self.assertEqual(self.taken(*words, "s"), expected)
                self.assertEqual(self.rewritten(*words, "--no-ignore", "s"), expected)
                output, _ = self.run_command("search", *words, "f($A)", "s")
                self.assertEqual([line.split(":")[0] for line in output.splitlines()], expected)
        self.write("json/good.test", "===\na\n:error\n===\n?")
        self.write("json/bad.test", "===\na\n===\n?")
        os.symlink("absent", self.folder / "json/.#lock.cop")
        self.assertEqual(self.run_command("test", "--exclude=bad*", "json")[0], "1 passed, 0 failed\n")
