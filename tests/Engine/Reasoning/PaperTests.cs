namespace Idem.Engine.Tests.Reasoning;

/// <summary>The running example of Motik et al., Handling owl:sameAs via Rewriting.</summary>
public class PaperTests
{
    private const string Data = ":USPresident :presidentOf :US . :Obama :presidentOf :America . :Obama :presidentOf :US";

    private const string Rules = """
        [?x, owl:sameAs, :USA] :- [:Obama, :presidentOf, ?x] .
        [?x, owl:sameAs, :Obama] :- [?x, :presidentOf, :USA] .
        """;

    private static readonly int[] Seeds = [.. Enumerable.Range(0, 40)];

    [Fact]
    public async Task One_fact_is_stored_whichever_members_become_representatives()
    {
        HashSet<Triple> stored = [];
        foreach (int seed in Seeds)
        {
            await using var graph = await PresidentsAsync(new Tuning { RepresentativeSeed = seed });
            stored.Add(graph.Stored().Where(IsPresidency).ShouldHaveSingleItem());
            graph.Expanded().Count.ShouldBe(21);
        }

        stored.Count.ShouldBe(2 * 3, "every choice of representatives was tried");
    }

    [Fact]
    public async Task Without_rule_rewriting_some_choices_of_representatives_lose_answers()
    {
        List<int> counts = [];
        foreach (int seed in Seeds)
        {
            await using var graph = await PresidentsAsync(new Tuning { RepresentativeSeed = seed, RewriteRules = false });
            counts.Add(graph.Expanded().Count);
        }

        counts.ShouldContain(count => count < 21);
    }

    [Fact]
    public async Task The_axioms_store_every_copy_and_take_more_derivations()
    {
        var (rewriting, axioms) = (await LoadAsync(Idem.Equality.Rewrite), await LoadAsync(Idem.Equality.Axioms));

        (rewriting.Stored, axioms.Stored).ShouldBe((3, 21));
        rewriting.Result.Derivations.ShouldBeInRange(3, axioms.Result.Derivations / 4);
        rewriting.Result.RuleApplications.ShouldBeInRange(3, axioms.Result.RuleApplications / 4);

        static async Task<(int Stored, WriteResult Result)> LoadAsync(Idem.Equality equality)
        {
            await using var graph = await Example.GraphAsync("", Rules, new() { Reasoning = Idem.Reasoning.None, Equality = equality });
            var result = await graph.AddAsync(Example.Triples(Data));
            return (graph.Stored().Count, result);
        }
    }

    [Fact]
    public async Task With_equality_off_a_link_is_an_ordinary_fact()
    {
        await using var graph =
            await Example.GraphAsync(Data, Rules, new() { Reasoning = Idem.Reasoning.None, Equality = Idem.Equality.Off });

        graph.Expanded().ShouldBe(Example.Triples($"{Data} . :US owl:sameAs :USA . :America owl:sameAs :USA"), ignoreOrder: true);
    }

    private static bool IsPresidency(Triple triple) => triple.Predicate == Example.Term(":presidentOf");

    private static Task<KnowledgeGraph> PresidentsAsync(Tuning tuning) =>
        Example.GraphAsync(Data, Rules, new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, Tuning = tuning });
}
