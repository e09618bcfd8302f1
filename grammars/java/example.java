import java.util.List;

/** Evaluates and prints small sums. */
class Calculator {
    sealed interface Term permits Number, Sum {}

    record Number(int value) implements Term {}

    record Sum(Term left, Term right) implements Term {}

    static int evaluate(Term term) {
        return switch (term) {
            case Number(int value) -> value;
            case Sum(Number(var zero), Term right) when zero == 0 -> evaluate(right);
            case Sum sum -> evaluate(sum.left()) + evaluate(sum.right());
        };
    }

    public static void main(String[] arguments) {
        List<Term> terms = List.of(new Number(1), new Sum(new Number(0), new Number(0x2A)));
        terms.stream().map(Calculator::evaluate).forEach(value -> System.out.printf("""
                The value is %d.
                """, value));
    }
}
