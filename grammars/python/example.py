"""Evaluates arithmetic that is written as nested tuples."""

from dataclasses import dataclass, field

type Tree = int | str | tuple[str, Tree, Tree]


@dataclass
class Scope[T]:
    values: dict[str, T] = field(default_factory=dict)

    def find(self, name: str, /) -> T:
        if (value := self.values.get(name)) is None:
            raise NameError(f"{name!r} is not among {", ".join(self.values)}")
        return value


def evaluate(tree: Tree, scope: Scope[int]) -> int:
    match tree:
        case int(number):
            return number
        case str(name):
            return scope.find(name)
        case ("+" | "*" as sign, *operands):
            left, right = [evaluate(operand, scope)
                           for operand in operands]  # brackets join lines
            return left + right if sign == "+" else left * right
        case _:
            raise ValueError(tree)


print(f"{evaluate(("+", 2, ("*", "x", 4)), Scope({"x": 10})):>5}")
