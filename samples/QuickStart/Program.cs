using Idem;
using Idem.Linq;

// Three systems know the same customers under different names. Links and a key say which are which.
await using var graph = new KnowledgeGraph();
await graph.LoadAsync(Path.Combine(AppContext.BaseDirectory, "data"));

Console.WriteLine($"{graph.Query<Customer>().AssertedOnly().Count()} records describe {graph.Query<Customer>().Count()} customers:");
await PrintCustomers();

// A customer is found by any name, and comes with what every source knows.
var ada = graph.Find<Customer>("urn:help:u77")!;
Console.WriteLine($"\nThe help desk's u77 is {ada.Name}, of {ada.City}.");

// Bo and Cy were linked by mistake. Without the link they come apart, and each has the right orders again.
await graph.RemoveAsync([new Triple(new Iri("urn:crm:2"), new Iri("http://www.w3.org/2002/07/owl#sameAs"), new Iri("urn:shop:cy"))]);
Console.WriteLine("\nWithout the link from crm:2 to shop:cy:");
await PrintCustomers();

async Task PrintCustomers()
{
    var rows = await graph.Query<Customer>()
        .OrderByDescending(c => c.Orders.Sum(order => order.Total))
        .Select(c => $"  {c.Name,-14} spent {c.Orders.Sum(order => order.Total),6:F2} as {string.Join(", ", c.Aliases)}")
        .ToListAsync();
    rows.ForEach(Console.WriteLine);
}

[RdfClass("http://example.org/Customer")]
internal sealed record Customer(
    [RdfId] string Id,
    [RdfAliases] List<string> Aliases,
    [RdfProperty("http://example.org/name")] string? Name,
    [RdfProperty("http://example.org/city")] string? City,
    [RdfProperty("http://example.org/buyer", Inverse = true)] List<Order> Orders);

[RdfClass("http://example.org/Order")]
internal sealed record Order([RdfId] string Id, [RdfProperty("http://example.org/total")] decimal Total);
