"""Runs a libFuzzer target under sanitizers, from seeds that the checkout gives.

Run it as `python3 -m conformance.fuzz.run TARGET`, after building the CMake preset `fuzz`.
A finding is saved in build-fuzz/TARGET/. Once it is mended, move it to conformance/fuzz/findings/TARGET/.
"""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Iterator

from conformance.corpora import ROOT, test_inputs

BUILD = ROOT / "build-fuzz"
LANGUAGES = ("json", "java", "python", "c", "lua", "pascal", "c/ambiguous", "coppice")  # as in targets.cpp
LONG_TEXT = 5000  # bytes: past two checkpoints
LONGEST = {"notation": 7000, "parse": 7000, "test_file": 600, "pattern": 200, "compiled": 12000}


def inputs_under(folder: str, glob: str = "**/*.test") -> Iterator[bytes]:
    for path in sorted((ROOT / folder).glob(glob)):
        yield from test_inputs(path)


def lengthened(text: bytes) -> bytes:
    """Mostly as valid as the text, since its lines are only drawn apart."""
    gaps = re.findall(rb"\n| ", text)
    pad = b"\n" if b"\n" in gaps else b" "
    return text.replace(pad, pad * (LONG_TEXT // max(gaps.count(pad), 1)))


def seeds(target: str) -> Iterator[bytes]:
    if target == "notation":
        for path in (ROOT / "conformance/cases").glob("*.cop"):
            grammar = re.sub(rb"//.*\n", b"", path.read_bytes())
            for text in inputs_under("conformance/cases", f"{path.stem}.test"):
                yield from {grammar + b"\f" + text, grammar + b"\f" + lengthened(text)}
    elif target == "test_file":
        yield from (path.read_bytes() for path in ROOT.glob("conformance/cases/*.test"))
    elif target == "compiled":
        yield from (path.read_bytes() for path in ROOT.glob("conformance/stored/*.copc"))
    else:
        for number, language in enumerate(LANGUAGES):
            for text in list(inputs_under(f"grammars/{language.partition('/')[0]}"))[
                :: 1 if target == "parse" else 5
            ]:
                holed = re.sub(rb"\b[a-z]\b", lambda name: b"$" + name[0].upper(), text)
                yield bytes([number]) + (text if target == "parse" else b"\f".join((holed, holed, text)))
                if target == "parse" and len(text) % 16 == 0:
                    repeated = (text + b"\n") * (LONG_TEXT // (len(text) + 1))
                    yield from (bytes([number]) + long for long in (lengthened(text), repeated))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=LONGEST)
    parser.add_argument("--seconds", type=int, default=900)
    options = parser.parse_args()
    corpus = BUILD / options.target / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(options.target)):
        if len(seed) <= LONGEST[options.target]:
            (corpus / f"seed-{number}").write_bytes(seed)
    flags = [
        f"-max_total_time={options.seconds}",
        f"-max_len={LONGEST[options.target]}",
        "-timeout=60",
        "-rss_limit_mb=4096",
    ]
    environment = os.environ | {"COPPICE_FUZZ_TARGET": options.target}
    return subprocess.run(
        [BUILD / "coppice_fuzzer", *flags, corpus], cwd=corpus.parent, env=environment
    ).returncode


if __name__ == "__main__":
    sys.exit(main())
