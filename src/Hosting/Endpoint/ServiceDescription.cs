using Idem.Engine.Terms;

namespace Idem.Hosting.Endpoint;

/// <summary>What an endpoint can do, in the vocabulary of SPARQL 1.1 Service Description.</summary>
internal static class ServiceDescription
{
    private const string Sd = "http://www.w3.org/ns/sparql-service-description#";
    private const string Formats = "http://www.w3.org/ns/formats/";
    private const string Entailment = "http://www.w3.org/ns/entailment/";

    private static readonly Dictionary<string, string> Prefixes = new() { ["sd"] = Sd, ["formats"] = Formats, ["entailment"] = Entailment };
    private static readonly string[] GraphFormats = ["Turtle", "N-Triples", "N-Quads", "TriG", "RDF_XML", "JSON-LD"];

    private static readonly string[] ResultFormats =
        ["SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV"];

    public static Task SendAsync(Exchange exchange, GraphSnapshot snapshot)
    {
        var service = new BlankNode("service");
        var triples = Properties(exchange, snapshot.Closure.Options)
            .Select(property => new Triple(service, new Iri(Sd + property.Name), new Iri(property.Value)))
            .Prepend(new Triple(service, Rdf.Type, new Iri(Sd + "Service")));
        return exchange.SendAsync(triples, Prefixes);
    }

    private static IEnumerable<(string Name, string Value)> Properties(Exchange exchange, KnowledgeGraphOptions graph)
    {
        yield return ("endpoint", exchange.Address);
        yield return ("supportedLanguage", Sd + "SPARQL11Query");
        if (exchange.Options.AllowUpdates)
            yield return ("supportedLanguage", Sd + "SPARQL11Update");
        foreach (string format in ResultFormats.Concat(GraphFormats))
            yield return ("resultFormat", Formats + format);
        foreach (string format in exchange.Options.AllowUpdates ? GraphFormats : [])
            yield return ("inputFormat", Formats + format);
        if (graph.UnionDefaultGraph)
            yield return ("feature", Sd + "UnionDefaultGraph");

        string regime = graph.Reasoning switch { Reasoning.OwlRl => "OWL-RDF-Based", Reasoning.Rdfs => "RDFS", _ => "Simple" };
        yield return ("defaultEntailmentRegime", Entailment + regime);
        if (graph.Reasoning == Reasoning.OwlRl)
            yield return ("defaultSupportedEntailmentProfile", "http://www.w3.org/ns/owl-profile/RL");
        foreach (var function in graph.Functions.Keys)
            yield return ("extensionFunction", function.Value);
    }
}
