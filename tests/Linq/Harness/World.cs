using System.Globalization;
using System.Text;

namespace Idem.Linq.Tests;

/// <summary>The roots of queries: over a graph, or over plain objects.</summary>
public sealed record Db(IQueryable<Person> People, IQueryable<Student> Students, IQueryable<Company> Companies)
{
    public static Db Of(IGraphSource graph) => new(graph.Query<Person>(), graph.Query<Student>(), graph.Query<Company>());
}

/// <summary>
/// Plain objects, and Turtle that should read as them. The Turtle is untidy: a thing's facts are spread over its names, values come in
/// odd spellings, and some properties have a second value that loses, or one that does not convert.
/// </summary>
public sealed class World
{
    private static readonly string?[] Names = ["Ann", "Bob", "Cy", null, "ann", "Dora Lee", "Émile", "Bob", "Tim", "Ivy Ann Ray", null];
    private static readonly string[] Cities = ["Oslo", "Rome", "Bern", "", "Oslo"];
    private static readonly string[] Tags = ["blue", "green", "red"];

    private readonly Random _random;
    private readonly StringBuilder _turtle = new(":Student rdfs:subClassOf :Person . :Doctoral rdfs:subClassOf :Student .\n");
    private readonly Dictionary<object, List<string>> _names = [];

    public World(int seed, int size)
    {
        _random = new Random(seed);
        Companies = [.. Enumerable.Range(0, 5).Select(NewCompany)];
        People = [.. Enumerable.Range(0, size).Select(NewPerson)];
        People.ForEach(Connect);
        Companies.ForEach(Write);
        People.ForEach(Write);
        Objects = new Db(OrdinalQuery.Over(People), OrdinalQuery.Over(People.OfType<Student>()), OrdinalQuery.Over(Companies));
    }

    public static World Shared { get; } = new(seed: 1, size: 33);

    public List<Person> People { get; }

    public List<Company> Companies { get; }

    public Db Objects { get; }

    public string Turtle => _turtle.ToString();

    public KnowledgeGraph Load(Reasoning reasoning, Equality equality) =>
        Task.Run(() => Ex.Load(Turtle, new KnowledgeGraphOptions { Reasoning = reasoning, Equality = equality })).Result;

    private Company NewCompany(int n)
    {
        var company = new Company
        {
            Id = Ex.Name($"c{n}"),
            Name = new[] { "Acme", "Bolt", "Cog", null, "Ann" }[n],
            City = new[] { "Oslo", "Rome", "Oslo", "Lima", null }[n],
            Founded = new DateOnly(1990 + (7 * n), 1 + n, 10),
            Site = n == 2 ? null : new Uri($"https://c{n}.example/home"),
            Key = new Guid($"{(n * 0x3FFFFFFFu):x8}-0000-0000-0000-000000000001"),
            Revenue = 3_000_000_000L * (n % 3),
            Opens = n == 1 ? null : new TimeOnly(7 + n, 30),
            Shift = n == 3 ? null : TimeSpan.FromHours(6 + (n % 2)),
            Audited = n == 4 ? null : new DateTimeOffset(2020, 1, 1, 12 + n, 0, 0, TimeSpan.FromHours(n < 2 ? n : 0)),
        };
        _names[company] = [.. "x".Take(n % 2).Select(suffix => company.Id.Value + suffix).Prepend(company.Id.Value)];
        return company;
    }

    private Person NewPerson(int n)
    {
        var person = n % 8 == 7 ? new Doctoral { Topic = n > 10 ? "Logic" : null, Year = 5 }
            : n % 4 == 1 ? new Student { Year = n % 3 == 0 ? null : n % 5 }
            : new Person();
        person.Id = $"{Ex.Ns}p{n:00}";
        _names[person] = person.Aliases = [.. "abc".Take(n % 7 % 4).Select(suffix => person.Id + suffix).Prepend(person.Id)];
        person.Name = Names[n % Names.Length];
        person.City = Cities[n % Cities.Length];
        person.Age = n % 6 == 5 ? null : 15 + (5 * (n * 7 % 9));
        person.Score = (n * 5 % 7) - 2;
        person.Height = n % 5 == 2 ? null : 1.5 + (n % 4 / 8.0);
        person.Salary = n % 4 == 3 ? null : (n % 2 == 0 ? 1000.5m : 1000.50m) * (1 + (n % 3));
        person.Active = n % 3 != 0;
        person.Born = n % 7 == 6 ? null : new DateTime(1970 + (n % 10 * 3), 1 + (n % 12), 1 + (n % 28), n % 24, 15, 0);
        person.Level = n % 4 == 0 ? null : (Level)(n % 3);
        person.Tags = [.. Tags.Where(_ => _random.Next(5) < 2)];
        person.Marks = [.. new[] { 2, 5, 9, 10 }.Where(_ => _random.Next(2) == 0)];
        return person;
    }

    private void Connect(Person person)
    {
        int n = People.IndexOf(person);
        person.Knows = n % 5 == 4 ? [] : [.. People.Where(_ => _random.Next(People.Count) < 3)];
        person.Knows.ForEach(friend => friend.KnownBy.Add(person));
        person.Manager = n % 6 == 0 ? null : People[n / 3];
        person.Employer = n % 5 == 1 ? null : Companies[n % 4];
        person.Employer?.Staff.Add(person);
        (person as Student)?.Tutor = n > 5 ? People[n - 5] : null;
    }

    private void Write(Company company)
    {
        Link(company);
        Say(company, "name", company.Name is null ? null : $"\"{company.Name}\"");
        Say(company, "city", company.City is null ? null : $"\"{company.City}\"");
        Say(company, "founded", $"\"{company.Founded:O}\"^^xsd:date");
        Say(company, "site", company.Site is null ? null : Either($"<{company.Site}>", $"\"{company.Site}\"^^xsd:anyURI"));
        Say(company, "key", Either($"\"{company.Key}\"", $"\"{company.Key:B}\""));
        Say(company, "revenue", company.Revenue == 0 ? null : $"\"{company.Revenue}\"^^xsd:long");
        Say(company, "opens", company.Opens is { } opens ? $"\"{opens.Hour:00}:30:00\"^^xsd:time" : null);
        Say(company, "shift", company.Shift is { } shift ? $"\"PT{shift.Hours * 60}M\"^^xsd:duration" : null);
        Say(company, "audited", company.Audited is { } audited ? $"\"{audited:O}\"^^xsd:dateTime" : null);
    }

    private void Write(Person person)
    {
        Link(person);
        Say(person, "name", person.Name is null ? null : Either($"\"{person.Name}\"", $"\"{person.Name}\"@en"));
        Say(person, "name", person.Name is null ? null : Either("\"ü second name\"", null));
        Say(person, "city", person.City is "" ? null : $"\"{person.City}\"");
        Say(person, "age", person.Age is { } age ? Either($"{age}", $"\"0{age}\"^^xsd:int") : null);
        Say(person, "age", person.Age is null ? Either("\"unknown\"", null) : Either("60", null));
        Say(person, "score", person.Score == 0 ? Either("0", null) : Either($"{person.Score}", $"{person.Score}.0").Replace('−', '-'));
        Say(person, "height", person.Height is { } height ? height.ToString(CultureInfo.InvariantCulture) + Either("e0", "") : null);
        Say(person, "salary", person.Salary?.ToString(CultureInfo.InvariantCulture));
        Say(person, "active", person.Active ? Either("true", "\"1\"^^xsd:boolean") : Either("false", null));
        Say(person, "born", person.Born is { } born ? $"\"{born:s}\"^^xsd:dateTime" : null);
        Say(person, "level", person.Level switch
        {
            null => null,
            Level.Chief => ":boss",
            var level => Either($"\"{level}\"", $":{level}"),
        });
        person.Tags.ForEach(tag => Say(person, "tag", Either($"\"{tag}\"", $"\"{tag}\"@de")));
        Array.ForEach(person.Marks, mark => Say(person, "mark", Either($"{mark}", $"\"{mark}\"^^xsd:byte")));
        Say(person, "mark", Either("\"absent\"", null));
        person.Knows.ForEach(friend => Say(person, "knows", NameOf(friend)));
        Say(person, "knows", Either("\"a literal\"", null));
        Say(person, "manager", NameOf(person.Manager));
        Say(person, "manager", person.Manager is null ? null : Either(NameOf(People[^1]), null));
        Say(person, "employer", NameOf(person.Employer));
        Say(person, "year", (person as Student)?.Year?.ToString(CultureInfo.InvariantCulture));
        Say(person, "tutor", NameOf((person as Student)?.Tutor));
        Say(person, "topic", (person as Doctoral)?.Topic is { } topic ? $"\"{topic}\"" : null);
    }

    // Links run from the last name to the first, so the representative is seldom the canonical name.
    private void Link(object thing)
    {
        foreach (var (alias, next) in _names[thing].Zip(_names[thing].Skip(1)).Reverse())
            _turtle.Append('<').Append(next).Append("> owl:sameAs <").Append(alias).Append("> .\n");
        _turtle.Append(NameOf(thing)).Append(" a :").Append(thing.GetType().Name).Append(" .\n");
    }

    private void Say(object thing, string property, string? value)
    {
        if (value is not null)
            _turtle.Append(NameOf(thing)).Append(" :").Append(property).Append(' ').Append(value).Append(" .\n");
    }

    private string? NameOf(object? thing) => thing is null ? null : $"<{_names[thing][_random.Next(_names[thing].Count)]}>";

    private T Either<T>(T first, T second) => _random.Next(2) == 0 ? first : second;
}
