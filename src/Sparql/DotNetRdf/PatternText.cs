using System.Runtime.CompilerServices;
using VDS.RDF;
using VDS.RDF.Parsing.Tokens;
using VDS.RDF.Query.Paths;
using VDS.RDF.Query.Patterns;

namespace Idem.Sparql.DotNetRdf;

/// <summary>
/// Writes dotNetRDF's patterns as SPARQL that means what dotNetRDF would evaluate. Its own <c>ToString</c> does not:
/// that moves BINDs ahead of the groups before them, drops the <c>^</c> in <c>!(a|^b)</c>, and normalises IRIs.
/// </summary>
internal static class PatternText
{
    /// <summary>Adds what a tree keeps beside its patterns. Graph names stay prefixed or relative in it.</summary>
    public static SparqlOptions OptionsFor(SparqlOptions given, Uri? baseUri, INamespaceMapper prefixes, long milliseconds) => given with
    {
        BaseIri = baseUri is null ? given.BaseIri : UriText.ToIri(baseUri).Value,
        Prefixes = prefixes.Prefixes.ToDictionary(prefix => prefix, prefix => UriText.ToIri(prefixes.GetNamespaceUri(prefix)).Value),
        Timeout = milliseconds <= 0 ? given.Timeout : TimeSpan.FromMilliseconds(Math.Min(milliseconds, int.MaxValue)),
    };

    public static string Words(IEnumerable<string?> words) => string.Join(' ', words.OfType<string>());

    /// <summary>A pattern in braces, as it stands after WHERE or in a UNION.</summary>
    public static string Group(GraphPattern pattern) =>
        pattern.IsGraph || pattern.IsService ? $"{{ {Element(pattern)} }}" : Braces(pattern);

    public static string Template(GraphPattern pattern) => $"{{ {Quads(pattern)} }}";

    public static string Of(INode node) =>
        node.NodeType == NodeType.Blank ? $"_:{((IBlankNode)node).InternalID}" : NodeReader.ToConstant(node).ToString();

    public static string Of(IToken name) => name.TokenType == Token.URI ? new Iri(name.Value).ToString() : name.Value;

    public static string Of(BindingsPattern values)
    {
        var rows = values.Tuples.Select(row => $"({Words(values.Variables.Select(name => row[name] is { } node ? Of(node) : "UNDEF"))})");
        return $"VALUES ({Words(values.Variables.Select(name => $"?{name}"))}) {{ {Words(rows)} }}";
    }

    private static string Quads(GraphPattern pattern)
    {
        string quads = Words([.. pattern.TriplePatterns.Select(Of), .. pattern.ChildGraphPatterns.Select(Quads)]);
        return pattern.IsGraph ? $"GRAPH {Of(pattern.GraphSpecifier)} {{ {quads} }}" : quads;
    }

    private static string Element(GraphPattern pattern) => pattern switch
    {
        { IsExists: true } => $"FILTER EXISTS {Group(pattern)}",
        { IsNotExists: true } => $"FILTER NOT EXISTS {Group(pattern)}",
        { IsGraph: true } => $"GRAPH {Of(pattern.GraphSpecifier)} {Braces(pattern)}",
        { IsService: true } => $"SERVICE {Of(pattern.GraphSpecifier)} {Braces(pattern)}",
        { IsOptional: true } => $"OPTIONAL {Braces(pattern)}",
        { IsMinus: true } => $"MINUS {Braces(pattern)}",
        _ => Braces(pattern),
    };

    private static string Braces(GraphPattern pattern)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var children = pattern.ChildGraphPatterns;
        return Words(
        [
            "{",
            .. WithTriplesFirst(pattern.TriplePatterns).Select(Of),
            pattern.HasInlineData ? Of(pattern.InlineData) : null,
            pattern.IsUnion ? string.Join(" UNION ", children.Select(Group)) : Words(children.Select(Element)),
            .. pattern.UnplacedAssignments.Select(Of),
            pattern.Filter is { } filter ? $"FILTER ({QueryText.Of(filter.Expression)})" : null,
            "}",
        ]);
    }

    /// <summary>dotNetRDF's optimiser puts BINDs and sub-selects among the triples, parting the uses of a blank node.</summary>
    private static IEnumerable<ITriplePattern> WithTriplesFirst(List<ITriplePattern> patterns)
    {
        var matched = patterns.Where(part => part is not (IAssignmentPattern or IFilterPattern)).SelectMany(part => part.Variables);
        return matched.Intersect(patterns.OfType<IAssignmentPattern>().Select(bind => bind.VariableName)).Any()
            ? patterns
            : patterns.OrderBy(pattern => pattern switch { IAssignmentPattern => 2, ISubQueryPattern => 1, _ => 0 });
    }

    private static string Of(ITriplePattern pattern) => pattern switch
    {
        IMatchTriplePattern triple => $"{Of(triple.Subject)} {Of(triple.Predicate)} {Of(triple.Object)} .",
        IPropertyPathPattern path => $"{Of(path.Subject)} {Of(path.Path)} {Of(path.Object)} .",
        IFilterPattern filter => $"FILTER ({QueryText.Of(filter.Filter.Expression)})",
        IAssignmentPattern bind => $"BIND ({QueryText.Of(bind.AssignExpression)} AS ?{bind.VariableName})",
        ISubQueryPattern select => $"{{ {QueryText.Of(select.SubQuery)} }}",
        _ => throw NotStandard(pattern),
    };

    private static string Of(PatternItem item) => item is NodeMatchPattern constant ? Of(constant.Node) : item.ToString();

    private static string Of(ISparqlPath path)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return path switch
        {
            Property link => Of(link.Predicate),
            InversePath inverse => $"^({Of(inverse.Path)})",
            SequencePath sequence => $"({Of(sequence.LhsPath)} / {Of(sequence.RhsPath)})",
            AlternativePath choice => $"({Of(choice.LhsPath)} | {Of(choice.RhsPath)})",
            ZeroOrOne repeated => $"({Of(repeated.Path)})?",
            ZeroOrMore repeated => $"({Of(repeated.Path)})*",
            OneOrMore repeated => $"({Of(repeated.Path)})+",
            NegatedSet set =>
                $"!({string.Join('|', [.. set.Properties.Select(Of), .. set.InverseProperties.Select(link => $"^{Of(link)}")])})",
            _ => throw NotStandard(path),
        };
    }

    public static IdemException NotStandard(object part) => new($"{part} is an extension of dotNetRDF, and not SPARQL 1.1.");
}
