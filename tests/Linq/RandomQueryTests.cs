using System.Linq.Expressions;

namespace Idem.Linq.Tests;

/// <summary>
/// Composes operators at random. Every query starts in a total order and every step keeps one, so results must match row for row.
/// </summary>
public class RandomQueryTests
{
    private static readonly string[] Cities = ["Oslo", "Rome", "Bern", ""];
    private static readonly string?[] Names = ["Ann", "Bob", "Tim", null];

    [Theory]
    [InlineData(1, Reasoning.Rdfs, Equality.Rewrite)]
    [InlineData(2, Reasoning.None, Equality.Rewrite)]
    [InlineData(3, Reasoning.Rdfs, Equality.Axioms)]
    public void Random_compositions_give_what_plain_objects_give(int seed, Reasoning reasoning, Equality equality)
    {
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("IDEM_LINQ_ROUNDS"), out int asked) ? asked : 60;
        var world = new World(seed, size: 20);
        var graph = Db.Of(world.Load(reasoning, equality));
        int withRows = 0;
        for (int round = 0; round < rounds; round++)
        {
            int choices = (seed * 1_000_000) + round;
            string expected = Rendering.Of(Finish(world.Objects, new Random(choices)), inOrder: true);
            string context = $"Seed {choices}: {Compose(graph, new Random(choices), depth: 0).Expression}";

            Should.NotThrow(() => Rendering.Of(Finish(graph, new Random(choices)), inOrder: true), context).ShouldBe(expected, context);
            withRows += expected is "[]" or "null" or "0" ? 0 : 1;
        }

        withRows.ShouldBeGreaterThan(rounds / 2);
    }

    private static object? Finish(Db d, Random random)
    {
        var query = Compose(d, random, depth: 0);
        int n = random.Next(4);
        return random.Next(12) switch
        {
            0 => query.Count(),
            1 => query.Sum(p => p.Age + n),
            2 => query.Select(p => p.Name).Distinct(),
            3 => query.GroupBy(p => p.City).Select(g => new { g.Key, N = g.Count(), Top = g.Max(p => p.Age), g.First().Id }),
            4 => query.Select(p => new { p.Id, Friends = p.Knows.Where(k => k.Score > n).Select(k => k.Name).ToList() }),
            5 => query.LastOrDefault(),
            6 => query.ElementAtOrDefault(n),
            7 => query.MinBy(p => p.Salary),
            8 => query.LeftJoin(d.Companies.OrderBy(c => c.Founded), p => p.City, c => c.City, (p, c) => new { p.Id, c }),
            _ => query.Select(p => p.Id),
        };
    }

    private static IQueryable<Person> Compose(Db d, Random random, int depth)
    {
        var query = random.Next(5) == 0 ? d.People.OfType<Student>() : d.People;
        if (random.Next(2) == 0)
            query = query.Where(Predicate(d, random));
        if (random.Next(4) == 0)
            query = query.SelectMany(p => p.Knows).Where(Predicate(d, random));
        query = query.OrderBy(p => p.Id);
        for (int steps = random.Next(5 - (2 * depth)); steps > 0; steps--)
            query = Step(query, d, random, depth);
        return query;
    }

    private static IQueryable<Person> Step(IQueryable<Person> query, Db d, Random random, int depth)
    {
        int n = random.Next(1, 9);
        return random.Next(depth < 2 ? 21 : 15) switch
        {
            0 or 1 => query.Where(Predicate(d, random)),
            2 => query.OrderBy(p => p.Name),
            3 => query.OrderByDescending(p => p.Age).ThenBy(p => p.Knows.Count),
            4 => query.Skip(n / 2),
            5 => query.Take(n + 3),
            6 => query.Distinct(),
            7 => query.DistinctBy(p => new { p.City, p.Active }),
            8 => query.Reverse(),
            9 => query.SelectMany(p => p.Knows.OrderBy(k => k.Score).Take(n)),
            10 => query.Select(p => p.Manager!).Where(m => m != null),
            11 => query.GroupBy(p => p.Level).Where(g => g.Count() < n + 3).SelectMany(g => g.Skip(n % 2)),
            12 => query.GroupBy(p => p.Score).Select(g => g.Last()),
            13 => query.Select(p => new { p, Best = p.Knows.MaxBy(k => k.Age) }).Select(x => x.Best ?? x.p),
            14 => query.SelectMany(p => p.KnownBy.DefaultIfEmpty(), (p, k) => k == null ? p : k),
            15 => query.Concat(Compose(d, random, depth + 1)),
            16 => query.Union(Compose(d, random, depth + 1)),
            17 => query.Intersect(Compose(d, random, depth + 1)),
            18 => query.Except(Compose(d, random, depth + 1).Take(n)),
            19 => query.Join(Compose(d, random, depth + 1), p => p.Age, q => q.Age, (p, q) => q),
            _ => query.GroupJoin(Compose(d, random, depth + 1), p => p, q => q.Manager, (p, g) => new { p, g })
                .OrderBy(x => x.g.Count()).Select(x => x.p),
        };
    }

    private static Expression<Func<Person, bool>> Predicate(Db d, Random random)
    {
        var (age, city, name) = (5 * random.Next(3, 11), Cities[random.Next(Cities.Length)], Names[random.Next(Names.Length)]);
        string[] ids = [.. Enumerable.Range(0, 12).Select(_ => $"{Ex.Ns}p{random.Next(22):00}")];
        return random.Next(16) switch
        {
            0 => p => p.Age > age,
            1 => p => p.City == city,
            2 => p => p.Name != name,
            3 => p => p.Name == name || p.Name == "Cy" || p.Name == "ann",
            4 => p => ids.Contains(p.Id),
            5 => p => p.Knows.Any(k => k.City == city),
            6 => p => p.Knows.All(k => k.Name != name),
            7 => p => p.Manager != null && ids.Contains(p.Manager.Id),
            8 => p => p.Tags.Contains("red"),
            9 => p => p.KnownBy.Count(k => k.Age <= p.Age) > 0,
            10 => p => d.Companies.Any(c => c.City == p.City && c.Staff.Any(s => s.Age < age)),
            11 => p => p.Knows.Any(k => k.Knows.Any(j => ids.Contains(j.Id))),
            12 => Combine(Expression.AndAlso, Predicate(d, random), Predicate(d, random)),
            13 => Combine((left, right) => Expression.OrElse(left, Expression.Not(right)), Predicate(d, random), Predicate(d, random)),
            _ => Combine(Expression.OrElse, Predicate(d, random), Predicate(d, random)),
        };
    }

    private static Expression<Func<Person, bool>> Combine(
        Func<Expression, Expression, Expression> link, Expression<Func<Person, bool>> left, Expression<Func<Person, bool>> right) =>
        Expression.Lambda<Func<Person, bool>>(link(left.Body, Expression.Invoke(right, left.Parameters)), left.Parameters);
}
