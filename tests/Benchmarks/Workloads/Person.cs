namespace Idem.Benchmarks.Workloads;

/// <summary>The one class that both Idem and EF Core map.</summary>
[RdfClass(Namespace + "Person")]
public sealed class Person
{
    private const string Namespace = "http://example.org/";
    private const int Cities = 100;
    private const int Friends = 3;

    [RdfId]
    public string Id { get; set; } = "";

    [RdfProperty(Namespace + "name")]
    public string Name { get; set; } = "";

    [RdfProperty(Namespace + "age")]
    public int Age { get; set; }

    [RdfProperty(Namespace + "city")]
    public string City { get; set; } = "";

    [RdfProperty(Namespace + "knows")]
    public List<Person> Knows { get; set; } = [];

    internal static Person[] Generate(int count)
    {
        var random = new Random(5);
        Person[] people =
        [
            .. Enumerable.Range(0, count).Select(number => new Person
            {
                Id = $"{Namespace}person/{number}",
                Name = $"{random.GetString("abcdefghijklmnopqrstuvwxyz", 8)} {number}",
                Age = random.Next(18, 90),
                City = $"City {random.Next(Cities)}",
            }),
        ];
        foreach (var person in people)
            person.Knows.AddRange(random.GetItems(people, Friends).Distinct());
        return people;
    }

    internal IEnumerable<Triple> ToTriples()
    {
        var self = new Iri(Id);
        yield return new(self, new Iri(Atom.Type[1..^1]), new Iri(Namespace + "Person"));
        yield return new(self, new Iri(Namespace + "name"), new Literal(Name));
        yield return new(self, new Iri(Namespace + "age"), new Literal($"{Age}", new Iri("http://www.w3.org/2001/XMLSchema#integer")));
        yield return new(self, new Iri(Namespace + "city"), new Literal(City));
        foreach (var friend in Knows)
            yield return new(self, new Iri(Namespace + "knows"), new Iri(friend.Id));
    }
}
