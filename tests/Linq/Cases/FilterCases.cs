using System.Collections.Immutable;
using System.Linq.Expressions;
using static Idem.Linq.Tests.QueryCase;

namespace Idem.Linq.Tests;

public static class FilterCases
{
    private const string P01 = Ex.Ns + "p01";
    private const string P02 = Ex.Ns + "p02";

    private static readonly string Bob = "Bob";
    private static readonly string? Nobody = null;
    private static readonly Card? NoCard = null;
    private static readonly Card Search = new() { Title = "Tim", Number = 3 };
    private static readonly string[] Ids = [P01, P02, P02, Ex.Ns + "missing"];
    private static readonly List<string> IdList = [P01, P02];
    private static readonly List<string> NoIds = [];
    private static readonly string[] Aliases = [P01 + "a", P02 + "b", P02];
    private static readonly List<int?> Ages = [15, 20, null];
    private static readonly HashSet<string?> AnyCase = new(StringComparer.OrdinalIgnoreCase) { "ANN" };
    private static readonly ImmutableArray<string> Cities = ["Rome", "Bern"];
    private static readonly Level?[] Levels = [Level.Chief, Level.Junior];
    private static readonly Dictionary<string, int> Limits = new() { ["Oslo"] = 30, ["Rome"] = 20 };
    private static readonly Person Boss = World.Shared.People[1];
    private static readonly Expression<Func<Person, bool>> IsAdult = p => p.Age >= 18;

    public static QueryCase[] All { get; } =
    [
        Same(d => d.People),
        Same(d => d.Students),
        Same(d => d.Companies),
        Same(d => d.People.Where(p => p.Name == "Ann")),
        Same(d => d.People.Where(p => "Bob" == p.Name)),
        Same(d => d.People.Where(p => p.Name == Bob)),
        Same(d => d.People.Where(p => p.Name != Bob)),
        Same(d => d.People.Where(p => p.Name == null)),
        Same(d => d.People.Where(p => p.Name != null)),
        Same(d => d.People.Where(p => p.Name == Nobody)),
        Same(d => d.People.Where(p => p.Name != Nobody)),
        Empty(d => d.People.Where(p => p.Name == "ü second name")),
        Empty(d => d.People.Where(p => p.Name == "Nobody")),
        Same(d => d.People.Where(p => p.City == "")),
        Empty(d => d.People.Where(p => p.City == null)),
        Same(d => d.People.Where(p => p.Age == 20)),
        Empty(d => d.People.Where(p => p.Age == 60)),
        Same(d => d.People.Where(p => p.Age == 20L)),
        Same(d => d.People.Where(p => p.Age == 20.0)),
        Empty(d => d.People.Where(p => p.Age == 20.5)),
        Same(d => d.People.Where(p => p.Age != 20)),
        Same(d => d.People.Where(p => p.Age > 30)),
        Same(d => d.People.Where(p => !(p.Age > 30))),
        Same(d => d.People.Where(p => p.Age >= 20 && p.Age <= 40)),
        Same(d => d.People.Where(p => p.Age < 20 || p.Age > 50)),
        Same(d => d.People.Where(p => p.Age.HasValue)),
        Same(d => d.People.Where(p => !p.Age.HasValue)),
        Same(d => d.People.Where(p => p.Age.HasValue && p.Age.Value % 2 == 0)),
        Same(d => d.People.Where(p => p.Age.GetValueOrDefault() < 20)),
        Same(d => d.People.Where(p => (p.Age ?? 99) > 50)),
        Same(d => d.People.Where(p => p.Score == 0)),
        Same(d => d.People.Where(p => p.Score == -2)),
        Same(d => d.People.Where(p => p.Score <= 0)),
        Same(d => d.People.Where(p => p.Age > p.Score * 10)),
        Same(d => d.People.Where(p => p.Active)),
        Same(d => d.People.Where(p => !p.Active)),
        Same(d => d.People.Where(p => p.Active == true)),
        Same(d => d.People.Where(p => p.Active == false)),
        Same(d => d.People.Where(p => p.Active ^ p.Age > 30)),
        Same(d => d.People.Where(p => p.Active & p.Score > 0 | p.Name == null)),
        Same(d => d.People.Where(p => p.Height == 1.625)),
        Same(d => d.People.Where(p => p.Salary == 1000.5m)),
        Same(d => d.People.Where(p => p.Salary > 2000)),
        Same(d => d.People.Where(p => p.Level == Level.Senior)),
        Same(d => d.People.Where(p => p.Level == Level.Chief)),
        Same(d => d.People.Where(p => p.Level > Level.Junior)),
        Same(d => d.People.Where(p => p.Level != Level.Junior)),
        Same(d => d.People.Where(p => p.Born == new DateTime(1973, 2, 2, 1, 15, 0))),
        Same(d => d.People.Where(p => p.Born < DateTime.Now)),
        Same(d => d.Companies.Where(c => c.Founded == new DateOnly(1997, 2, 10))),
        Same(d => d.Companies.Where(c => c.Key == Guid.Parse("3fffffff-0000-0000-0000-000000000001"))),
        Same(d => d.Companies.Where(c => c.Site == new Uri("https://c1.example/home") || c.Site == new Uri("https://c3.example/home"))),
        Same(d => d.Companies.Where(c => c.Site == null)),
        Same(d => d.Companies.Where(c => c.Revenue == 3_000_000_000)),
        Same(d => d.Companies.Where(c => c.Opens > new TimeOnly(9, 0))),
        Same(d => d.Companies.Where(c => c.Shift == TimeSpan.FromHours(6))),
        Same(d => d.Companies.Where(c => c.Audited == new DateTimeOffset(2020, 1, 1, 7, 0, 0, TimeSpan.FromHours(-5)))),
        Same(d => d.Companies.Where(c => c.Id == Ex.Name("c1"))),
        Same(d => d.Companies.Where(c => c.Id.Value.EndsWith("c1"))),
        Same(d => d.People.Where(p => p.Id == P01)),
        Same(d => d.People.Where(p => p.Id != P01)),
        Same(d => d.People.Where(p => p.Id.Equals(P02))),
        Same(d => d.People.Where(p => p.Id == P01 || p.Id == P02 || p.Age == 55)),
        Empty(d => d.People.Where(p => p.Id == P01 && p.Id == P02)),
        Empty(d => d.People.Where(p => p.Id == Ex.Ns + "c1")),
        Empty(d => d.People.Where(p => p.Id == Nobody)),
        Means(d => d.People.Where(p => p.Id == P02 + "b"), d => d.People.Where(p => p.Id == P02)),
        Means(d => d.People.Where(p => p.Id != P02 + "b"), d => d.People.Where(p => p.Id != P02)),
        Means(d => d.People.Where(p => string.Equals(p.Id, P02 + "a", StringComparison.Ordinal)), d => d.People.Where(p => p.Id == P02)),
        Means(d => d.People.Select(p => p.Id).Contains(P02 + "b"), _ => true),
        Means(d => d.Companies.Where(c => c.Id == Ex.Name("c1x")), d => d.Companies.Where(c => c.Name == "Bolt")),
        Same(d => d.People.Where(p => Ids.Contains(p.Id))),
        Same(d => d.People.Where(p => IdList.Contains(p.Id))),
        Same(d => d.People.Where(p => !IdList.Contains(p.Id))),
        Empty(d => d.People.Where(p => NoIds.Contains(p.Id))),
        Same(d => d.People.Where(p => !NoIds.Contains(p.Id))),
        Means(d => d.People.Where(p => Aliases.Contains(p.Id)), d => d.People.Where(p => IdList.Contains(p.Id))),
        Means(d => d.People.Where(p => Aliases.Any(id => id == p.Id)), d => d.People.Where(p => IdList.Contains(p.Id))),
        Same(d => d.People.Where(p => Ids.Where(id => id != P01).Contains(p.Id))),
        Same(d => d.People.Where(p => Ages.Contains(p.Age))),
        Same(d => d.People.Where(p => new[] { 1, 3 }.Contains(p.Score))),
        Same(d => d.People.Where(p => new[] { 0, 3 }.Contains(p.Score))),
        Same(d => d.People.Where(p => new[] { 2, 4 }.Contains(p.Score + 1))),
        Same(d => d.People.Where(p => new[] { p.Name, p.City }.Contains("Rome"))),
        Same(d => d.People.Where(p => AnyCase.Contains(p.Name))),
        Same(d => d.People.Where(p => Cities.Contains(p.City))),
        Same(d => d.People.Where(p => Levels.Contains(p.Level))),
        Same(d => d.People.Where(p => Cities.Any(city => p.City.StartsWith(city)))),
        Same(d => d.People.Where(p => Cities.All(city => p.City != city))),
        Same(d => d.People.Where(p => Limits.ContainsKey(p.City) && p.Age > Limits[p.City])),
        Same(d => d.People.Where(p => Limits.Any(limit => limit.Key == p.City && limit.Value == p.Age))),
        Same(d => d.People.Where(p => p.Name == "Ann" || p.Name == "Tim" || p.Name == Nobody)),
        Same(d => d.People.Where(p => Nobody == null || p.Name == Nobody)),
        Same(d => d.People.Where(p => Bob == null || p.Name == Bob)),
        Same(d => d.People.Where(p => (NoCard == null || p.Name == NoCard.Title) && p.Active)),
        Same(d => d.People.Where(p => p.Name == (NoCard != null ? NoCard.Title : Search.Title))),
        Same(d => d.People.Where(p => p.Score == Search.Number).Where(p => p.Age != null).Where(p => p.Id != "")),
        Same(d => d.People.Where(p => true)),
        Empty(d => d.People.Where(p => false)),
        Same(d => d.People.Where(p => p.Active ? p.Age > 30 : p.Score > 0)),
        Same(d => d.People.Where(p => p == Boss)),
        Same(d => d.People.Where(p => p.Manager == Boss)),
        Same(d => d.People.Where(p => p.Manager != Boss)),
        Same(d => d.People.Where(p => World.Shared.People.Take(3).ToList().Contains(p))),
        Same(d => d.People.Where(IsAdult)),
        Same(d => d.People.Where(p => p.Knows.AsQueryable().Any(IsAdult))),
        Same(d => d.People.Where(p => p.Aliases.Count > 2)),
        Same(d => d.People.Where(p => p.Aliases.Contains(P02 + "a"))),
        Same(d => d.People.Where(p => p.Aliases.Any(alias => alias.EndsWith("c")))),
        Same(d => d.People.Where(p => ((INamed)p).Name == "Tim")),
        Same(d => Named(d.Companies, "Cog")),
        Same(d => d.People.OfType<Student>()),
        Same(d => d.People.OfType<Doctoral>().Where(s => s.Topic == "Logic")),
        Same(d => d.People.OfType<Student>().Where(s => s.Year > 1).Select(s => s.Tutor)),
        Same(d => d.People.Where(p => p is Student)),
        Same(d => d.People.Where(p => !(p is Student))),
        Same(d => d.People.Where(p => p is Student && ((Student)p).Year == 5)),
        Same(d => d.People.Where(p => p as Doctoral != null)),
        Same(d => d.People.Where(p => p.Manager is Student)),
        Same(d => d.People.Where(p => p.GetType() == typeof(Student))),
        Same(d => d.Students.Cast<Person>().Where(p => p.Active)),
        Same(d => d.People.Where(p => p is Student).Cast<Student>().Select(s => s.Year)),
        Same(d => d.People.Select(p => p.Name).OfType<string>()),
        Means(d => d.People.Where(p => (p as Student)!.Year > 1), d => d.Students.Where(s => s.Year > 1)),
    ];

    private static IQueryable<T> Named<T>(IQueryable<T> things, string name)
        where T : INamed => things.Where(thing => thing.Name == name);
}
