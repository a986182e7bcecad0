namespace Idem.Linq.Tests;

public class QueryCaseTests
{
    private static readonly Dictionary<string, QueryCase> Cases =
        new[]
        {
            FilterCases.All, FunctionCases.All, ProjectionCases.All, NavigationCases.All, JoinCases.All, OperatorCases.All, GroupCases.All,
            HabitCases.All,
        }.SelectMany(cases => cases).ToDictionary(query => query.Text);

    // With the ontology and without it, and with cliques rewritten and copied.
    private static readonly Lazy<Db[]> Graphs = new(() =>
        [Db.Of(World.Shared.Load(Reasoning.Rdfs, Equality.Rewrite)), Db.Of(World.Shared.Load(Reasoning.None, Equality.Axioms))]);

    public static TheoryData<string> Texts => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void The_provider_gives_what_plain_objects_give(string query) => Cases[query].Check(World.Shared.Objects, Graphs.Value);
}
