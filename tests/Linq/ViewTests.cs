namespace Idem.Linq.Tests;

/// <summary><c>ExpandSameAs</c> against SPARQL, and the explicit view.</summary>
public class ViewTests
{
    private const string Us = Ex.Ns + "US";
    private const string Prologue = "PREFIX : <http://example.org/> ";

    // Tidy values, so that a member that holds one says what a triple pattern says.
    private const string Friends = """
        :a a :Person ; owl:sameAs :a2, :a3 ; :name "Ann" ; :age 30 ; :tag "red", "blue" ; :knows :b, :c .
        :b2 a :Person ; owl:sameAs :b ; :name "Bob" ; :age 20 ; :knows :a3 ; :manager :a2 .
        :c a :Person ; :name "Cy" ; :age 20 ; :manager :b .
        """;

    private static readonly Dictionary<string, Func<IQueryable<Person>, IQueryable<object?>>> Pairs = new()
    {
        ["SELECT ?p { ?p a :Person }"] = people => people.Select(p => p.Id),
        ["SELECT ?n { ?p a :Person ; :name ?n }"] = people => people.Select(p => p.Name),
        ["SELECT DISTINCT ?n { ?p a :Person ; :name ?n }"] = people => people.Select(p => p.Name).Distinct(),
        ["SELECT ?p { ?p a :Person ; :name 'Ann' }"] = people => people.Where(p => p.Name == "Ann").Select(p => p.Id),
        ["SELECT ?p { ?p a :Person FILTER(?p = :a2) }"] = people => people.Where(p => p.Id == Ex.Ns + "a2").Select(p => p.Id),
        ["SELECT ?p { ?p a :Person FILTER(?p != :a2) }"] = people => people.Where(p => p.Id != Ex.Ns + "a2").Select(p => p.Id),
        ["SELECT ?p { ?p a :Person FILTER(STRENDS(STR(?p), '2')) }"] = people => people.Where(p => p.Id.EndsWith('2')).Select(p => p.Id),
        ["SELECT ?p { ?p a :Person ; :knows ?k }"] = people => people.SelectMany(p => p.Knows, (p, k) => p.Id),
        ["SELECT ?k { ?p a :Person ; :knows ?k }"] = people => people.SelectMany(p => p.Knows).Select(k => k.Id),
        ["SELECT ?t { ?p a :Person ; :tag ?t }"] = people => people.SelectMany(p => p.Tags),
        ["SELECT ?j { ?p a :Person ; :knows ?k . ?k :knows ?j FILTER(?j != ?p) }"] =
            people => from p in people from k in p.Knows from j in k.Knows where j != p select j.Id,
        ["SELECT ?p { ?p a :Person ; :manager :a3 }"] = people => people.Where(p => p.Manager!.Id == Ex.Ns + "a3").Select(p => p.Id),
        ["SELECT ?m { ?p a :Person ; :manager ?m . ?m a :Person }"] = people => people.Join(people, p => p.Manager, m => m, (p, m) => m.Id),
        ["SELECT ?q { ?p a :Person ; :age ?n . ?q a :Person ; :age ?n }"] =
            people => people.Join(people, p => p.Age, q => q.Age, (p, q) => q.Id),
        ["SELECT ?p { ?p a :Person FILTER EXISTS { ?p :knows/:name 'Bob' } }"] =
            people => people.Where(p => p.Knows.Any(k => k.Name == "Bob")).Select(p => p.Id),
        ["SELECT ?k { ?p a :Person OPTIONAL { ?p :knows ?k } }"] =
            people => people.SelectMany(p => p.Knows.DefaultIfEmpty()).Select(k => k!.Id),
        ["SELECT ?k { ?p a :Person ; :knows+ ?k }"] =
            people => people.SelectMany(p => Traverse.OneOrMore(p, x => x.Knows)).Select(k => k.Id),
        ["SELECT (COUNT(*) AS ?c) { ?p a :Person ; :age ?n } GROUP BY ?n"] =
            people => people.GroupBy(p => p.Age).Select(g => (object)g.Count()),
        ["SELECT (SUM(?n) AS ?s) { ?p a :Person ; :knows ?k ; :age ?n } GROUP BY ?k"] =
            people => from p in people from k in p.Knows group p by k into g select (object?)g.Sum(p => p.Age),
        ["SELECT ?p { ?p a :Person } ORDER BY DESC(STR(?p)) OFFSET 2 LIMIT 3"] =
            people => people.Select(p => p.Id).OrderDescending().Skip(2).Take(3),
    };

    public static TheoryData<string> Queries => [.. Pairs.Keys];

    [Theory]
    [MemberData(nameof(Queries))]
    public async Task Expanded_LINQ_and_SPARQL_agree_as_bags(string sparql)
    {
        foreach (var equality in new[] { Equality.Rewrite, Equality.Axioms })
        {
            await using var graph = await Ex.Load(Friends, new KnowledgeGraphOptions { Reasoning = Reasoning.None, Equality = equality });
            var expected = graph.Sparql(Prologue + sparql).Rows.Select(row => row[0]?.Value).ToList();

            expected.ShouldNotBeEmpty();
            Pairs[sparql](graph.Query<Person>().ExpandSameAs()).AsEnumerable()
                .Select(value => value?.ToString()).ShouldBe(expected, ignoreOrder: true);
        }
    }

    [Fact]
    public async Task The_papers_queries_give_six_rows_and_two_through_the_same_operators_as_SPARQL()
    {
        await using var graph = await Ex.Load(":USPresident :presidentOf :US ; a :President . :Obama :presidentOf :America, :US .");
        await graph.AddRulesAsync(Prologue + """
            PREFIX owl: <http://www.w3.org/2002/07/owl#>
            [?x, owl:sameAs, :USA] :- [:Obama, :presidentOf, ?x] .
            [?x, owl:sameAs, :Obama] :- [?x, :presidentOf, :USA] .
            """);
        var presidents = graph.Query<President>().ExpandSameAs();
        var q1 = from x in presidents from y in x.Of select x.Id;
        var q2 = from x in presidents where x.Of.Any(y => y.Id == Us) select x.Id;

        q1.AsEnumerable().CountBy(id => id[Ex.Ns.Length..]).Select(row => $"{row.Key} {row.Value}")
            .ShouldBe(["Obama 3", "USPresident 3"], ignoreOrder: true);
        q2.ShouldBe([Ex.Ns + "Obama", Ex.Ns + "USPresident"], ignoreOrder: true);
        graph.Query<President>().SelectMany(x => x.Of).Count().ShouldBe(1);
        foreach (string plan in new[] { q1.ToPlanString(), graph.Sparql(Prologue + "SELECT ?x { ?x :presidentOf ?y }").ToPlanString() })
            plan.ShouldContain("× clique size of ?y");
        foreach (string plan in new[]
        {
            q2.ToPlanString(),
            graph.Sparql(Prologue + "SELECT ?y { ?x :presidentOf :US BIND(STR(?x) AS ?y) }").ToPlanString(),
        })
            plan.ShouldContain("Expand ?x");
    }

    [Fact]
    public async Task Expanded_objects_have_their_own_ids_and_all_the_values()
    {
        await using var graph = await Ex.Load(Friends);

        var bobs = graph.Query<Person>().ExpandSameAs().Where(p => p.Name == "Bob").Include(p => p.Knows).OrderBy(p => p.Id).ToList();

        bobs.Select(p => p.Id).ShouldBe([Ex.Ns + "b", Ex.Ns + "b2"]);
        bobs.ShouldAllBe(p => p.Age == 20 && p.Aliases.Count == 2 && p.Knows.Count == 3);
    }

    [Fact]
    public async Task Counting_the_pairs_of_a_large_clique_does_not_enumerate_them()
    {
        await using var graph = await Ex.Load(
            ":a a :Person ; :knows :a ." + string.Concat(Enumerable.Range(1, 99_999).Select(n => $":a owl:sameAs :a{n} .\n")));
        var pairs = graph.Query<Person>().ExpandSameAs().SelectMany(p => p.Knows);

        pairs.LongCount().ShouldBe(10_000_000_000);
        Should.Throw<OverflowException>(() => pairs.Count());
        pairs.Select(k => k.Id).Take(10).AsEnumerable().Count().ShouldBe(10);
    }

    [Fact]
    public async Task The_explicit_view_shows_what_was_written_under_each_name()
    {
        await using var graph =
            await Ex.Load(Friends + """:knows rdfs:range :Person . :a2 :city "Oslo" ; :knows :z .""", new KnowledgeGraphOptions());
        var asserted = graph.Query<Person>().AssertedOnly();

        asserted.Select(p => p.Id.Substring(Ex.Ns.Length)).ShouldBe(["a", "b2", "c"], ignoreOrder: true);
        asserted.Count(p => p.Id == Ex.Ns + "a2" || p.City == "Oslo").ShouldBe(0);
        var ann = asserted.Include(p => p.Knows).Single(p => p.Name == "Ann");
        ann.Aliases.ShouldBe([ann.Id]);
        ann.Knows.Select(k => k.Name).ShouldBe([null, "Cy"]);
        graph.Query<Person>().Count().ShouldBe(4);
    }

    [RdfClass(Ex.Ns + "President")]
    private sealed record President([RdfId] string Id, [RdfProperty(Ex.Ns + "presidentOf")] List<Country> Of);

    private sealed record Country([RdfId] string Id);
}
