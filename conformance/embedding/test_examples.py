"""The C and C++ examples of the manual."""

import shutil
import subprocess
import unittest

from conformance.embedding import casts
from harness import BUILD, ROOT, SUITES, CommandTest

SCOPES = """
typedef int T, U;
int f(int T) { return (T) - 1 + (U) - 1; }
int g(void) { { enum { U }; (U) & 1; } T * U; return sizeof(U) + (T)(*U); }
int (*h(int U))(int T) { return (T) + (U) * 2, (void *)0; }
"""


class Examples(CommandTest):
    def run_example(self, name, *arguments, status=0):
        result = subprocess.run(
            [BUILD / "examples" / name, *arguments], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stdout + result.stderr

    def test_settings(self):
        self.assertEqual(self.run_example("settings"), "line 1: width is 80\nline 2: wrap is no\n")

    def test_calculator(self):
        self.assertEqual(self.run_example("calculator", "1 - 2 - -3 * (4 + 1) / 2"), "6.5\n")
        self.assertIn("1:4: error", self.run_example("calculator", "1 +", status=1))

    def test_methods(self):
        self.assertEqual(
            self.run_example("methods", self.write("A.java", "class A { void f() {} int g(); }")), "f\ng\n"
        )
        self.assertIn("absent.java", self.run_example("methods", "absent.java", status=1))

    def test_typedefs_follow_scopes(self):
        self.assertEqual(
            self.run_example("typedefs", self.write("a.c", SCOPES)).splitlines(),
            [
                "a.c:3:33: cast to U",
                "a.c:4:66: cast to T",
                "a.c:5:33: cast to T",
                "a.c:5:48: cast to void *",
            ],
        )

    @unittest.skipUnless(shutil.which("clang"), "clang is not installed")
    def test_typedefs_find_the_casts_of_clang(self):
        path = self.folder / self.write("a.c", SCOPES)
        self.assertEqual(casts.by_example(BUILD, path), casts.by_clang(path))

    @unittest.skipUnless(SUITES.is_dir(), "the public suites are absent")
    def test_typedefs_on_the_suite(self):
        self.run_example("typedefs", *SUITES.glob("c-c11parser/accept/*"))
        (wrong,) = SUITES.glob("c-c11parser/reject/*")
        self.assertIn("error", self.run_example("typedefs", wrong, status=1))


class Installed(CommandTest):
    def test_the_quick_ways_to_take_coppice_in(self):
        command = [
            "python3",
            "-B",
            "-m",
            "conformance.embedding.packaging",
            "--build",
            BUILD,
            "prefix",
            "pkg-config",
            "deb",
        ]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
