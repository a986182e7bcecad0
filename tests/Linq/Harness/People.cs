namespace Idem.Linq.Tests;

public static class Ex
{
    public const string Ns = "http://example.org/";

    public const string Prefixes = """
        @prefix : <http://example.org/> .
        @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

        """;

    public static Iri Name(string local) => new(Ns + local);

    public static async Task<KnowledgeGraph> Load(string turtle, KnowledgeGraphOptions? options = null)
    {
        var graph = new KnowledgeGraph(options ?? new KnowledgeGraphOptions { Reasoning = Reasoning.None });
        await graph.LoadTextAsync(Prefixes + turtle);
        return graph;
    }
}

public enum Level
{
    Junior,
    Senior,
    [RdfValue(Ex.Ns + "boss")] Chief,
}

public interface INamed
{
    string? Name { get; }
}

[RdfClass(Ex.Ns + "Person")]
public class Person : INamed
{
    [RdfId] public string Id { get; set; } = "";
    [RdfAliases] public List<string> Aliases { get; set; } = [];
    [RdfProperty(Ex.Ns + "name")] public string? Name { get; set; }
    [RdfProperty(Ex.Ns + "city")] public string City { get; set; } = "";
    [RdfProperty(Ex.Ns + "age")] public int? Age { get; set; }
    [RdfProperty(Ex.Ns + "score")] public int Score { get; set; }
    [RdfProperty(Ex.Ns + "height")] public double? Height { get; set; }
    [RdfProperty(Ex.Ns + "salary")] public decimal? Salary { get; set; }
    [RdfProperty(Ex.Ns + "active")] public bool Active { get; set; }
    [RdfProperty(Ex.Ns + "born")] public DateTime? Born { get; set; }
    [RdfProperty(Ex.Ns + "level")] public Level? Level { get; set; }
    [RdfProperty(Ex.Ns + "tag")] public List<string> Tags { get; set; } = [];
    [RdfProperty(Ex.Ns + "mark")] public int[] Marks { get; set; } = [];
    [RdfProperty(Ex.Ns + "knows")] public List<Person> Knows { get; set; } = [];
    [RdfProperty(Ex.Ns + "knows", Inverse = true)] public ICollection<Person> KnownBy { get; set; } = [];
    [RdfProperty(Ex.Ns + "manager")] public Person? Manager { get; set; }
    [RdfProperty(Ex.Ns + "employer")] public Company? Employer { get; set; }

    public string Greeting => $"Hello, {Name}";
}

[RdfClass(Ex.Ns + "Student")]
public class Student : Person
{
    [RdfProperty(Ex.Ns + "year")] public int? Year { get; set; }
    [RdfProperty(Ex.Ns + "tutor")] public Person? Tutor { get; set; }
}

[RdfClass(Ex.Ns + "Doctoral")]
public sealed class Doctoral : Student
{
    [RdfProperty(Ex.Ns + "topic")] public string? Topic { get; set; }
}

[RdfClass(Ex.Ns + "Company")]
public sealed class Company : INamed
{
    [RdfId] public Iri Id { get; set; } = null!;
    [RdfProperty(Ex.Ns + "name")] public string? Name { get; set; }
    [RdfProperty(Ex.Ns + "city")] public string? City { get; set; }
    [RdfProperty(Ex.Ns + "founded")] public DateOnly Founded { get; set; }
    [RdfProperty(Ex.Ns + "site")] public Uri? Site { get; set; }
    [RdfProperty(Ex.Ns + "key")] public Guid Key { get; set; }
    [RdfProperty(Ex.Ns + "revenue")] public long Revenue { get; set; }
    [RdfProperty(Ex.Ns + "opens")] public TimeOnly? Opens { get; set; }
    [RdfProperty(Ex.Ns + "shift")] public TimeSpan? Shift { get; set; }
    [RdfProperty(Ex.Ns + "audited")] public DateTimeOffset? Audited { get; set; }
    [RdfProperty(Ex.Ns + "employer", Inverse = true)] public List<Person> Staff { get; set; } = [];
}

public sealed record Summary(string? Name, int? Age);

public sealed class Card
{
    public string? Title { get; set; }
    public int Number { get; set; }
    public List<string?> Friends { get; set; } = [];
}
