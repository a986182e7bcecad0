using Idem.Engine.Formats;
using Idem.Engine.Terms;

namespace Idem.Conformance.Manifests;

/// <summary>A term of a W3C manifest, from which its properties can be followed: <c>test["mf:action"]?["qt:query"]?.Path</c>.</summary>
public sealed class ManifestNode
{
    private static readonly Dictionary<string, string> Namespaces = new()
    {
        ["rdf"] = Rdf.Namespace,
        ["rdfs"] = Rdfs.Namespace,
        ["mf"] = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#",
        ["qt"] = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#",
        ["dawgt"] = "http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#",
        ["rs"] = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#",
        ["ut"] = "http://www.w3.org/2009/sparql/tests/test-update#",
        ["sd"] = "http://www.w3.org/ns/sparql-service-description#",
        ["ht"] = "http://www.w3.org/2011/http#",
        ["cnt"] = "http://www.w3.org/2011/content#",
    };

    private readonly ILookup<Term, Quad> _statements;

    private ManifestNode(ILookup<Term, Quad> statements, Term term)
    {
        _statements = statements;
        Term = term;
    }

    public Term Term { get; }

    public string Value => Term.Value;

    /// <summary>The file that this <c>file:</c> IRI names.</summary>
    public string Path => new Uri(Value).LocalPath;

    /// <summary>The local name of the first type, such as <c>QueryEvaluationTest</c>.</summary>
    public string? Type => this["rdf:type"]?.Value.Split('#')[^1];

    /// <summary>The members of this list.</summary>
    public IEnumerable<ManifestNode> Items
    {
        get
        {
            for (var cell = this; cell?["rdf:first"] is { } item; cell = cell["rdf:rest"])
                yield return item;
        }
    }

    /// <summary>The first value of a property, given by a prefixed name or an IRI.</summary>
    public ManifestNode? this[string property] => All(property).FirstOrDefault();

    /// <summary>The resources of a file that have a type, given by a prefixed name or an IRI.</summary>
    public static IEnumerable<ManifestNode> OfType(string path, string type)
    {
        var quads = RdfDocument.ParseFile(path);
        var statements = quads.ToLookup(quad => quad.Subject);
        return quads.Where(quad => quad.Predicate == Rdf.Type && quad.Object == Expand(type))
            .Select(quad => new ManifestNode(statements, quad.Subject));
    }

    public IEnumerable<ManifestNode> All(string property) =>
        _statements[Term].Where(quad => quad.Predicate == Expand(property)).Select(quad => new ManifestNode(_statements, quad.Object));

    public override string ToString() => Term.ToString();

    private static Iri Expand(string name) =>
        new(name.Split(':', 2) is [var prefix, var local] && Namespaces.TryGetValue(prefix, out string? space) ? space + local : name);
}
