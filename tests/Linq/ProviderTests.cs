using System.Globalization;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Idem.Linq.Querying;

namespace Idem.Linq.Tests;

/// <summary>The cache, errors, limits, cancellation, and queries while the graph changes.</summary>
public class ProviderTests
{
    private static readonly World World = World.Shared;
    private static readonly KnowledgeGraph Graph = World.Load(Reasoning.Rdfs, Equality.Rewrite);

    private static IQueryable<Person> People => Graph.Query<Person>();

    [Fact]
    public void Queries_that_differ_only_in_their_values_share_one_translation()
    {
        var provider = new QueryProvider(Graph) { Cache = new QueryCache(100_000) };
        for (int age = 15; age < 60; age += 5)
        {
            int[] scores = [.. Enumerable.Range(1, age / 10)];
            var query = provider.Root<Person>().Where(p => p.Age != age && scores.Contains(p.Score))
                .OrderBy(p => p.Id).Take(age / 5).Select(p => p.Score + age);

            query.ShouldBe(World.People.Where(p => p.Age != age && scores.Contains(p.Score)).Take(age / 5).Select(p => p.Score + age));
        }

        provider.Cache.Count.ShouldBe(1);
    }

    [Fact]
    public void The_cache_is_bounded_and_keeps_what_is_in_use()
    {
        var provider = new QueryProvider(Graph) { Cache = new QueryCache(1024) };
        var inUse = provider.Start(provider.Root<Company>().Expression).Query;
        var query = provider.Root<Person>();
        for (int shapes = 0; shapes < 20; shapes++)
        {
            query = query.Distinct();
            provider.Start(query.Expression);

            provider.Start(provider.Root<Company>().Expression).Query.ShouldBeSameAs(inUse);
            provider.Cache.Count.ShouldBeLessThanOrEqualTo(8);
        }
    }

    [Fact]
    public void A_cached_query_is_right_for_null_and_default_values_on_many_threads()
    {
        string?[] names = ["Bob", null, "Tim", "nobody"];
        Parallel.For(0, 200, n =>
        {
            var (name, score) = (names[n % 4], (n % 7) - 2);
            People.Count(p => p.Name == name && p.Score == score).ShouldBe(World.People.Count(p => p.Name == name && p.Score == score));
        });
    }

    [Fact]
    public async Task A_query_sees_the_graph_of_the_moment_that_it_runs()
    {
        await using var graph = await Ex.Load(":a a :Person ; :age 7 .");
        var before = graph.Snapshot();
        var query = graph.Query<Person>().Where(p => p.Age == 7);
        foreach (var _ in query)
            await graph.LoadTextAsync(Ex.Prefixes + """:b a :Student ; :age "007"^^xsd:short .""");

        query.Count().ShouldBe(2);
        before.Query<Person>().Count(p => p.Age == 7).ShouldBe(1);
        await using var transaction = await graph.BeginTransactionAsync();
        await transaction.LoadTextAsync(Ex.Prefixes + ":a owl:sameAs :b .");
        transaction.Query<Person>().Count(p => p.Age == 7).ShouldBe(1);
        query.Count().ShouldBe(2);
    }

    [Fact]
    public void What_cannot_be_translated_throws_with_the_expression_and_the_way_out()
    {
        Func<Person, bool> test = p => p.Active;

        Refuses(People.Where(p => IsLucky(p.Score)), "'IsLucky(p.Score)'", "ProviderTests.IsLucky", "AsEnumerable()");
        Refuses(People.Select(p => IsLucky(p.Score)).Distinct(), "IsLucky(", "final Select");
        Refuses(People.OrderBy(p => p.Greeting), "'p.Greeting'", "Person.Greeting is not mapped");
        Refuses(People.Where(p => test(p)), "delegates");
        Refuses(People.Where((p, at) => at > 1), "Where(", "does not number rows");
        Refuses(People.SkipWhile(p => p.Active), "SkipWhile(", "AsEnumerable()");
        Refuses(People.OrderBy(p => p.Name, StringComparer.InvariantCulture).ThenBy(p => p.Id), "OrderBy(", "comparers");
        Refuses(People.GroupBy(p => new Card { Title = p.City }), "new Card", "can be compared");
        Refuses(People.Select(p => new { p.Knows }).Distinct(), "p.Knows");
        Refuses(People.Where(p => p.Knows.Chunk(2).Any()), "p.Knows");
        Refuses(People.Select(p => p.Knows.Select((k, at) => at + k.Knows.Count)), "'k.Knows'", "references are not loaded");
        Refuses(People.Select(p => p.Knows.Count(k => IsLucky(k.Score))), "IsLucky(k.Score)");
        Refuses(People.Select(p => new Card { Title = p.Name }).Where(card => card.Number == 0), "Number", "has been built");
        Refuses(People.Take(^2..), "Skip and Take with numbers");
        Refuses(People.Concat(Graph.Snapshot().Query<Person>()), "another graph or snapshot");

        static void Refuses<T>(IQueryable<T> query, params string[] parts)
        {
            string message = Should.Throw<InvalidOperationException>(() => query.ToList()).Message;
            Assert.All([.. parts, "cannot be translated"], (string part) => message.ShouldContain(part));
        }
    }

    [Fact]
    public void Chains_of_ten_thousand_conditions_run_on_a_small_stack() => OnSmallStack(() =>
    {
        Expression<Func<Person, string>> id = p => p.Id;
        var score = Expression.Property(id.Parameters[0], nameof(Person.Score));

        Count(Expression.OrElse, n => Expression.Equal(id.Body, Expression.Constant($"{Ex.Ns}p{n + 10}")))
            .ShouldBe(World.People.Count - 10);
        Count(Expression.OrElse, n => Expression.GreaterThan(score, Expression.Constant(n))).ShouldBe(World.People.Count(p => p.Score > 0));
        Count(Expression.AndAlso, n => Expression.NotEqual(score, Expression.Constant(n))).ShouldBe(World.People.Count(p => p.Score < 0));

        int Count(Func<Expression, Expression, Expression> link, Func<int, Expression> condition) =>
            People.Count(
                Expression.Lambda<Func<Person, bool>>(Enumerable.Range(0, 10_000).Select(condition).Aggregate(link), id.Parameters));
    });

    [Fact]
    public void Deep_queries_run_on_a_small_stack_up_to_a_limit() => OnSmallStack(() =>
    {
        Filtered(1_500).Count().ShouldBe(World.People.Count(p => p.Score < 0));
        Enumerable.Repeat(People, 500).Aggregate(Queryable.Concat).Count().ShouldBe(500 * World.People.Count);
        Should.Throw<LimitExceededException>(() => Filtered(100_000).Count()).Message.ShouldContain("2000");

        static IQueryable<Person> Filtered(int times) =>
            Enumerable.Range(0, times).Aggregate(People, (query, n) => query.Where(p => p.Score != n));
    });

    [Fact]
    public async Task A_regular_expression_cannot_hang_a_query()
    {
        const string Slow = @"^(\w+\s?)*\1$";
        var options = new KnowledgeGraphOptions { Reasoning = Reasoning.None, Limits = { RegexTimeout = TimeSpan.FromMilliseconds(20) } };
        await using var graph = await Ex.Load($""":a a :Person ; :name "{new string('a', 60)}!" .""", options);
        var (people, regex) = (graph.Query<Person>(), new Regex(Slow));

        Should.Throw<LimitExceededException>(() => people.Count(p => Regex.IsMatch(p.Name!, Slow))).Message.ShouldContain("RegexTimeout");
        Should.Throw<LimitExceededException>(() => people.Select(p => regex.IsMatch(p.Name!)).ToList());
        Should.Throw<RegexParseException>(() => people.Count(p => Regex.IsMatch(p.Name!, p.City + "(")));
    }

    [Fact]
    public void Numbers_are_formatted_in_the_same_way_under_any_culture() => OnSmallStack(() =>
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = culture;

        People.Where(p => $"{p.Height}" == "1.5" && "" + p.Height == "1.5" && p.Height.ToString() == "1.5")
            .Select(p => $"{p.Height:F2}").First().ShouldBe("1.50");
    });

    [Fact]
    public async Task The_async_operators_give_what_the_others_give()
    {
        using var source = new CancellationTokenSource();
        foreach (var people in new[] { People.OrderBy(p => p.Id), World.People.AsQueryable().Include(p => p.Knows).AsQueryable() })
        {
            (await people.Select(p => p.Id).ToListAsync(source.Token)).ShouldBe(World.People.Select(p => p.Id));
            (await people.Include(p => p.Knows).AsAsyncEnumerable().Select(p => p.Knows.Count).SumAsync())
                .ShouldBe(World.People.Sum(p => p.Knows.Count));
            (await people.ToDictionaryAsync(p => p.Id, p => p.Age)).ShouldBe(World.People.ToDictionary(p => p.Id, p => p.Age));
            (await people.CountAsync(p => p.Active, source.Token)).ShouldBe(World.People.Count(p => p.Active));
            (await people.AverageAsync(p => p.Age)).ShouldBe(World.People.Average(p => p.Age));
            (await people.MaxAsync(p => p.Salary)).ShouldBe(World.People.Max(p => p.Salary));
            (await people.LastAsync(p => p.Active)).Id.ShouldBe(World.People.Last(p => p.Active).Id);
            (await people.FirstOrDefaultAsync(p => p.Age > 99)).ShouldBeNull();
            people.SingleAsync().IsFaulted.ShouldBeTrue();
        }
    }

    [Fact]
    public async Task An_endless_query_streams_and_can_be_cancelled()
    {
        var endless =
            Enumerable.Range(0, 8).Aggregate(People, (query, _) => query.SelectMany(p => People, (p, q) => q.Score > p.Score ? q : p));
        using var source = new CancellationTokenSource();
        var counting = endless.CountAsync(p => p.Age > 99, source.Token);
        int seen = 0;

        await Should.ThrowAsync<OperationCanceledException>(
            () => endless.ForEachAsync(_ => (++seen == 3 ? source : null)?.Cancel(), source.Token));

        seen.ShouldBe(3);
        await Should.ThrowAsync<OperationCanceledException>(() => counting);
    }

    private static bool IsLucky(int number) => number == 3;

    private static void OnSmallStack(Action test)
    {
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(test), 1 << 20);
        thread.Start();
        thread.Join();
        failure.ShouldBeNull();
    }
}
