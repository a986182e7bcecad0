using Idem.Engine.Terms;

namespace Idem.Tests.Support;

/// <summary>The prefixes of the examples, and terms written with them.</summary>
public static class ShortNames
{
    public const string Example = "http://example.org/";

    public static IReadOnlyDictionary<string, string> Prefixes { get; } = new Dictionary<string, string>
    {
        [""] = Example,
        ["rdf"] = Rdf.Namespace,
        ["rdfs"] = Rdfs.Namespace,
        ["owl"] = Owl.Namespace,
        ["xsd"] = Xsd.Namespace,
        ["onto"] = "http://www.ontotext.com/",
    };

    /// <summary>The prefixes as one line of Turtle, SPARQL or rules.</summary>
    public static string Declarations { get; } = string.Concat(Prefixes.Select(prefix => $"PREFIX {prefix.Key}: <{prefix.Value}> "));

    /// <summary>Terms with spaces between them: IRIs prefixed, integers and booleans bare, and UNDEF for what is unbound.</summary>
    public static string Of(IEnumerable<Term?> terms) => string.Join(' ', terms.Select(Of));

    public static string Of(Term? term) => term switch
    {
        null => "UNDEF",
        Literal literal when literal.Datatype == Xsd.Integer || literal.Datatype == Xsd.Boolean => literal.Value,
        Iri when Prefixes.FirstOrDefault(prefix => term.Value.StartsWith(prefix.Value, StringComparison.Ordinal))
            is ({ } name, var start) => $"{name}:{term.Value[start.Length..]}",
        _ => term.ToString(),
    };
}
