"""What the parts of one run of the benchmark share."""

from dataclasses import dataclass, field

from bench import corpus
from bench.report import Report
from bench.runner import Runner


@dataclass
class Context:
    runner: Runner
    sample_size: int | None  # bytes of each corpus, or None for all
    report: Report = field(default_factory=Report)
    _corpora: dict[str, corpus.Corpus] = field(default_factory=dict)

    def corpus(self, language: str) -> corpus.Corpus:
        if language not in self._corpora:
            self._corpora[language] = corpus.load(language, self.sample_size, self.runner, self.report)
        return self._corpora[language]
