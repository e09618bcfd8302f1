"""What the test knows of each language: which kinds make a rule, its lists, its brackets and its blocks.

It is written down here, and not read from the grammar, so that it shares no mistake with the rewriter.
Sets of kinds are words in a string, and a rule's name stands for all its labels.
"""

from dataclasses import dataclass, field
from functools import cache


@cache
def among(kind: str, words: str) -> bool:
    return not {kind, kind.partition(".")[0]}.isdisjoint(words.split())


@dataclass(frozen=True)
class Rule:
    """A rule with injections, which leave no node. A place takes it if `probe` there makes `probe_kind`."""

    name: str
    kinds: str
    probe: str
    probe_kind: str


@dataclass(frozen=True)
class List:
    name: str  # a list hole moves only between lists of one name
    parents: str
    items: str  # kinds, `field:`, or `*` for every named child
    separator: str = ""
    required: bool = False  # cannot be empty
    distinct: bool = False  # holds no item twice
    terminated: bool = False  # a separator may follow the last item, and must if it is the only one
    bracketed: bool = False  # a lone item may do without the list's parentheses


@dataclass(frozen=True, eq=False)
class Dialect:
    name: str
    rules: tuple[Rule, ...]
    lists: tuple[List, ...]
    statement: str = "Stmt"  # the rule of which one may be replaced by several
    between_statements: str = ""
    expressions: str = "Exp"  # the rules that take parentheses
    groups: str = "Exp.group"  # the kinds that only bracket a phrase
    unbracketed: str = ""  # expressions that take no parentheses
    block: tuple[str, str, str] | None = None  # its kind, opener and closer
    empty_statement: str = ""
    separators: str = ","
    dissolved: str = ""  # bare lists, whose items count as children of the parent
    associative: str = ""  # lists that need two items to make a node, and mean the same when nested
    synonyms: dict[str, str] = field(default_factory=dict)  # kinds that differ only by their place
    fragments: str = ""  # no phrases on their own, so never drawn
    atoms: str = ""  # nothing is drawn from inside these
    reads_as_items: str = ""  # as a whole replacement, these could also mean several items of a list
    indented: bool = False

    def rule_for(self, kind: str) -> Rule | None:
        return _rule_for(self, kind)

    def list_for(self, parent: str, field: str | None, kind: str) -> List | None:
        return _list_for(self, parent, field, kind)


@cache
def _rule_for(dialect: Dialect, kind: str) -> Rule | None:
    if among(kind, dialect.fragments):
        return None
    return next((rule for rule in dialect.rules if among(kind, rule.kinds)), None)


@cache
def _list_for(dialect: Dialect, parent: str, field: str | None, kind: str) -> List | None:
    for candidate in dialect.lists:
        if among(parent, candidate.parents) and any(
            among(word, candidate.items) for word in ("*", kind, f"{field}:")
        ):
            return candidate
    return None


def _synonyms(*groups: str) -> dict[str, str]:
    return {kind: group.split()[0] for group in groups for kind in group.split()}


C = Dialect(
    "c",
    rules=(
        Rule("Exp", "Exp Id Integer Float Char String Concatenation", "(0)", "Exp.group"),
        Rule("Stmt", "Stmt Block Declaration", "break;", "Stmt.break"),
        Rule("Declarator", "Declarator", "(x)", "Declarator.group"),
    ),
    lists=(
        List("statements", "Block", "*"),
        List("externals", "File Linkage", "Declaration Function"),
        List("arguments", "Exp.call", "argument:", ","),
        List("parameters", "Declarator.function AbstractDeclarator.function", "Parameter Ellipsis", ","),
        List("declarators", "Declaration", "declarator:", ",", required=True),
        List("values", "Initializer", "*", ","),
        List("members", "Members", "*"),
        List("enumerators", "Enumerators", "*", ",", required=True),
    ),
    expressions="Exp Declarator",
    groups="Exp.group Declarator.group AbstractDeclarator.group",
    unbracketed="Id",
    block=("Block", "{", "}"),
    empty_statement="Stmt.empty",
    dissolved="TranslationUnit",
    reads_as_items="Exp.comma",
)

_JAVA_TYPES = "ClassDeclaration EnumDeclaration RecordDeclaration InterfaceDeclaration AnnotationDeclaration"
_JAVA_MEMBERS = "FieldDeclaration ConstantDeclaration MethodDeclaration ConstructorDeclaration Initializer"
_JAVA_LITERALS = "IntegerLiteral FloatLiteral CharLiteral StringLiteral TextBlock"

JAVA = Dialect(
    "java",
    rules=(
        Rule("Exp", f"Exp Id {_JAVA_LITERALS}", "(0)", "Exp.group"),
        Rule("Stmt", "Stmt Block", "throw x;", "Stmt.throw"),
        Rule("Type", "ClassType GenericType PrimitiveType ArrayType", "int[]", "ArrayType"),
    ),
    lists=(
        List("statements", "Block Case.group", "Stmt Block"),
        List("imports", "File", "ImportDeclaration"),
        List("members", "ClassBody AnonymousClassBody", "*"),
        List("interface members", "InterfaceBody", "*"),
        List("constants", "EnumBody", "EnumConstant", ","),
        List("modifiers", f"{_JAVA_TYPES} {_JAVA_MEMBERS}", "modifier:", distinct=True),
        List("arguments", "Exp.call Exp.new", "argument:", ","),
        List("parameters", "Parameters", "*", ","),
        List("declarators", "Stmt.variable FieldDeclaration", "declarator:", ",", required=True),
        List("values", "ArrayInitializer", "*", ","),
        List("type arguments", "TypeArguments", "*", ",", required=True),
        List("cases", "Stmt.switch", "case:"),
    ),
    unbracketed="Id",
    fragments="Exp.super",
    block=("Block", "{", "}"),
    empty_statement="Stmt.empty",
    dissolved="CompilationUnit",
    synonyms=_synonyms("Case.block Case.throw Case.statement", "FieldDeclaration ConstantDeclaration"),
)

JSON = Dialect(
    "json",
    rules=(Rule("Value", "Object Array String Number True False Null", "0", "Number"),),
    lists=(List("members", "Object", "*", ","), List("values", "Array", "*", ",")),
    statement="Member",
    between_statements=",",
)

_LUA_PREFIXES = "Id Group Index Member Call MethodCall"

LUA = Dialect(
    "lua",
    rules=(Rule("Exp", f"Exp {_LUA_PREFIXES} Number String LongString Vararg Table", "(0)", "Group"),),
    lists=(
        List("statements", "File Stmt ElseIf Exp.function", "Stmt Return", ";"),
        List("arguments", "Call MethodCall", "argument:", ",", bracketed=True),
        List("values", "Stmt.assign Stmt.local Stmt.for_in", "value:", ",", required=True),
        List("results", "Return", "value:", ","),
        List("locals", "Stmt.local", "Local", ",", required=True),
        List("parameters", "Parameters", "*", ","),
        List("fields", "Table", "*", ","),
        List("branches", "Stmt.if", "ElseIf"),
    ),
    groups="Group",
    unbracketed="Id",
    separators=", ;",
    dissolved="Chunk Block",
)

PASCAL = Dialect(
    "pascal",
    rules=(
        Rule("Exp", "Exp Variable Id Integer Real String", "(0)", "Exp.group"),
        Rule("Stmt", "Stmt", "goto 1", "Stmt.goto"),
    ),
    lists=(
        List("statements", "Stmt.compound Stmt.repeat", "Stmt", ";"),
        List("arguments", "Stmt.call Exp.call", "argument:", ",", required=True),
        List("elements", "Exp.set", "*", ","),
        List("cases", "Stmt.case", "Case", ";", required=True),
        List("parameters", "Parameters", "*", ";", required=True),
        List("names", "VarDecl FieldDecl", "name:", ",", required=True),
        List("constants", "ConstPart", "*", ";", required=True, terminated=True),
        List("types", "TypePart", "*", ";", required=True, terminated=True),
        List("variables", "VarPart", "*", ";", required=True, terminated=True),
    ),
    between_statements=";",
    block=("Stmt.compound", "begin", "end"),
    separators=", ;",
)

_PYTHON_LITERALS = "Integer Float Imaginary String Bytes FString"

PYTHON = Dialect(
    "python",
    rules=(Rule("Exp", f"Exp Name {_PYTHON_LITERALS} Tuple NamedExp Yield", "(0)", "Exp.group"),),
    lists=(
        List("statements", "File Block", "*"),
        List("arguments", "Exp.call Stmt.class", "argument:", ",", bracketed=True),
        List("parameters", "Stmt.function", "Parameter", ","),
        List("elements", "Exp.list", "*", ","),
        List("elements", "Exp.set", "*", ",", required=True),
        List("elements", "Exp.tuple", "*", ",", terminated=True),
        List("elements", "Tuple", "*", ",", required=True, terminated=True),
        List("pairs", "Exp.dict", "*", ","),
        List("imports", "Stmt.import_from", "Import", ",", required=True),
        List("modules", "Stmt.import", "*", ",", required=True),
        List("decorators", "Stmt.function Stmt.class", "Decorator"),
        List("branches", "Stmt.if", "Elif"),
    ),
    groups="Exp.group Target.group SingleTarget.group DelTarget.group Pattern.group",
    unbracketed="Name",
    empty_statement="Stmt.pass",
    separators=", ;",
    dissolved="Module Parameters",
    synonyms=_synonyms(
        "Block.indented Block.inline",
        "Exp.tuple Tuple IndexTuple SubjectTuple TargetTuple Target.tuple DelTarget.tuple",
        "Exp.list Target.list DelTarget.list",
        "Starred Argument.starred Target.starred",
        "DoubleStarred Argument.double_starred",
        "WithItems WithItems.parenthesized",
    ),
    fragments="Block",
    atoms="FString",
    reads_as_items="Tuple",
    indented=True,
)

COPPICE = Dialect(
    "coppice",
    rules=(Rule("Pattern", "Pattern Name Literal Set Sequence Choice", "(x)", "Pattern.group"),),
    lists=(
        List("declarations", "File", "*"),
        List("alternatives", "Decl.rule", "Alternative", "|", required=True),
        List("choices", "Choice", "*", "|", required=True),
        List("sequence", "Sequence", "*", required=True),
        List("levels", "Decl.priority", "Level Label", ">", required=True),
        List("labels", "Level", "*", required=True),
    ),
    statement="Decl",
    expressions="Pattern",
    groups="Pattern.group",
    separators="| >",
    dissolved="Grammar",
    associative="Sequence Choice",
    reads_as_items="Choice",
)

DIALECTS = {dialect.name: dialect for dialect in (C, COPPICE, JAVA, JSON, LUA, PASCAL, PYTHON)}
