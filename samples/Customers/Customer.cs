using Idem;

namespace Customers;

/// <summary>One person, however many records there are of them.</summary>
[RdfClass("https://example.org/Customer")]
public sealed class Customer
{
    [RdfId]
    public string Id { get; set; } = "";

    [RdfAliases]
    public List<string> Records { get; set; } = [];

    [RdfProperty("https://example.org/name")]
    public List<string> Names { get; set; } = [];

    [RdfProperty("https://example.org/email")]
    public List<string> Emails { get; set; } = [];

    [RdfProperty("https://example.org/city")]
    public List<string> Cities { get; set; } = [];
}
