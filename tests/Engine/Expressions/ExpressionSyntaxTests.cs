using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Expressions.Evaluator;

namespace Idem.Engine.Tests.Expressions;

public class ExpressionSyntaxTests
{
    [Theory]
    [InlineData("((?a+1))*-2", "(?a + 1) * -2")]
    [InlineData("(?a - ?b) - (?c - 1)", "?a - ?b - (?c - 1)")]
    [InlineData("!(!bound(?a))||(?a<1)=true", "!(!BOUND(?a)) || (?a < 1) = true")]
    [InlineData("-(1) not in (isURI(?a), 'a\\n'@en)", "- 1 NOT IN (ISIRI(?a), \"a\\n\"@en)")]
    [InlineData(":f('1'^^xsd:decimal)", "<http://example.org/f>(\"1\"^^<http://www.w3.org/2001/XMLSchema#decimal>)")]
    public void Printing_keeps_only_the_brackets_that_matter(string written, string printed) => Parse(written).Print().ShouldBe(printed);

    [Fact]
    public void A_printed_expression_reads_back_with_the_same_value()
    {
        var random = new Random(5);
        Builtin[] operators = [.. Enum.GetValues<Builtin>().Where(builtin => builtin <= Builtin.Negate)];
        Term[] leaves = [.. "0 1 -2 3.5 +4 true".Split(' ').Select(TermOf)];
        for (int round = 0; round < 2_000; round++)
        {
            var expr = Generate(depth: 3);
            Parse(expr.Print()).Print().ShouldBe(expr.Print());
            Evaluate(expr.Print()).ShouldBe(Compile(expr).Evaluate(new TermRow()), expr.Print());
        }

        Expr Generate(int depth)
        {
            var builtin = operators[random.Next(operators.Length)];
            int arity = BuiltinSyntax.PrecedenceOf(builtin) switch
            {
                Precedence.Unary => 1,
                Precedence.Comparison => 2,
                _ => random.Next(2, 4),
            };
            return depth == 0 || random.Next(4) == 0
                ? new Constant(leaves[random.Next(leaves.Length)])
                : new Call(builtin, [.. Enumerable.Range(0, arity).Select(_ => Generate(depth - 1))]);
        }
    }

    [Theory]
    [InlineData("", "?a = 0 || ", "?a = 1", "", "true")]
    [InlineData("", "?a = 1 && ", "?a = 2", "", "false")]
    [InlineData("", "?a + ", "0", "", "10000")]
    [InlineData("", "2 - ?a + ", "0", "", "10000")]
    [InlineData("", "2 / 2 * ", "?a", "", "1.0")]
    [InlineData("?a IN (", "0, ", "1", ")", "true")]
    [InlineData("STRLEN(CONCAT(", "'a', ", "''", "))", "10000")]
    public void Chains_of_ten_thousand_work_on_a_small_stack(string before, string link, string last, string after, string expected) =>
        RunEveryStage(before + Repeat(link, 10_000) + last + after).ShouldBe(TermOf(expected));

    [Theory]
    [InlineData("(", "1")]
    [InlineData("1 + ABS(", "1000")]
    [InlineData("false || true && 1 = 0 + 1 * -IF(true, -1, ", "true")]
    [InlineData("false || true && 1 = 0 + 1 * +xsd:integer(", "true")]
    public void Brackets_nest_a_thousand_deep_on_a_small_stack_and_no_deeper(string open, string expected)
    {
        // FILTER's own bracket is the first.
        RunEveryStage(Repeat(open, 999) + "?a" + Repeat(")", 999)).ShouldBe(TermOf(expected));
        Should.Throw<SyntaxException>(() => RunEveryStage(Repeat(open, 1_000) + "?a" + Repeat(")", 1_000)))
            .Reason.ShouldContain("nested more than 1000 deep");
    }

    [Fact]
    public void Variables_are_listed_once_in_the_order_written() =>
        Parse("?c + ABS(?a) * ?c").Variables().Select(variable => variable.Name).ShouldBe(["c", "a"]);

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static Term? RunEveryStage(string text) => SmallThread.Run(() =>
    {
        var reread = Parse(Parse(text).Rewrite(_ => null).Print());
        reread.Variables().Count().ShouldBeLessThanOrEqualTo(1);
        return Compile(reread).Evaluate(new TermRow(TermOf("1")));
    });
}
