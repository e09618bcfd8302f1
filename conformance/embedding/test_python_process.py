"""What the Python package must survive. Each program has its own process, which may abort or hang."""

import subprocess
import sys
import textwrap
import unittest

PRELUDE = """
import gc, os, pickle, signal, sys, threading, time, weakref
import coppice

SUM = coppice.Grammar.from_text('E = E "+" E | "b";')
ENDLESS = "b" + "+b" * 100_000
UNLIMITED = coppice.Limits(work=2**60, memory=2**40)

def nap():
    time.sleep(0.001)

def in_background(job):
    def repeat():
        while True:
            job()
    threading.Thread(target=repeat, daemon=True).start()
"""


class Process(unittest.TestCase):
    def output(self, program):
        source = PRELUDE + textwrap.dedent(program)
        done = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True, timeout=60)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.split()

    def test_daemon_threads_at_exit(self):
        for job in (
            'SUM.parse("b+b+b")',
            "SUM.parse(ENDLESS, limits=UNLIMITED)",
            'coppice.Grammar.from_text("import a; S = A;", resolve_import=lambda _: nap() or "A = ();")',
            'SUM.parse("b+b+b").resolve(keep=lambda node: nap() is None)',
        ):
            with self.subTest(job):
                program = f"""
                    class SlowToEnd:
                        def __del__(self, sleep=time.sleep):
                            sleep(0.3)
                    sys.modules["slow"] = SlowToEnd()
                    in_background(lambda: {job})
                    time.sleep(0.05)
                    print("done")
                """
                self.assertEqual(self.output(program), ["done"])

    def test_fork_while_other_threads_parse(self):
        # A new grammar holds a lock for as long as it builds its table.
        program = """
            import warnings
            warnings.simplefilter("ignore")
            text = "class A { int a; }" + " " * 200_000
            newest = [coppice.Grammar.from_text("import java; start CompilationUnit;")]
            def parse_with_new_grammar():
                newest[0] = newest[0].reload().edit(add="")
                newest[0].parse(text)
            in_background(parse_with_new_grammar)
            in_background(lambda: SUM.parse(ENDLESS, limits=coppice.Limits(work=10**7, memory=2**27)))
            for attempt in range(25):
                time.sleep(0.003 * (attempt % 7))
                if (child := os.fork()) == 0:
                    signal.alarm(10)
                    os._exit(newest[0].parse(text).status != "ok" or SUM.parse("b+b").status != "ok")
                assert os.waitpid(child, 0)[1] == 0
            print("done")
        """
        self.assertEqual(self.output(program), ["done"])

    def test_every_pickle_protocol(self):
        program = """
            tree = SUM.parse("b+")
            for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
                saved = pickle.dumps((SUM, coppice.Limits(work=7), tree.diagnostics[0]), protocol)
                grammar, limits, error = pickle.loads(saved)
                assert (grammar.parse("b+b+b").count(), limits.work) == (2, 7)
                assert str(error) == str(tree.diagnostics[0])
                for other in tree, tree.root, tree.root.descendants(), coppice.Cancellation():
                    try:
                        pickle.dumps(other, protocol)
                    except TypeError:
                        print("refused")
        """
        self.assertEqual(self.output(program), ["refused"] * 24)

    def test_signals_in_a_long_parse(self):
        # The first signal's handler returns, so the parse goes on until the second.
        program = """
            def interrupt_soon(*_):
                print("handled")
                threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
            signal.signal(signal.SIGINT, signal.default_int_handler)
            signal.signal(signal.SIGALRM, interrupt_soon)
            short = SUM.parse("b")
            for job in (
                lambda: SUM.parse(ENDLESS, limits=UNLIMITED),
                lambda: SUM.fragment(ENDLESS, limits=UNLIMITED),
                lambda: short.reparse([(0, 1, ENDLESS)], limits=UNLIMITED),
            ):
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                try:
                    job()
                except KeyboardInterrupt:
                    print("interrupted", SUM.parse("b+b+b").count())
        """
        self.assertEqual(self.output(program), ["handled", "interrupted", "2"] * 3)

    def test_a_method_as_resolver(self):
        program = """
            class Project:
                def __init__(self):
                    self.letter = "a"
                    self.grammar = coppice.Grammar.from_text("import a; S = A;", resolve_import=self.find)
                    self.tree = self.grammar.parse("a")
                def find(self, name):
                    return f'A = "{self.letter}";'
            project = Project()
            project.letter = "b"
            edited = project.grammar.select().edit(add='S = "s";')
            watched = weakref.ref(project)
            del project
            gc.collect()
            print(edited.reload().parse("b").status)
            del edited
            gc.collect()
            print(watched())
        """
        self.assertEqual(self.output(program), ["ok", "None"])
