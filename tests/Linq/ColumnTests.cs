namespace Idem.Linq.Tests;

/// <summary>Queries that read a property for enough entities to turn from the index to a column.</summary>
public class ColumnTests
{
    private static readonly World Large = new(seed: 2, size: 90);

    [Theory]
    [InlineData(Reasoning.Rdfs, Equality.Rewrite)]
    [InlineData(Reasoning.Rdfs, Equality.Axioms)]
    public async Task Columns_and_tallies_give_what_plain_objects_give(Reasoning reasoning, Equality equality)
    {
        await using var graph = Large.Load(reasoning, equality);
        QueryCase[] cases =
        [
            QueryCase.Same(d => d.People.CountBy(p => p.City)),
            QueryCase.Same(d => d.People.CountBy(p => p.Score)),
            QueryCase.Same(d => d.People.GroupBy(p => p.Name).Select(g => new { g.Key, N = g.Count() })),
            QueryCase.Same(d => d.People.GroupBy(p => p.Level).Where(g => g.Count() > 2).Select(g => g.Select(p => p.Id))),
            QueryCase.Same(d => d.Students.Select(s => d.People.GroupBy(p => p.Age).Count(g => g.Count() > s.Score + 8))),
            QueryCase.Same(d => d.People.Select(p => new { p, p.Manager, p.Employer })),
        ];

        // The second pass finds the columns that the first one left.
        foreach (var query in cases.Concat(cases))
            query.Check(Large.Objects, Db.Of(graph));
        graph.Query<Person>().CountBy(p => p.City).ToPlanString().ShouldContain("p.City of each");
    }

    [Fact]
    public async Task A_column_belongs_to_one_snapshot_and_one_view()
    {
        await using var graph = await Ex.Load(string.Concat(Enumerable.Range(0, 500).Select(n => $":p{n} a :Person ; :age {n % 2} . ")));
        var before = graph.Snapshot();
        Ages(before.Query<Person>()).ShouldBe("0:250 1:250");

        await using var transaction = await graph.BeginTransactionAsync();
        await transaction.LoadTextAsync(Ex.Prefixes + ":p498 owl:sameAs :p499 . :new a :Person .");
        Ages(transaction.Query<Person>()).ShouldBe(":1 0:250 1:249");
        await transaction.LoadTextAsync(Ex.Prefixes + ":new :age 7 .");
        Ages(transaction.Query<Person>()).ShouldBe("0:250 1:249 7:1");
        await transaction.CommitAsync();

        Ages(graph.Query<Person>()).ShouldBe("0:250 1:249 7:1");
        Ages(graph.Query<Person>().AssertedOnly()).ShouldBe("0:250 1:250 7:1");
        Ages(graph.Query<Person>().ExpandSameAs()).ShouldBe("0:251 1:249 7:1");
        Ages(before.Query<Person>()).ShouldBe("0:250 1:250");

        static string Ages(IQueryable<Person> people) =>
            string.Join(" ", people.GroupBy(p => p.Age).OrderBy(g => g.Key).Select(g => $"{g.Key}:{g.Count()}"));
    }
}
