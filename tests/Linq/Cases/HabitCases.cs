using System.Collections.Immutable;
using System.Globalization;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using static Idem.Linq.Tests.QueryCase;

namespace Idem.Linq.Tests;

/// <summary>What a user of EF Core writes without thinking, in odd combinations.</summary>
public static class HabitCases
{
    private static readonly string[] Cities = ["Oslo", "Bern"];
    private static readonly List<int> Scores = [1, 2, 2, 4];
    private static readonly List<int?> Ages = [20, null];
    private static readonly Level[] Levels = [Level.Senior, Level.Chief];
    private static readonly Dictionary<string, int> Zones = new() { ["Oslo"] = 1, ["Rome"] = 2 };
    private static readonly (string City, int Score)[] Pairs = [("Oslo", -2), ("Rome", 3)];
    private static readonly List<Summary> Wanted = [new("Ann", 15), new("Bob", 50)];
    private static readonly ImmutableList<string> Colours = ["red", "blue"];
    private static readonly Expression<Func<Person, bool>> IsAdult = p => p.Age >= 18;
    private static readonly Expression<Func<Person, Summary>> Brief = p => new Summary(p.Name, p.Age);
    private static readonly Func<Person, string> Label = p => p.Id + p.Name;
    private static readonly DateTime Today = new(2020, 6, 15);
    private static readonly Person Known = World.Shared.People[1];

    private sealed record Row(string Id, List<string> Tags, int Count);

    private sealed record Tree(string? Name, IEnumerable<Tree> Children);

    private readonly record struct Point(int X, int? Y);

    private sealed class View(string id, int score)
    {
        public string Id { get; } = id;

        public int Score { get; } = score;
    }

    private static string Shout(string? text) => text + "!";

    public static QueryCase[] All { get; } =
    [
        // Groups
        Same(d => d.People.GroupBy(p => new { p.City, p.Level }).Where(g => g.Count() > 1)
            .Select(g => new { g.Key.City, g.Key.Level, N = g.Count() })),
        Same(d => d.People.GroupBy(p => new { p.City, p.Active }, p => p.Score,
            (k, s) => new { k.City, k.Active, Sum = s.Sum(), Top = s.Max() })),
        Same(d => d.People.GroupBy(p => p.City, (c, ps) => new { c, N = ps.Count(p => p.Active) }).Where(x => x.N > 3)),
        Same(d => d.People.GroupBy(p => p.City).Select(g => new { g.Key, N = g.Select(p => p.Age).Distinct().Count() })),
        Same(d => d.People.GroupBy(p => p.City).SelectMany(g => g, (g, p) => new { g.Key, p.Id, N = g.Count() })),
        Same(d => d.People.GroupBy(p => 1).Select(g => new { N = g.Count(), Sum = g.Sum(p => p.Salary), Mean = g.Average(p => p.Age) })),
        Same(d => d.People.GroupBy(p => new { }).Select(g => g.Count())),
        Empty(d => d.People.Where(p => p.Age > 99).GroupBy(p => new { }).Select(g => g.Count())),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Count()).GroupBy(n => n).Select(g => new { g.Key, N = g.Count() })),
        Same(d => d.People.GroupBy(p => new { p.City, p.Active }).GroupBy(g => g.Key.City)
            .Select(h => new { h.Key, N = h.Sum(g => g.Count()) })),
        Same(d => d.People.GroupBy(p => new { p.City, p.Active }).GroupBy(g => g.Key.City).Select(h => h.Select(g => g.Count()).ToList())),
        Same(d => d.People.GroupBy(p => p.City)
            .Select(g => new { g.Key, By = g.GroupBy(p => p.Level).Select(h => new { h.Key, N = h.Count() }) })),
        Same(d => d.People.GroupBy(p => p.City).Select(g => new { g.Key, Share = 100.0 * g.Count() / d.People.Count() })),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Sum(p => p.Active ? p.Score : 0))),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Max(p => p.Knows.Sum(k => k.Score)))),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.SelectMany(p => p.Tags).Distinct().ToList())),
        Same(d => d.People.GroupBy(p => p.City).Select(g => string.Join("/", g.OrderBy(p => p.Id).Select(p => p.Name)))),
        Same(d => d.People.GroupBy(p => p.City).Where(g => g.Any(p => p.Name == "Tim") && g.All(p => p.Score > -3)).Select(g => g.Key)),
        Same(d => d.People.GroupBy(p => p.City).ToDictionary(g => g.Key, g => g.Select(p => p.Id).ToList())),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.ToDictionary(p => p.Id, p => p.Age))),
        Same(d => d.People.GroupBy(p => p.City).Count(g => g.Sum(p => p.Score) > 3)),
        Same(d => d.People.GroupBy(p => p.City).OrderByDescending(g => g.Count()).ThenBy(g => g.Key).First()),
        Same(d => d.People.GroupBy(p => p.City).MaxBy(g => g.Count())!.Key),
        InOrder(d => d.People.GroupBy(p => p.Age).OrderBy(g => g.Key).Skip(1).Take(3)
            .Select(g => new { g.Key, Sum = g.Sum(p => p.Score) })),
        InOrder(d => d.People.OrderByDescending(p => p.Id).GroupBy(p => p.City).Select(g => g.Select(p => p.Id).ToList())),
        InOrder(d => d.People.OrderBy(p => p.Id).Skip(3).Take(12).GroupBy(p => p.Active).Select(g => new { g.Key, g.Last().Id })),
        Same(d => d.People.Where(p => p.Born != null).GroupBy(p => new { p.Born!.Value.Year, Q = (p.Born.Value.Month + 2) / 3 })
            .Select(g => g.Key)),
        Same(d => d.People.GroupBy(p => p.Age < 18 ? "minor" : p.Age < 40 ? "adult" : "other").Select(g => g.Key + g.Count())),
        Same(d => d.People.GroupBy(p => p.Employer).Select(g => new { Name = g.Key == null ? "none" : g.Key.Name, N = g.LongCount() })),
        Same(d => d.People.GroupBy(p => new Point(p.Score, p.Age / 20)).Select(g => new { g.Key, g.Key.X, N = g.Count() })),
        Same(d => d.People.GroupBy(p => ValueTuple.Create(p.City, p.Active)).Select(g => g.Key.Item1 + g.Count())),
        Same(d => d.People.GroupBy(p => p.GetType().Name).Select(g => new { g.Key, N = g.Count() })),
        Same(d => d.People.GroupBy(p => p is Student).Select(g => new { g.Key, N = g.Count() })),
        Same(d => d.People.GroupBy(p => p.Knows.Count).Select(g => new { g.Key, Ids = g.Select(p => p.Id).ToArray() })),
        Same(d => d.People.GroupBy(p => p.Tags.FirstOrDefault()).Select(g => new { g.Key, N = g.Count() })),
        Same(d => d.People.GroupBy(p => p.Level).Select(g => new { Text = g.Key.ToString(), Last = g.Max(p => p.Born) })),
        Same(d => d.People.GroupBy(p => p.City, p => new { p.Id, p.Age }).Select(g => g.Where(x => x.Age > 30).Select(x => x.Id))),
        Same(d => from p in d.People from t in p.Tags group p by t into g where g.Count() > 2 orderby g.Key
            select new { g.Key, N = g.Count() }),
        Same(d => from p in d.People group p by p.City into g join c in d.Companies on g.Key equals c.City
            select new { c.Name, N = g.Count() }),
        Same(d => from c in d.Companies join g in d.People.GroupBy(p => p.City) on c.City equals g.Key
            select new { c.Name, N = g.Count() }),
        Same(d => from p in d.People group p by p.City into g let top = g.Max(x => x.Age) from p in g where p.Age == top select p.Id),
        Same(d => from p in d.People join m in d.People.GroupBy(q => q.City, (c, g) => new { c, Top = g.Max(q => q.Age) })
                  on new { c = p.City, Top = p.Age } equals m select p.Id),
        Same(d => d.People.Where(p => d.People.GroupBy(q => q.Name).Where(g => g.Count() > 3).Select(g => g.Key).Contains(p.Name))),
        Same(d => d.Companies.Select(c => c.Staff.GroupBy(p => p.City).Select(g => new { g.Key, Ids = g.Select(p => p.Id).ToList() })
            .ToList())),
        Same(d => d.Companies.Select(c => c.Staff.GroupBy(p => p.City).ToDictionary(g => g.Key, g => g.Count()))),
        Same(d => d.Companies.Select(c => c.Staff.GroupBy(p => p.City).OrderBy(g => g.Count()).ThenBy(g => g.Key).Select(g => g.Key)
            .LastOrDefault())),
        Same(d => d.Companies.Where(c => c.Staff.Any()).Select(c => c.Staff.GroupBy(p => p.City).OrderBy(g => g.Key).First().Count())),
        Same(d => d.People.CountBy(p => p.Level ?? Level.Chief).Where(x => x.Value > 7).Select(x => x.Key)),
        Same(d => d.People.GroupBy(p => p.City).Select(g => new { g.Key, People = g.ToList() }).Where(x => x.People.Count > 6)),
        Same(d => d.People.GroupBy(p => p.City).Select(g => new { g.Key, N = g.Count() }).Distinct().OrderBy(x => x.N).ThenBy(x => x.Key)
            .Take(2)),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Max(p => p.Born) - g.Min(p => p.Born))),
        Same(d => d.Companies.GroupBy(c => c.Key).Select(g => new { g.Key, Sum = g.Sum(c => c.Revenue), Min = g.Min(c => c.Founded) })),

        // Nested collections
        Same(d => d.Companies.Select(c => new { c.Name, Staff = c.Staff.Select(p => new { p.Name, K = p.Knows.Select(k => k.Tags)
            .ToList() }) })),
        Same(d => d.People.Select(p => new Row(p.Id, p.Tags, p.Knows.Count)).Where(r => r.Count > 2 && r.Tags.Contains("red"))),
        Same(d => d.People.Select(p => new Tree(p.Name, p.Knows.Select(k => new Tree(k.Name, new List<Tree>()))))),
        Same(d => d.People.Select(p => new Card { Title = p.Name, Friends = p.Knows.Select(k => k.Name).ToList() })
            .Where(c => c.Friends.Any())),
        Same(d => d.People.Select(p => new Card { Friends = { p.Name, p.City } })),
        Same(d => d.People.Select(p => new List<string?> { p.Name, p.City })),
        Same(d => d.People.Select(p => new Dictionary<string, object?> { { "n", p.Name }, { "a", p.Age } })),
        Same(d => d.People.Select(p => new object?[] { p.Name, p.Age, p.Level, p.Knows.Count })),
        Same(d => d.People.Select(p => new HashSet<string>(p.Knows.Select(k => k.City)))),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.City).ToImmutableList())),
        Same(d => d.People.Select(p => p.Tags.AsReadOnly())),
        Same(d => d.People.Select(p => p.Knows.ConvertAll(k => k.Name))),
        Same(d => d.People.Select(p => p.Knows.Select(Label).ToList())),
        Same(d => d.People.Select(p => p.Tags.Select(Shout))),
        Same(d => d.People.Select(p => string.Join(",", p.Knows.Select(k => Shout(k.Name))))),
        Same(d => d.People.Select(p => string.Join(',', p.Tags))),
        Same(d => d.People.Where(p => string.Join(',', p.Tags) == "blue,red")),
        Same(d => d.People.Select(p => string.Join("-", p.Marks))),
        Same(d => d.People.Select(p => string.Join(", ", p.Knows.Select(k => $"{k.Name} ({k.Age})").ToArray()))),
        Same(d => d.People.Select(p => p.Knows.Select((k, i) => i + k.Name))),
        Same(d => d.People.Select(p => p.Marks.Aggregate(0, (a, b) => (2 * a) + b))),
        Same(d => d.People.Select(p => p.Knows.AsQueryable().Where(IsAdult).Select(Brief).ToList())),
        Same(d => d.People.Select(p => p.Manager == null ? null : new { p.Manager.Name, Tags = p.Manager.Tags.ToList() })),
        Same(d => d.People.Select(p => p.Manager == null ? new List<string>() : p.Manager.Tags)),
        Same(d => d.People.SelectMany(p => p.Manager == null ? new List<string>() : p.Manager.Tags)),
        Same(d => d.People.SelectMany(p => p.Active ? p.Knows : Enumerable.Empty<Person>())),
        Same(d => d.People.Select(p => (p.Active ? p.Knows : p.KnownBy).Count)),
        Same(d => d.People.Select(p => p.Knows.Select(k => new { k.Name, k.Tags }).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.OrderBy(k => k.Age).Select(k => new Summary(k.Name, k.Age)).LastOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => new Point(k.Score, k.Age)).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => new Card { Title = k.Name, Number = p.Score }).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Tags.ToList()).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => p.Score + k.Marks.Sum()).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Score).DefaultIfEmpty().Max())),
        Same(d => d.People.Select(p => p.Marks.DefaultIfEmpty(-1).Average())),
        Same(d => d.People.Select(p => p.Knows.Max(k => (int?)k.Score) ?? -9)),
        Same(d => d.People.Select(p => p.Knows.Concat(p.KnownBy).Distinct().Select(k => k.Name))),
        Same(d => d.People.Select(p => p.Knows.SelectMany(k => k.Knows).Except(p.Knows).Where(k => k != p).Count())),
        Same(d => d.People.Select(p => p.Tags.Union(Colours).Order())),
        Same(d => d.People.Select(p => Colours.Except(p.Tags))),
        Same(d => d.People.Select(p => p.Knows.OrderBy(k => k.Name).Skip(1).Take(2).Select(k => k.Knows.OrderBy(j => j.Age).Take(1)))),
        Same(d => d.People.Select(p => p.Knows.Take(p.Score).Count())),
        Same(d => d.People.Select(p => p.Marks.Reverse().ToArray())),
        Same(d => d.People.Select(p => p.Aliases.Where(a => a != p.Id).ToList())),
        Same(d => d.People.Where(p => p.Aliases.Count > 1).SelectMany(p => p.Aliases, (p, a) => new { p.Name, a })),
        Same(d => d.People.Select(p => new { p, Peers = d.People.Where(q => q.Manager == p.Manager && q != p).Select(q => q.Id)
            .ToList() })),
        Same(d => d.Companies.Select(c => new { c.Name, All = d.Students.Select(s => s.Year).Distinct().ToList() })),
        Same(d => Cities.Select(c => d.People.Count(p => p.City == c))),
        Same(d => d.People.Select(p => Cities.Select(c => p.Knows.Count(k => k.City == c)).ToList())),
        Same(d => d.People.Select(p => Enumerable.Range(0, 3).Select(n => p.Knows.Count(k => k.Score == n)).ToList())),
        Same(d => d.People.SelectMany(p => Enumerable.Range(0, p.Marks.Length), (p, n) => p.Id + n)),
        Same(d => d.People.Where(p => p.Knows.FindAll(k => k.Active).Any(k => k.Age > 30))),
        Same(d => d.People.Where(p => p.Tags.ToHashSet().Contains("red"))),
        Same(d => d.People.Where(p => p.Knows.Select(k => k.City).ToHashSet().Count > 2)),
        Same(d => d.People.Where(p => p.Tags.SequenceEqual(new[] { "blue", "red" }))),
        Same(d => d.People.Where(p => p.Tags.IndexOf("red") == 0)),
        Same(d => d.People.Where(p => Array.Exists(p.Marks, m => m > 8))),
        Same(d => d.People.Where(p => p.Marks.Contains(5) && p.Marks[0] == 2)),

        // Correlation and joins
        Same(d => d.Companies.Select(c => d.People.Where(p => p.City == c.City).Sum(p => p.Salary)
            + d.People.Count(p => p.Name == c.Name))),
        Same(d => d.Companies.Select(c => d.People.Where(p => p.City == c.City).Sum(p => p.Height)).Distinct()),
        Same(d => d.Companies.Select(c => d.People.Where(p => p.City == c.City).Sum(p => p.Score + c.Founded.Year))),
        Same(d => d.Companies.GroupBy(c => d.People.Where(p => p.Name == c.Name).Max(p => p.Age)).Select(g => g.Key + ":" + g.Count())),
        Same(d => d.People.Where(p => p.Salary > d.People.Where(q => q.City == p.City).Average(q => q.Salary))),
        Same(d => d.People.Select(p => new { p.Id, Rank = d.People.Count(q => q.Age > p.Age) + 1 }).Where(x => x.Rank < 9)),
        Same(d => d.People.Where(p => d.People.OrderByDescending(q => q.Age).ThenBy(q => q.Id).Take(5).Contains(p))),
        Same(d => d.People.Where(p => !d.People.Select(q => q.Manager).Contains(p))),
        Same(d => d.People.Where(p => d.People.Where(q => q.Manager != null).Select(q => q.Manager!.Id).Contains(p.Id))),
        Same(d => d.People.Where(p => p.Knows.All(k => k.Knows.Any(j => j.City == p.City || j.Knows.Contains(p))))),
        Same(d => d.People.Where(p => d.Companies.Any(c => c.Staff.Any(s => s.Knows.Any(k => k.Id == p.Id) && c.City == p.City)))),
        Same(d => d.People.Where(p => p.Id == d.People.Where(q => q.City == p.City).Max(q => q.Id))),
        Same(d => d.People.Where(p => p == d.People.OrderBy(q => q.Id).First(q => q.City == p.City))),
        Same(d => d.People.Select(p => d.Companies.Where(c => c.City == p.City).OrderBy(c => c.Founded).Select(c => c.Key)
            .FirstOrDefault())),
        Same(d => d.People.Where(p => p.Knows.Any()).Select(p => p.Knows.First().Knows.Select(k => k.Name))),
        Same(d => from p in d.People let f = p.Knows.FirstOrDefault(k => k.Active) where f != null from t in f.Tags select p.Id + t),
        Same(d => from p in d.People let n = p.Knows.Count let m = n * n where m > 4 orderby m select new { p.Id, n, m } into x
            where x.n < 5 select x),
        Same(d => from p in d.People let fs = p.Knows.Where(k => k.Active) where fs.Any()
            select new { N = fs.Count(), Top = fs.Max(k => k.Age), fs }),
        Same(d => from c in d.Companies join p in d.People on c equals p.Employer into g from p in g.DefaultIfEmpty() where p == null
            select c),
        Same(d => from c in d.Companies join p in d.People on c.City equals p.City into g from p in g.Where(x => x.Age > 50)
            .DefaultIfEmpty()
                  select new { c.Name, Score = p == null ? (int?)null : p.Score }),
        Same(d => from c in d.Companies from p in d.People.Where(p => p.City == c.City && p.Score > 3).DefaultIfEmpty()
            select new { c.Name, p }),
        Same(d => from p in d.People join c in d.Companies on p.City equals c.City into cs from c in cs.DefaultIfEmpty()
                  join s in d.Students on p equals s.Tutor into ss from s in ss.DefaultIfEmpty() select new { p.Id, c, s }),
        Same(d => from c in d.Companies join p in d.People on c.City equals p.City into g from p in g.DefaultIfEmpty()
                  group p by c.Name into h select new { h.Key, N = h.Count(x => x != null) }),
        Same(d => d.Companies.LeftJoin(d.People.CountBy(p => p.City), c => c.City, n => n.Key, (c, n) => new { c.Name, n.Value })),
        Same(d => d.Companies.LeftJoin(d.People.Select(p => new { p.City, p.Age }), c => c.City, x => x.City, (c, x) => x).Distinct()),
        Same(d => d.Companies.LeftJoin(d.People.Select(p => new { p.City, p.Age }), c => c.City, x => x.City,
            (c, x) => x == null ? -1 : x.Age)),
        Same(d => d.Companies.GroupJoin(d.People, c => c.City, p => p.City, (c, ps) => new { c, ps })
            .SelectMany(x => x.ps.DefaultIfEmpty(), (x, p) => p)),
        Same(d => d.Companies.GroupJoin(d.People, c => c.City, p => p.City, (c, ps) => new { c, ps }).OrderBy(x => x.c.Founded).Take(3)
            .Select(x => x.ps.Count())),
        Same(d => d.People.Join(d.People, p => new { p.Age, p.Level }, q => new { q.Age, q.Level }, (p, q) => p.Id + q.Id)),
        Same(d => d.People.Join(Scores, p => p.Score, s => s, (p, s) => p.Id)),
        Same(d => d.People.Join(Wanted, p => p.Name, w => w.Name, (p, w) => new { p.Id, w.Age })),
        Same(d => d.People.Join(Zones, p => p.City, z => z.Key, (p, z) => z.Value).Sum()),
        Same(d => d.People.Join(d.Companies, p => p.Age, c => c.Founded.Month * 10, (p, c) => p.Id + c.Name)),
        Same(d => d.People.Join(d.Companies, p => (long)p.Score, c => c.Revenue, (p, c) => p.Id + c.Name)),
        Same(d => d.People.Where(p => p.Employer != null).Join(d.Companies, p => p.Employer!.Id, c => c.Id, (p, c) => c.Name)),
        Same(d => d.People.OrderBy(p => p.Id).Take(9)
            .Join(d.People.OrderBy(q => q.Id).Skip(9), p => p.Age, q => q.Age, (p, q) => p.Id + q.Id)),
        Same(d => from Student s in d.People.Where(p => p is Student) select s.Year),
        Same(d => d.People.Where(p => Traverse.OneOrMore(p, x => x.Knows).Where(k => k.Active).Count() > 3)),
        Same(d => d.People.Select(p => Traverse.ZeroOrMore(p, x => x.Knows).Sum(k => k.Score))),

        // Given values
        Same(d => d.People.Where(p => !Ages.Contains(p.Age) && !Cities.Contains(p.City))),
        Same(d => d.People.Where(p => p.Level != null && Levels.Contains(p.Level.Value))),
        Same(d => d.People.Where(p => Levels.Any(l => l == p.Level))),
        Same(d => d.People.Where(p => Levels.Cast<Level?>().Contains(p.Level))),
        Same(d => d.People.Where(p => Colours.All(c => p.Tags.Contains(c)))),
        Same(d => d.People.Where(p => p.Tags.Any(Colours.Contains))),
        Same(d => d.People.Where(p => Colours.All(p.Tags.Contains))),
        Same(d => d.People.Where(p => p.Tags.Intersect(Colours).Any())),
        Same(d => d.People.Where(p => Colours.Exists(c => p.Tags.Contains(c)))),
        Same(d => d.People.Where(p => Scores.Exists(s => s == p.Score))),
        Same(d => d.People.Where(p => Cities.Any(c => p.City.StartsWith(c.Substring(0, 1))))),
        Same(d => d.People.Where(p => Cities.Select(c => c.ToLower()).Contains(p.City.ToLower()))),
        Same(d => d.People.Where(p => Cities.Select(c => c.ToUpper()).Any(c => p.Knows.Any(k => k.City.ToUpper() == c)))),
        Same(d => d.People.Where(p => "red blue".Split(' ', StringSplitOptions.None).All(t => p.Tags.Contains(t)))),
        Same(d => d.People.Where(p => new[] { "OSLO" }.Contains(p.City, StringComparer.OrdinalIgnoreCase))),
        Same(d => d.People.Where(p => p.Tags.Contains("RED", StringComparer.OrdinalIgnoreCase))),
        Same(d => d.People.Where(p => Pairs.Any(x => x.City == p.City && x.Score == p.Score))),
        Same(d => d.People.Where(p => Pairs.Contains(new ValueTuple<string, int>(p.City, p.Score)))),
        Same(d => d.People.Where(p => Wanted.Contains(new Summary(p.Name, p.Age)))),
        Same(d => d.People.Select(Brief).Where(s => s == Wanted[0])),
        Same(d => d.People.Select(Brief).Intersect(Wanted)),
        Same(d => d.People.Where(p => Zones.ContainsKey(p.City) && Zones[p.City] == 2)),
        Same(d => d.People.Where(p => Zones.Keys.Contains(p.City)).Select(p => Zones.GetValueOrDefault(p.City, 7))),
        InOrder(d => d.People.OrderBy(p => Array.IndexOf(Cities, p.City)).ThenBy(p => Scores.IndexOf(p.Score)).ThenBy(p => p.Id)),
        Same(d => d.People.Where(p => new List<string?> { p.Name, p.City }.Contains("Ann"))),
        Same(d => d.People.Where(p => new[] { p.Score, p.Marks.Length }.Max() > 2)),
        Same(d => d.People.Where(p => new[] { p.Manager, p }.Any(x => x != null && x.Name == "Tim"))),
        Same(d => d.People.Where(p => p.Manager == Known || p.Knows.Contains(Known))),
        Same(d => d.People.Where(p => Known.Knows.Contains(p))),
        Same(d => d.People.Where(p => Known.Knows.Any(k => k.Id == p.Id))),
        Same(d => d.People.Where(p => Known.Knows.Any(k => p.Knows.Contains(k)))),
        Same(d => d.People.Except(Known.Knows)),
        Same(d => d.People.ExceptBy(Cities, p => p.City).Select(p => p.City)),
        Same(d => d.People.Contains(Known)),
        Same(d => d.People.Where(p => Scores.AsQueryable().Contains(p.Score))),
        Same(d => d.People.Where(p => p.Name != null && p.Name.Split(' ', StringSplitOptions.None)
            .Any(w => d.Companies.Any(c => c.Name == w)))),

        // Sets and pages
        Same(d => d.People.Select(p => new { p.Name, Kind = "person" }).Union(d.Companies.Select(c => new { c.Name, Kind = "company" }))),
        Same(d => d.People.Select(p => new View(p.Id, p.Score)).Concat(d.Students.Select(s => new View(s.Id, 0)))),
        Same(d => d.People.Cast<INamed>().Concat(d.Companies).Where(x => x.Name == "Ann").Select(x => x.Name)),
        Same(d => d.People.Where(p => p.Active).Union(d.Students).Where(p => p.Knows.Any()).Select(p => p.Knows.Select(k => k.Id))),
        Same(d => d.People.Select(p => p.Manager).Union(d.Students.Select(s => s.Tutor)).Where(p => p != null).Select(p => p!.Name)),
        Same(d => d.People.Select(p => (string?)p.City).Except(d.Companies.Select(c => c.City)).Concat(Cities).GroupBy(c => c)
            .Select(g => g.Count())),
        Same(d => d.People.Select(p => p.Age).Intersect(d.Students.Select(s => s.Age)).Sum()),
        InOrder(d => d.People.OrderBy(p => p.Id).Take(4).Concat(d.People.OrderByDescending(p => p.Id).Take(4)).Skip(2).Select(p => p.Id)),
        InOrder(d => d.People.OrderBy(p => p.Id).Skip(2).Take(20).Where(p => p.Active).Skip(1).OrderBy(p => p.Age).Take(5)
            .SelectMany(p => p.Tags)),
        InOrder(d => d.People.Select(p => p.Name).Distinct().OrderByDescending(n => n).Skip(2).Take(3)),
        InOrder(d => d.People.OrderBy(p => p.Id).Take(int.MaxValue).Skip(30)),
        InOrder(d => d.People.OrderBy(p => p.Id).Select(p => new View(Shout(p.Id), p.Score)).Skip(3).Take(2)),
        InOrder(d => d.People.OrderBy(p => p.Age == null).ThenByDescending(p => p.Level).ThenBy(p => p.Knows.Min(k => k.Name))
            .ThenBy(p => p.Id)),
        InOrder(d => d.People.OrderBy(p => (object?)p.Age).ThenBy(p => (object)p.Score).ThenBy(p => p.Id)),
        InOrder(d => d.People.OrderBy(p => 0).ThenBy(p => p.Id).DistinctBy(p => new { p.City, p.Active }).Reverse()),
        InOrder(d => d.Companies.OrderBy(c => c.Shift).ThenBy(c => c.Audited).ThenBy(c => c.Opens)),
        Same(d => d.People.OrderBy(p => Guid.NewGuid()).Take(5).Count()),
        Same(d => d.People.Select(p => new { p.Id, p.Age }).OrderBy(x => x.Id).FirstOrDefault(x => x.Age > 40)),
        Same(d => d.People.Select(p => new Point(p.Score, p.Age)).FirstOrDefault(x => x.X > 99)),

        // Values
        Same(d => d.People.Where(p => p.Age.HasValue && p.Age.Value % 2 == 0 && p.Height.GetValueOrDefault(2) > 1.6)),
        Same(d => d.People.Where(p => !(p.Age > 30) != (p.Height == null))),
        Same(d => d.People.Where(p => (p.Age > 30 ? true : (bool?)null) ?? p.Active)),
        Same(d => d.People.Where(p => p.Age == 20.0 || p.Score == 1m || p.Height == 1.5f || p.Salary == 2001)),
        Empty(d => d.People.Where(p => p.Score == 1.5 || p.Age == 5_000_000_020L + Scores[0])),
        Same(d => d.People.Where(p => p.Age.Equals(20) || p.Level.Equals(Level.Chief) || Equals(p.Name, "Cy"))),
        Same(d => d.People.Where(p => !string.IsNullOrWhiteSpace(p.Name) && p.Name.Contains("AN", StringComparison.OrdinalIgnoreCase))),
        Same(d => d.People.Where(p => p.Name != null && char.IsUpper(p.Name[0]) && p.Name.Any(char.IsWhiteSpace))),
        Same(d => d.People.Where(p => p.Name != null).GroupBy(p => p.Name![0]).Select(g => $"{g.Key}:{g.Count():D3}")),
        Same(d => d.People.Select(p => $"{p.Name,-8}|{p.Age}|{p.Level}|{p.Born:yyyy-MM}|{p.Salary:N1}|{p.Active}").Distinct()),
        Same(d => d.People.Select(p => p.Name + 1 + p.Age + 'c' + p.Level + p.Active).Where(s => s.Length > 12)),
        Same(d => d.People.Select(p => (p.Name ?? p.City).PadLeft(5, '.').Replace("n", "N").Trim('.').ToUpperInvariant()).Distinct()),
        Same(d => d.People.Where(p => Regex.IsMatch(p.Name ?? "", "^a", RegexOptions.IgnoreCase))),
        Same(d => d.People.Select(p => Regex.Match(p.Id, @"(\d)(\d)").Groups[2].Value).Distinct()),
        Same(d => d.People.Select(p => Regex.Replace(p.City, "[aeo]", m => m.Value.ToUpperInvariant())).Distinct()),
        Same(d => d.People.Where(p => Regex.Count(p.City, "o", RegexOptions.IgnoreCase) == 2)),
        Same(d => d.People.Where(p => p.Level > Level.Junior && (int)p.Level.Value < 2)),
        Same(d => d.People.Where(p => p.Level.HasValue && p.Level.Value.HasFlag(Level.Senior))),
        Same(d => d.People.Where(p => p.Level.ToString() == "Chief" || (Level)p.Score == Level.Senior)),
        Same(d => d.People.Select(p => (Level)p.Score).Distinct()),
        Same(d => d.People.Select(p => (int?)p.Level).Sum() + ":" + d.People.Max(p => p.Level)),
        Same(d => d.People.Where(p => p.Born.HasValue && p.Born.Value.AddYears(30) < Today && p.Born.Value.DayOfWeek != DayOfWeek.Sunday)),
        Same(d => d.People.Where(p => p.Born != null).Average(p => (Today - p.Born!.Value.Date).TotalDays)),
        Same(d => d.People.Where(p => p.Born < DateTime.UtcNow.AddYears(-1) && Today - p.Born > TimeSpan.FromDays(12000))),
        Same(d => d.People.Where(p => p.Born != null).Select(p => DateOnly.FromDateTime(p.Born!.Value).DayNumber / 999).Distinct()),
        Same(d => d.People.Where(p => p.Born != null).GroupBy(p => new DateTime(p.Born!.Value.Year, 1, 1)).Select(g => g.Key)),
        Same(d => d.People.Where(p => p.Born != null).Select(p => ISOWeek.GetWeekOfYear(p.Born!.Value)).Distinct()),
        Same(d => d.Companies.Where(c => c.Audited > Today.AddYears(-1) && c.Founded.ToDateTime(TimeOnly.MinValue) < Today)),
        Same(d => d.Companies.Where(c => c.Key != Guid.Empty && c.Key.ToString().StartsWith('3'))),
        Same(d => d.Companies.Where(c => c.Site != null && c.Site.Host.EndsWith("1.example") || c.Id.Value.EndsWith("c2"))),
        Same(d => d.Companies.Select(c => c.Id.ToString() + c.Id).Distinct()),
        Same(d => d.People.Select(p => Math.Round((p.Salary ?? 0) / 7, 2, MidpointRounding.AwayFromZero) + Math.Clamp(p.Score, 0, 2))
            .Distinct()),
        Same(d => d.People.Sum(p => (float)p.Score / 4) + d.People.Average(p => (long)p.Score)
            + (double)d.People.Sum(p => p.Salary * p.Score)!),
        Same(d => d.People.Select(p => (short)(-p.Score << 2 ^ ~p.Score)).Max()),
        Same(d => d.People.Select(p => p is Doctoral ? ((Doctoral)p).Topic : p is Student ? "year " + (p as Student)!.Year : null)),
        Same(d => d.People.Where(p => p.GetType() == typeof(Student) && !(p.Manager is Student))),
        Same(d => d.People.SelectMany(p => p.Knows.OfType<Student>()).Where(s => s.Tutor is Doctoral || s.Year > 3)),
        Same(d => d.People.Select(p => (p.Manager ?? p).Knows.Count + ((p as Student ?? p.Manager) ?? p).Score)),
        Same(d => d.People.Select(p => new { p.Greeting, Text = Label(p), Type = p.GetType().Name })),
        Same(d => d.People.SelectMany(p => p.Active ? new List<Person>() : p.Knows).Where(k => k.Knows.Any())),
        Same(d => d.People.Where(p => Known.Knows.Any(k => k == p.Manager || k.Manager == p))),
        Same(d => d.People.Intersect(Known.KnownBy)),
        Same(d => d.People.Join(Known.Knows, p => p, k => k, (p, k) => p.Id + k.Name)),
        Same(d => from k in d.People from p in Known.Knows where p.City == k.City select new { p, k }),
        InOrder(d => d.People.OrderBy(p => p.Id).Select(p => Traverse.OneOrMore(p, x => x.Manager).Select(m => m.Id).ToList())),
        InOrder(d => d.People.OrderBy(p => p.Id).Select(p => Traverse.ZeroOrMore(p.Manager, x => x.Knows).Take(4))),
        Same(d => d.People.Select(p => Traverse.OneOrMore(p, x => x.Manager).LastOrDefault())),
        Same(d => d.People.Where(p => Traverse.OneOrMore(p, x => x.Manager).Any(m => m.Id == Known.Id))),
        Empty(d => d.People.Where(p => Traverse.OneOrMore(p, x => x.Manager).Any(m => m.Id == Ex.Ns + "p32"))),
        Same(d => d.People.Select(p => p.Knows.ToDictionary(k => k.Id, k => k.Knows.Count))),
        Same(d => d.People.Select(p => p.Knows.ToLookup(k => k.Employer == null))),
        Same(d => d.People.Select(p => p.Knows.ConvertAll(k => k.Knows.Count))),
        Same(d => d.People.Select(p => p.Knows.OrderBy(k => k.City, StringComparer.InvariantCulture).ThenBy(k => k.Age).FirstOrDefault(p)
            .Id)),
        Same(d => d.People.Where(p => p.Knows.Any(k => k.Tags.SequenceEqual(p.Tags)))),
        Same(d => d.People.GroupBy(p => string.Join('+', p.Tags)).Select(g => g.Key + g.Count())),
        Same(d => d.People.GroupBy(p => p.City).Where(g => g.Select(p => p.Score).ToHashSet().SetEquals(Scores) || g.Key == "")
            .Select(g => g.Key)),
        Same(d => d.People.Where(p => p.Tags.Any(t => t.Any(c => p.City.Contains(c))))),
        Same(d => d.People.Where(p => p.City.Any(c => p.Tags.Any(t => t.Contains(c))))),
        Same(d => d.People.Select(p => p.City.Split('o', StringSplitOptions.None).Select(w => w + p.Tags.Count).ToList())),
        Same(d => d.People.Select(p => p.City.Split('o', StringSplitOptions.None).Select(w => Shout(w)).Distinct().ToList())),
        Same(d => d.People.SelectMany(p => (p.Name ?? "").Split(' ', StringSplitOptions.None)).GroupBy(w => w)
            .Select(g => g.Key + g.Count())),
        Same(d => d.People.SelectMany(p => p.City).Distinct()),
        Same(d => d.People.Select(p => p.Knows.Select(k => Shout(k.Name)).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.AsEnumerable().Count(k => k.Active) + p.Knows.ToList().Count + p.Marks.ToArray().Length)),
        Same(d => d.People.Select(p => d.Companies.ToList().Count(c => c.City == p.City))),
        Same(d => d.People.Select(p => new { p, n = p.Knows.Count }).OrderByDescending(x => x.n).ThenBy(x => x.p.Id).Take(3)
            .Select(x => x.p)),
        Same(d => d.People.Select(p => new { Boss = p.Manager, p.Employer }).Distinct().Count()),
        Same(d => d.People.Select(p => new { In = new { p.City, Deep = new Summary(p.Name, null) } }).Distinct().GroupBy(x => x.In.Deep)
            .Count()),
        Same(d => d.People.Select(p => p.Active ? new Summary(p.Name, 1) : null).Where(s => s == null || s.Name == "Bob").Distinct()),
        Same(d => d.People.Select(p => new Person { Name = p.Name, Age = p.Age + 1 }).Where(p => p.Age > 30)),
        Same(d => d.People.Select(p => new Card { Title = p.City }).Distinct().Count()),
        Same(d => d.People.Select(p => Tuple.Create(p.City, p.Score)).Distinct().OrderBy(t => t.Item2).ThenBy(t => t.Item1).Take(4)),
        Same(d => d.People.Where(p => p.Name != null && string.CompareOrdinal(p.Name, "C") > 0
            && string.Compare(p.City, "P", StringComparison.Ordinal) < 0)),
        Same(d => d.People.Where(p => p.Id.EndsWith('1') || p.Id.Contains("p2") || p.Id.ToUpperInvariant() == "x")),
        Same(d => d.People.Where(p => Ex.Ns + "p03" == p.Id || p.Id.Equals(Ex.Ns + "p04", StringComparison.Ordinal))),
        Same(d => d.People.Where(p => p.Knows.Select(k => k.Id).Contains(Known.Id) || p.Knows.Count(k => k.Age == null) >= 2)),
        Same(d => d.People.Where(p => p.Knows != null && p.Tags.Count != 0 && !p.KnownBy.All(k => k.Active))),
        Same(d => d.People.All(p => p.Marks.All(m => m > 1) && d.People.Any(q => q.City == p.City))),
        Same(d => d.People.Where(p => p.Knows.Count > 0).Average(p => p.Knows.Average(k => k.Score))),
        Same(d => d.People.Select(p => p.Knows.Count(k => k.Score > p.Knows.Min(j => j.Score))).Sum()),
        Same(d => d.People.SelectMany(p => p.Knows, (p, k) => new { p, k }).GroupBy(x => x.k)
            .Select(g => new { g.Key, N = g.Max(x => x.p.Age) })),
        Same(d => d.People.GroupBy(p => new { p.Employer, p.Active }).Select(g => new { g.Key.Employer, Ids = g.Select(p => p.Id) })),
        Same(d => d.People.GroupBy(p => p.Salary).Select(g => new { g.Key, N = g.Count(), Tags = g.SelectMany(p => p.Tags).Count() })),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Key).Concat(d.Companies.GroupBy(c => c.Name).Select(g => g.Key + g.Count()))),
        Same(d => d.People.GroupBy(p => p.City)
            .Select(g => new { g.Key, Top = g.OrderBy(p => p.Id).Select(p => new { p.Id, p.Tags }).First() })),
        Same(d => d.People.GroupBy(p => p.City).OrderBy(g => g.Key).Take(3).Where(g => g.Count() > 6).Select(g => g.Sum(p => p.Age))),
        Same(d => d.People.GroupBy(p => p.City).Select(g => d.Companies.Count(c => c.City == g.Key && g.Count(p => p.Employer == c) > 1))),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Sum(p => p.Score + g.Count()))),
        Same(d => d.People.GroupBy(p => p.City).Select(g => g.Sum(p => g.Key.Length * p.Score))),
        Same(d => d.People.GroupBy(p => p.City).SelectMany(g => d.Companies, (g, c) => g.Count(p => p.Active) + c.Revenue)),
        Same(d => d.People.GroupBy(p => p.City).LeftJoin(d.Companies, g => g.Key, c => c.City, (g, c) => new { c, N = g.Count() })),
        Same(d => d.Companies.Select(c => d.People.GroupBy(p => p.City).Where(g => g.Key == c.City).Select(g => g.Count())
            .FirstOrDefault())),
        Same(d => d.Companies.Select(c => c.Staff.GroupBy(p => p.City).OrderBy(g => g.Key).FirstOrDefault())),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Tags).FirstOrDefault() == null)),
        Same(d => d.Companies.SelectMany(c => c.Staff.Select(p => p.Tags).DefaultIfEmpty())),
        Same(d => d.Companies.SelectMany(c => c.Staff.Select(p => new { p.Id, p.Tags }).DefaultIfEmpty())),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Manager).FirstOrDefault(m => m != null) ?? p)),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Born).Max() ?? DateTime.MinValue).Distinct()),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Active).FirstOrDefault()).Count(b => !b)),
        Same(d => d.People.Select(p => p.Knows.Select(k => k.Level ?? Level.Chief).LastOrDefault()).GroupBy(l => l).Select(g => g.Count())),
        Same(d => d.People.Select(p => p.Height * double.MaxValue - double.PositiveInfinity).Distinct()),
        Same(d => d.People.Select(p => Math.Sqrt(p.Score)).Max() + ":" + d.People.Select(p => Math.Sqrt(p.Score)).Min()),
        InOrder(d => d.People.OrderBy(p => Math.Sqrt(p.Score)).ThenBy(p => p.Id)),
        Same(d => d.People.Join(d.People, p => Math.Sqrt(p.Score), q => Math.Sqrt(q.Score), (p, q) => 1).Count()),
        Throws(d => d.People.GroupBy(p => p.City).Single()),
        Same(d => ByName(d.People, "Bob").Count() + ByName(d.Companies, "Ann").Count()),
    ];

    private static IQueryable<T> ByName<T>(IQueryable<T> source, string name)
        where T : INamed => source.Where(x => x.Name == name);
}
