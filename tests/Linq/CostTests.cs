using System.Linq.Expressions;
using System.Text;
using Idem.Linq.Querying;

namespace Idem.Linq.Tests;

/// <summary>What queries read, by the engine's counters, in a graph of a million facts.</summary>
public class CostTests
{
    private const int Size = 143_000;

    private static readonly Lazy<KnowledgeGraph> Graph = new(() => Task.Run(() => Ex.Load(Turtle())).Result);

    private static IQueryable<Person> People => Graph.Value.Query<Person>();

    [Fact]
    public void The_graph_has_a_million_facts_and_a_scan_is_counted()
    {
        Graph.Value.Snapshot().Counts.Stored.ShouldBeGreaterThan(1_000_000);
        Cost(People.Where(p => p.Score < 0), rows: 0).ShouldBeGreaterThan(Size);
    }

    [Fact]
    public void A_lookup_by_id_or_alias_reads_a_handful_of_facts()
    {
        string[] ids = [Ex.Ns + "p5", Ex.Ns + "alias1000"];

        Cost(People.Where(p => p.Id == ids[1]), rows: 1).ShouldBeLessThan(20);
        Cost(People.Where(p => ids.Contains(p.Id)), rows: 2).ShouldBeLessThan(40);
        Cost(People.Where(p => p.Id == ids[0]).Include(p => p.Knows).ThenInclude(k => k.Manager), rows: 1).ShouldBeLessThan(60);
        Cost(People.ExpandSameAs().Where(p => p.Id == ids[1]), rows: 1).ShouldBeLessThan(20);
    }

    [Fact]
    public void A_lookup_by_value_reads_a_handful_of_facts_in_any_spelling()
    {
        string? city = null;

        Cost(People.Where(p => p.Name == "name 7"), rows: 1).ShouldBeLessThan(20);
        Cost(People.Where(p => p.Name == "name 1000"), rows: 1).ShouldBeLessThan(20);
        Cost(People.Where(p => p.Score == 2000 || p.Score == 2001), rows: 2).ShouldBeLessThan(40);
        Cost(People.Where(p => p.Active == false && (city == null || p.City == city) && p.Name == "name 7"), rows: 1).ShouldBeLessThan(20);
        Cost(People.Where(p => p.City == "city 7" && p.Name == "name 7"), rows: 1).ShouldBeLessThan(30);
    }

    [Fact]
    public void A_lookup_behind_a_navigation_or_a_join_starts_from_its_far_end()
    {
        Cost(People.Where(p => p.Manager!.Name == "name 70"), rows: 2).ShouldBeLessThan(50);
        Cost(People.Where(p => p.Knows.Any(k => k.Name == "name 70")), rows: 2).ShouldBeLessThan(50);
        Cost(People.Where(p => p.Knows.Any(k => k.Knows.Any(j => j.Id == Ex.Ns + "p70"))), rows: 3).ShouldBeLessThan(70);
        Cost(from p in People from k in p.Knows where k.Name == "name 70" select p.Id, rows: 2).ShouldBeLessThan(30);
        Cost(from p in People join m in People on p.Manager equals m where m.Score == 70 select p.Id, rows: 2).ShouldBeLessThan(30);
        Cost(from p in People where p.Score == 70 select People.Count(q => q.Manager == p), rows: 1).ShouldBeLessThan(30);
    }

    [Fact]
    public void Three_instances_cost_the_same_whatever_else_there_is()
    {
        var companies = Graph.Value.Query<Company>();

        Cost(companies.OrderBy(c => c.Name), rows: 3).ShouldBeLessThan(30);
        Cost(companies.Where(c => c.City == "city 1"), rows: 3).ShouldBeLessThan(50);
    }

    [Fact]
    public void Paging_stops_early_and_loads_only_the_page()
    {
        Cost(People.Skip(10).Take(5), rows: 5).ShouldBeLessThan(100);
        Cost(People.Where(p => p.City == "city 7").OrderBy(p => p.Name).Take(5).Include(p => p.Knows), rows: 5)
            .ShouldBeLessThan(5 * Size / 100);
    }

    [Fact]
    public void Joins_on_values_and_the_elements_of_groups_take_linear_work()
    {
        var some = People.Where(p => p.City == "city 7");

        Cost(some.OrderBy(p => p.Id).Join(some, p => p.Score + 100, q => q.Score, (p, q) => q.Id), rows: (Size / 100) - 1)
            .ShouldBeLessThan(Size / 5);
        Cost(some.GroupBy(p => p.Score / 200).Select(g => g.OrderBy(p => p.Name).First().Id), rows: Size / 200).ShouldBeLessThan(Size / 5);
        Cost(some.Where(p => p.Score >= some.Max(q => q.Score)), rows: 1).ShouldBeLessThan(Size / 5);
        Cost(some.Where(p => p.Score == some.Where(q => q.City == p.City).Max(q => q.Score)), rows: 1).ShouldBeLessThan(Size / 5);
    }

    [Fact]
    public void Contains_takes_a_hundred_thousand_ids()
    {
        var ids = Enumerable.Range(0, 100_000).Select(n => $"{Ex.Ns}p{2 * n}").ToList();

        SmallThread.Run(() => People.Count(p => ids.Contains(p.Id))).ShouldBe(Size / 2);
        SmallThread.Run(() => People.Count(p => !ids.Contains(p.Id))).ShouldBe(Size / 2);
    }

    private static long Cost<T>(IQueryable<T> query, int rows) => Cost((QueryProvider)query.Provider, query.Expression, rows);

    private static long Cost(QueryProvider provider, Expression query, int rows)
    {
        var results = provider.Start(query);
        int found = 0;
        for (; results.MoveNext(); found++)
            results.Shape();
        found.ShouldBe(rows);
        return results.FactsTouched;
    }

    private static string Turtle()
    {
        var turtle =
            new StringBuilder(string.Concat(Enumerable.Range(0, 3).Select(n => $""":c{n} a :Company ; :name "c{n}" ; :city "city 1" .""")));
        for (int n = 0; n < Size; n++)
        {
            string values = n % 1000 == 0
                ? $"""owl:sameAs :alias{n} ; :name "name {n}"@en ; :score "+{n}"^^xsd:int"""
                : $""":name "name {n}" ; :score {n}""";
            turtle.AppendLine(
                null, $""":p{n} a :Person ; {values} ; :city "city {n % 100}" ; :manager :p{n / 2} ; :knows :p{n + 1}, :p{n + 2} .""");
        }

        return turtle.ToString();
    }
}
