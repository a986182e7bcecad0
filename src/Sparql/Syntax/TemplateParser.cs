using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>Reads the braces after CONSTRUCT, INSERT or DELETE.</summary>
/// <param name="request">The text.</param>
/// <param name="clause">The keywords before the braces, for messages.</param>
internal sealed class TemplateParser(Request request, string clause) : TriplesParser(request)
{
    private readonly ImmutableArray<QuadTemplate>.Builder _quads = ImmutableArray.CreateBuilder<QuadTemplate>();
    private readonly int _block = request.NextSerial();
    private Operand? _graph;

    public bool AllowsGraphs { get; init; } = true;

    public bool AllowsBlankNodes { get; init; } = true;

    /// <summary>Whether the quads are data: without variables, and with blank nodes that no other operation shares.</summary>
    public bool IsData { get; init; }

    /// <summary>The pattern that matches a template, for CONSTRUCT WHERE and DELETE WHERE.</summary>
    public static Pattern ToPattern(ImmutableArray<QuadTemplate> quads)
    {
        return GroupParser.JoinOf([.. quads.GroupBy(quad => quad.Graph, TriplesIn)]);

        static Pattern TriplesIn(Operand? graph, IEnumerable<QuadTemplate> quads)
        {
            var triples = GroupParser.JoinOf(
                [.. quads.Select(quad => new TriplePattern(Open(quad.Subject), quad.Predicate, Open(quad.Object)))]);
            return graph is null ? triples : new InGraph(graph, triples);
        }

        static Operand Open(Operand operand) => operand is Constant { Term: BlankNode node } ? new Variable($"_:{node.Value}") : operand;
    }

    /// <summary>Reads the quads. Those outside any GRAPH go to <paramref name="defaultGraph"/>.</summary>
    public ImmutableArray<QuadTemplate> Read(Iri? defaultGraph = null)
    {
        Lexer.Expect(TokenKind.OpenBrace, $"'{{' after {clause}");
        while (true)
        {
            _graph = defaultGraph is null ? null : new Constant(defaultGraph);
            ReadTriples();
            if (!AllowsGraphs || !Lexer.AcceptKeyword("GRAPH"))
                break;

            _graph = Lexer.Kind == TokenKind.Variable ? ReadVariable() : Request.ReadVariableOrIri();
            Lexer.Expect(TokenKind.OpenBrace, "'{' after the name of the graph");
            ReadTriples();
            Lexer.Expect(TokenKind.CloseBrace, "a triple or '}'");
            Lexer.Accept(TokenKind.Dot);
        }

        Lexer.Expect(TokenKind.CloseBrace, "a triple or '}'");
        return _quads.DrainToImmutable();
    }

    protected override void Add(Operand subject, Verb verb, Operand @object) =>
        _quads.Add(new QuadTemplate(subject, verb.Predicate!, @object, _graph));

    protected override Operand ReadVariable() => IsData && !Request.AtParameter
        ? throw Lexer.Error($"{clause} cannot hold the variable ?{Lexer.Value}. Give it as a parameter, or use a WHERE clause.")
        : Request.ReadVariable();

    protected override Operand BlankNode(string label, Place place)
    {
        if (!AllowsBlankNodes)
            throw Lexer.Error(place, $"{clause} cannot hold a blank node. Match it with a variable in a WHERE clause.");
        if (IsData)
            Request.ClaimBlankNode(label, _block, place, isData: true);
        return new Constant(new BlankNode(label));
    }
}
