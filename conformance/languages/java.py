"""Java's reference is `JavacTask.parse` of the first `java` on the path, 17 or later, through Javac.java."""

import re
import subprocess
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from conformance import corpora
from conformance.languages.command import CommandFailed
from conformance.languages.language import Language, Node, Phrase, Span, walk

# Good for valid files only. As in javac, `>>` is one token even where it closes two lists.
_LEXEME = re.compile(
    rb"""
      //[^\r\n]* | /\*.*?\*/
    | (?P<token>
          "{3}(?:\\.|[^\\])*?"{3} | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*'
        | 0[xX](?:[pP][+-]|[\w.])* | \.?\d(?:[eE][+-]|[\w.])*
        | [\w$\\\x80-\xff]+
        | \.{3} | :: | -> | \+\+ | -- | && | \|\| | (?:<<|>>>?|[-+*/%&|^<>=!])=? | \S
      )
    """,
    re.VERBOSE | re.DOTALL,
)

# For each of javac's kinds, those that may stand for it here.
_KINDS = {
    "IDENTIFIER": "Id Exp.this Exp.super",
    "MEMBER_SELECT": "Exp.field Exp.this Exp.super Exp.class_literal "
    "ClassType GenericType QualifiedName WildcardName",
    # The minus sign of a decimal integer is part of javac's literal.
    "INT_LITERAL": "IntegerLiteral Exp.minus",
    "LONG_LITERAL": "IntegerLiteral Exp.minus",
    "FLOAT_LITERAL": "FloatLiteral",
    "DOUBLE_LITERAL": "FloatLiteral",
    "CHAR_LITERAL": "CharLiteral",
    "STRING_LITERAL": "StringLiteral TextBlock",
    "BOOLEAN_LITERAL": "Exp.true Exp.false",
    "NULL_LITERAL": "Exp.null",
    "PARENTHESIZED": "Exp.group",
    "SWITCH_EXPRESSION": "Exp.switch",
    "NEW_CLASS": "Exp.new",
    "NEW_ARRAY": "Exp.new_array ArrayInitializer ElementValueArray",
    "METHOD_INVOCATION": "Exp.call",
    "ARRAY_ACCESS": "Exp.index",
    "MEMBER_REFERENCE": "Exp.method_reference Exp.constructor_reference",
    "POSTFIX_INCREMENT": "Exp.post_increment",
    "POSTFIX_DECREMENT": "Exp.post_decrement",
    "PREFIX_INCREMENT": "Exp.pre_increment",
    "PREFIX_DECREMENT": "Exp.pre_decrement",
    "UNARY_PLUS": "Exp.plus",
    "UNARY_MINUS": "Exp.minus",
    "BITWISE_COMPLEMENT": "Exp.invert",
    "LOGICAL_COMPLEMENT": "Exp.not",
    "TYPE_CAST": "Exp.cast",
    "MULTIPLY": "Exp.multiply",
    "DIVIDE": "Exp.divide",
    "REMAINDER": "Exp.modulo",
    "PLUS": "Exp.add",
    "MINUS": "Exp.subtract",
    "LEFT_SHIFT": "Exp.shift_left",
    "RIGHT_SHIFT": "Exp.shift_right",
    "UNSIGNED_RIGHT_SHIFT": "Exp.unsigned_shift_right",
    "LESS_THAN": "Exp.less",
    "GREATER_THAN": "Exp.greater",
    "LESS_THAN_EQUAL": "Exp.less_equal",
    "GREATER_THAN_EQUAL": "Exp.greater_equal",
    "INSTANCE_OF": "Exp.instanceof",
    "EQUAL_TO": "Exp.equal",
    "NOT_EQUAL_TO": "Exp.not_equal",
    "AND": "Exp.bit_and",
    "XOR": "Exp.bit_xor",
    "OR": "Exp.bit_or",
    "CONDITIONAL_AND": "Exp.and",
    "CONDITIONAL_OR": "Exp.or",
    "CONDITIONAL_EXPRESSION": "Exp.conditional",
    "ASSIGNMENT": "Exp.assign ElementValuePair",
    "LAMBDA_EXPRESSION": "Exp.lambda",
    "ANNOTATION": "Annotation",
    "TYPE_ANNOTATION": "Annotation",
    "BLOCK": "Block Initializer.static",
    "VARIABLE": "Stmt.variable FieldDeclaration ConstantDeclaration",
    "EXPRESSION_STATEMENT": "Stmt.expression",
    "EMPTY_STATEMENT": "Stmt.empty",
    "LABELED_STATEMENT": "Stmt.labeled",
    "ASSERT": "Stmt.assert",
    "IF": "Stmt.if",
    "SWITCH": "Stmt.switch",
    "CASE": "Case.group Case.block Case.throw Case.statement Case.value",
    "WHILE_LOOP": "Stmt.while",
    "DO_WHILE_LOOP": "Stmt.do",
    "FOR_LOOP": "Stmt.for",
    "ENHANCED_FOR_LOOP": "Stmt.for_each",
    "BREAK": "Stmt.break",
    "CONTINUE": "Stmt.continue",
    "RETURN": "Stmt.return",
    "YIELD": "Stmt.yield",
    "THROW": "Stmt.throw",
    "SYNCHRONIZED": "Stmt.synchronized",
    "TRY": "Stmt.try",
    "CLASS": "ClassDeclaration",
    "ENUM": "EnumDeclaration",
    "RECORD": "RecordDeclaration",
    "INTERFACE": "InterfaceDeclaration",
    "ANNOTATION_TYPE": "AnnotationDeclaration",
    "ENUM_CONSTANT": "EnumConstant",
    "METHOD": "MethodDeclaration ConstructorDeclaration CompactConstructorDeclaration",
}


def _counterparts(kind: str) -> list[str]:
    return ["Exp.compound_assign"] if kind.endswith("_ASSIGNMENT") else _KINDS.get(kind, "").split()


def _ask_javac(question: str, files: Sequence[Path]) -> list[str]:
    program = Path(__file__).with_name("Javac.java")
    # Most runs are short, and the quick compiler and the serial collector start fastest.
    command = [corpora.program("java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", str(program), question]
    paths = "".join(f"{path}\n" for path in files)
    result = subprocess.run(command, input=paths, capture_output=True, encoding="utf-8")
    answers = result.stdout.splitlines()
    if result.returncode != 0 or len(answers) != len(files):
        raise CommandFailed(f"javac stopped after {len(answers)} of {len(files)} files:\n{result.stderr}")
    return answers


def _read_phrases(answer: str) -> list[Phrase]:
    words = answer.split()
    return list(map(Phrase, words[::3], map(int, words[1::3]), map(int, words[2::3])))


class Java(Language):
    def corpus(self) -> list[Path]:
        return corpora.files("java")

    def accepts(self, files: Sequence[Path]) -> list[bool]:
        return [answer == "ok" for answer in _ask_javac("verdicts", files)]

    def tokens(self, files: Sequence[Path]) -> list[list[Span]]:
        texts = (path.read_bytes() for path in files)
        return [[match.span() for match in _LEXEME.finditer(text) if match["token"]] for text in texts]

    def phrases(self, files: Sequence[Path]) -> list[list[Phrase]]:
        return list(map(_read_phrases, _ask_javac("phrases", files)))

    def tree_differences(self, phrases: Sequence[Phrase], tree: Node) -> list[Phrase]:
        """A phrase needs a node of the same meaning, too."""
        kinds: dict[Span, set[str]] = defaultdict(set)
        for node in walk(tree):
            kinds[node["start"], node["end"]].add(node["kind"])
        return [
            phrase
            for phrase in phrases
            if kinds[phrase.start, phrase.end].isdisjoint(_counterparts(phrase.kind))
        ]


LANGUAGE = Java()
