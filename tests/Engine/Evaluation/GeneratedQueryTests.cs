using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Evaluation.Build;

namespace Idem.Engine.Tests.Evaluation;

public class GeneratedQueryTests
{
    private const int QueriesPerGraph = 60;

    // Set IDEM_TEST_SCALE to run that many times as many.
    private static readonly int Scale = int.TryParse(Environment.GetEnvironmentVariable("IDEM_TEST_SCALE"), out int scale) ? scale : 1;

    [Theory]
    [InlineData(GraphView.All, 60)]
    [InlineData(GraphView.Entities, 15)]
    [InlineData(GraphView.Explicit, 5)]
    [InlineData(GraphView.Implicit, 10)]
    [InlineData(GraphView.ImplicitEntities, 10)]
    public async Task Rewriting_with_the_optimiser_and_the_axioms_without_it_give_the_naive_answer(GraphView view, int graphs)
    {
        int answered = 0;
        for (int seed = 0; seed < graphs * Scale; seed++)
            answered += await CompareAsync(view, seed);

        answered.ShouldBeGreaterThan(graphs * Scale * QueriesPerGraph / 3, "Too few of the queries had any rows.");
    }

    [Fact]
    public async Task Every_view_holds_the_triples_that_its_definition_gives()
    {
        for (int seed = 0; seed < 40 * Scale; seed++)
        {
            var data = new RandomData(seed);
            foreach (var closure in new[] { await data.StoreAsync(Idem.Equality.Rewrite), await data.StoreAsync(Idem.Equality.Axioms) })
            {
                foreach (var view in Enum.GetValues<GraphView>())
                    ViewTriples.Of(closure, view).Select(closure.Decode).ShouldBe(data.View(view), ignoreOrder: true, $"{view} of {data}");
            }
        }
    }

    private static async Task<int> CompareAsync(GraphView view, int seed)
    {
        var data = new RandomData(seed);
        var (rewritten, axioms) = (await data.StoreAsync(Idem.Equality.Rewrite), await data.StoreAsync(Idem.Equality.Axioms));
        bool entities = view is GraphView.Entities or GraphView.ImplicitEntities;

        // That view has no copies of asserted triples, so only the heads of rules can match in it.
        string[] predicates = view == GraphView.ImplicitEntities ? RandomData.DerivedPredicates : RandomData.Predicates;
        var queries = new RandomQueries(seed, namedGraphs: !entities, predicates);
        var naive = new NaiveAlgebra(data.View(view), data.NamedGraphs, [], []) { Rename = entities ? data.Canonical : term => term };
        int answered = 0;
        for (int number = 0; number < QueriesPerGraph; number++)
        {
            bool ordered = number % 10 == 0;
            var pattern = queries.Pattern(depth: 1 + (number % 4));
            var query = new Query(ordered ? queries.Paged(pattern) : pattern, queries.Columns(), new Dataset(view));
            naive = naive with { Parameters = queries.Parameters(), List = queries.List() };
            if (Expected(naive, query) is not { } expected)
                continue;

            // The optimised plan runs on a graph other than its own too, which has other ids and no compact rows.
            var (optimised, written) = (QueryPlan.Create(query, rewritten), QueryPlan.Create(query, axioms, optimise: false));
            foreach (var (plan, closure) in new[] { (optimised, rewritten), (written, axioms), (written, rewritten), (optimised, axioms) })
            {
                var actual = plan.Execute(closure, naive.Parameters, [naive.List]).Rows(query.Columns.Length);
                if (!Arrange(actual).SequenceEqual(Arrange(expected)))
                {
                    Assert.Fail(
                        $"Seed {seed}, query {number}, {closure.Options.Equality}: {data}\n"
                        + $"parameters {Show(naive.Parameters)}; list {Show(naive.List)}\n"
                        + $"{string.Join('\n', written.Lines())}\n-- ran as\n{string.Join('\n', plan.Lines())}\n"
                        + $"expected {string.Join(", ", Arrange(expected))}\nbut was  {string.Join(", ", Arrange(actual))}");
                }
            }

            answered += expected.Count > 0 ? 1 : 0;

            IEnumerable<string> Arrange(List<string> rows) => ordered ? rows : rows.Order(StringComparer.Ordinal);
        }

        return answered;
    }

    private static List<string>? Expected(NaiveAlgebra naive, Query query)
    {
        try
        {
            var rows = naive.Evaluate(query.Pattern, ImmutableDictionary<Variable, Term>.Empty);
            return rows.ConvertAll(row => Show(query.Columns.Select(row.GetValueOrDefault)));
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
