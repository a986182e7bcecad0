using System.Diagnostics.CodeAnalysis;
using VDS.RDF;

namespace Idem.Sparql.DotNetRdf;

/// <summary>
/// Turns dotNetRDF's nodes into terms, for one write. Every graph of dotNetRDF counts its blank nodes from the same start,
/// so a label stands for a new node unless <paramref name="isKnown"/> says that it came from the store.
/// </summary>
internal sealed class NodeReader(Func<BlankNode, bool> isKnown)
{
    private readonly Dictionary<string, BlankNode> _blankNodes = [];

    /// <summary>The term of an IRI or a literal.</summary>
    public static Term ToConstant(INode node) => (node.NodeType, node) switch
    {
        (NodeType.Uri, IUriNode iri) => UriText.ToIri(iri.Uri),
        (NodeType.Literal, ILiteralNode { Language.Length: > 0 } literal) => new Literal(literal.Value, literal.Language),
        (NodeType.Literal, ILiteralNode { DataType: { } datatype } literal) => new Literal(literal.Value, UriText.ToIri(datatype)),
        (NodeType.Literal, ILiteralNode literal) => new Literal(literal.Value),
        _ => throw new ArgumentException($"{node} is a {node.NodeType} node, which RDF 1.1 does not have here."),
    };

    public IEnumerable<Quad> ToQuads(IEnumerable<VDS.RDF.Triple>? triples, Term? graph) =>
        (triples ?? []).Select(triple => new Quad(ToTerm(triple.Subject), ToTerm(triple.Predicate), ToTerm(triple.Object), graph));

    [return: NotNullIfNotNull(nameof(node))]
    public Term? ToTerm(INode? node)
    {
        if (node is null)
            return null;
        if (node.NodeType != NodeType.Blank)
            return ToConstant(node);

        string label = ((IBlankNode)node).InternalID;
        if (!_blankNodes.TryGetValue(label, out var term))
            _blankNodes[label] = term = new BlankNode(label) is var same && isKnown(same) ? same : new BlankNode();
        return term;
    }
}
