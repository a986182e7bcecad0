using System.Text.Json;
using Idem;
using Idem.Linq;
using Ex = Idem.Linq.Tests.Ex;

// Outside Idem's namespaces, as a user's code is, so that only the usings above are in scope.
namespace Manual;

[RdfClass("http://example.org/Person")]
public class Person
{
    [RdfId] public string Id { get; set; } = "";
    [RdfAliases] public List<string> Aliases { get; set; } = [];
    [RdfProperty("http://example.org/name")] public string? Name { get; set; }
    [RdfProperty("http://example.org/age")] public int? Age { get; set; }
    [RdfProperty("http://example.org/knows")] public List<Person> Knows { get; set; } = [];
    [RdfProperty("http://example.org/manager")] public Person? Manager { get; set; }
    [RdfProperty("http://example.org/manager", Inverse = true)] public List<Person> Reports { get; set; } = [];
}

/// <summary>Runs the examples of docs/linq.md and docs/saving.md.</summary>
public class ManualTests
{
    private const string People = """
        :knows a owl:SymmetricProperty .
        :ann a :Person ; :name "Ann" ; :age 51 ; owl:sameAs :annie ; :knows :bob .
        :bob a :Person ; :name "Bob" ; :age 40 ; :manager :annie .
        :cy a :Person ; :name "Cy" ; :age 17 ; :manager :bob ; :knows :annie .
        :di a :Person ; :name "Di" ; :age 33 ; :manager :bob .
        """;

    [Theory]
    [InlineData("linq.md")]
    [InlineData("saving.md")]
    public void Every_line_of_an_example_is_a_line_of_these_tests(string name) =>
        new Idem.Tests.Support.Manual(name).ShouldShowLinesOfThisFile();

    [Fact]
    public async Task Querying()
    {
        await using var graph = await Load();

        var adults = await graph.Query<Person>()
            .Where(p => p.Age >= 18 && p.Knows.Any(k => k.Name == "Ann"))
            .OrderBy(p => p.Name)
            .Include(p => p.Knows)
            .ToListAsync();

        var ann = graph.Find<Person>("http://example.org/annie");   // by any of her names

        var teams = graph.Query<Person>()
            .Where(p => p.Manager != null)
            .GroupBy(p => p.Manager!.Name)
            .Select(g => new { Manager = g.Key, Size = g.Count(), Oldest = g.MaxBy(p => p.Age)!.Name })
            .OrderByDescending(team => team.Size)
            .ToList();

        adults.Select(p => $"{p.Name} knows {p.Knows.Single().Name}").ShouldBe(["Bob knows Ann"]);
        ann!.Aliases.ShouldBe([Ex.Ns + "ann", Ex.Ns + "annie"]);
        teams.Select(team => $"{team.Manager} {team.Size} {team.Oldest}").ShouldBe(["Bob 2 Di", "Ann 1 Bob"]);
    }

    [Fact]
    public async Task Mapping_in_code()
    {
        var options = new KnowledgeGraphOptions().Map<City>("http://example.org/City", city => city
            .Id(c => c.Id)
            .Property(c => c.Name, "http://example.org/name", language: "de"));
        await using var graph = await Ex.Load(""":rome a :City ; :name "Rom"@de, "Roma"@it, "Eternal City"@en .""", options);

        graph.Query<City>().ShouldBe([new City(Ex.Name("rome"), "Rom")]);
    }

    [Fact]
    public async Task Loading_references()
    {
        await using var graph = await Load();

        var bosses = graph.Query<Person>()
            .Include(p => p.Reports.Where(r => r.Age > 30).OrderBy(r => r.Name)).ThenInclude(r => r.Knows)
            .Include("Manager.Manager")
            .ToList();

        var underAnn = graph.Query<Person>()
            .Where(p => Traverse.OneOrMore(p, x => x.Manager).Any(m => m.Name == "Ann"))
            .Select(p => p.Name);

        var di = bosses.Single(p => p.Name == "Bob").Reports.ShouldHaveSingleItem();
        (di.Name, di.Manager!.Manager!.Name, di.Manager.Knows.Single().Name).ShouldBe(("Di", "Ann", "Ann"));
        underAnn.ShouldBe(["Bob", "Cy", "Di"], ignoreOrder: true);
    }

    [Fact]
    public async Task Views_and_running()
    {
        await using var graph = await Load();
        var (seen, cancellation) = (new List<string>(), CancellationToken.None);

        int things = graph.Query<Person>().Count();
        int names = graph.Query<Person>().ExpandSameAs().Count();
        int records = graph.Query<Person>().AssertedOnly().Count();

        await foreach (var person in graph.Query<Person>().AsAsyncEnumerable().WithCancellation(cancellation))
            seen.Add(person.Id);

        string plan = graph.Query<Person>().Where(p => p.Name == "Ann").ToPlanString();

        (things, names, records, seen.Count).ShouldBe((4, 5, 4, 4));
        plan.ShouldContain("name");
    }

    [Fact]
    public async Task Results_and_queries_can_be_returned_as_JSON()
    {
        await using var graph = await Load();
        var bob = graph.Query<Person>().Where(p => p.Name == "Bob");

        (await Json(bob.Select(p => new { p.Age, Team = p.Reports.OrderBy(r => r.Age).Select(r => r.Name) })))
            .ShouldBe("""[{"age":40,"team":["Cy","Di"]}]""");
        (await Json(bob.GroupBy(p => p.Name, p => p.Age))).ShouldBe("[[40]]");
        (await Json(bob.Include(p => p.Manager))).ShouldBe(await Json(await bob.Include(p => p.Manager).ToListAsync()));
        (await Json(bob.Include(p => p.Manager))).ShouldContain("\"manager\":{\"id\":\"http://example.org/ann\"");
        (await Json(new City(Ex.Name("rome"), "Rom"))).ShouldBe("""{"id":{"value":"http://example.org/rome"},"name":"Rom"}""");

        // As a minimal API writes what a handler returns.
        static async Task<string> Json(object result)
        {
            using var body = new MemoryStream();
            await JsonSerializer.SerializeAsync(body, result, JsonSerializerOptions.Web);
            return System.Text.Encoding.UTF8.GetString(body.ToArray());
        }
    }

    [Fact]
    public async Task Saving()
    {
        await using var graph = await Load();
        List<string> report = [];

        var work = new GraphUnitOfWork(graph);

        var ann = work.Find<Person>("http://example.org/ann")!;
        ann.Age = 52;
        ann.Knows.Add(new Person { Name = "Eve" });
        work.Remove(work.Query<Person>().Single(p => p.Name == "Di"));

        var saved = await work.SaveChangesAsync();

        var bob = work.Query<Person>().Include(p => p.Knows).Single(p => p.Name == "Bob");
        bob.Knows.Clear();

        var result = await work.SaveChangesAsync();
        foreach (var triple in result.StillInferred)
            report.Add($"{triple} still holds");

        saved.Warnings.ShouldBeEmpty();
        graph.Query<Person>().Where(p => p.Age == 52).SelectMany(p => p.Knows).Select(k => k.Name)
            .ShouldBe(["Bob", "Cy", "Eve"], ignoreOrder: true);
        graph.Find<Person>(Ex.Ns + "di").ShouldBeNull();
        report.ShouldHaveSingleItem().ShouldStartWith($"<{Ex.Ns}bob> <{Ex.Ns}knows> <{Ex.Ns}ann>");
    }

    private static Task<KnowledgeGraph> Load() => Ex.Load(People, new KnowledgeGraphOptions());

    private sealed record City(Iri Id, string? Name);
}
