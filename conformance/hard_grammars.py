"""Grammars whose naive tables or automata would be huge, each with a valid text."""

# Rekers, "Parser Generation for Interactive Environments", section 3.4.2, with n = 30.
EXPONENTIAL_TABLE = (
    "".join(
        f'S = A{i}; A{i} = "b{i};" | "a{i};" B{i}; B{i} = "b{i};";'
        + "".join(f'B{i} = "a{j};" B{i};' + (f'A{i} = "a{j};" A{i};' if i != j else "") for j in range(30))
        for i in range(30)
    ),
    "a1;a2;a3;b3;",
)

MANY_KEYWORDS = (
    'layout = " "; S = (Id | ' + " | ".join(f'"key{n}word"i' for n in range(500)) + ")*;"
    "token Id = [a-zA-Z0-9]+; Id != keywords; Id keywords -/- [a-zA-Z0-9];",
    "a KEY7Word",
)

MANY_OPTIONS = ("S = " + " ".join(f'("c{n};" "x")?' for n in range(30)) + ";", "c3;xc29;x")
