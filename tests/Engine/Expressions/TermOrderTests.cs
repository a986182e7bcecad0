using Idem.Engine.Expressions;

namespace Idem.Engine.Tests.Expressions;

public class TermOrderTests
{
    [Fact]
    public void Unbound_comes_first_then_blank_nodes_IRIs_and_literals()
    {
        Term?[] ordered = [null, new BlankNode("z"), .. ":a :b -1e0 2 10.0 'B' 'a' 'a'@en 'b'".Split(' ').Select(Evaluator.TermOf)];

        ordered.Reverse().Order(TermOrder.Instance).ShouldBe(ordered);
    }

    [Fact]
    public void The_order_is_total_and_only_equal_terms_tie()
    {
        var sorted = AwkwardTerms.All.Distinct().Order(TermOrder.Instance).ToList();
        for (int left = 0; left < sorted.Count; left++)
        {
            for (int right = 0; right < sorted.Count; right++)
            {
                int order = TermOrder.Instance.Compare(sorted[left], sorted[right]);
                Math.Sign(order).ShouldBe(left.CompareTo(right), $"{sorted[left]} {sorted[right]}");
            }
        }
    }

    [Fact]
    public void The_order_agrees_with_less_than()
    {
        var less = Evaluator.Compile(Evaluator.Parse("?a < ?b"));
        var pairs = AwkwardTerms.All.SelectMany(_ => AwkwardTerms.All, (a, b) => (a, b))
            .Where(pair => less.Holds(new TermRow(pair.a, pair.b))).ToList();

        pairs.Count.ShouldBeGreaterThan(100);
        pairs.Where(pair => TermOrder.Instance.Compare(pair.a, pair.b) >= 0).ShouldBeEmpty();
    }
}
