using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Sparql.Syntax;

/// <summary>The triple syntax that patterns and templates share: property lists, object lists, blank nodes and collections.</summary>
internal abstract class TriplesParser(Request request)
{
    private static readonly Verb First = new(new Constant(Rdf.First));
    private static readonly Verb Rest = new(new Constant(Rdf.Rest));
    private static readonly Constant Nil = new(Rdf.Nil);

    protected Request Request => request;

    protected Lexer Lexer { get; } = request.Lexer;

    protected bool AtTriples =>
        Lexer.Kind is TokenKind.Variable or TokenKind.BlankNode or TokenKind.OpenBracket or TokenKind.OpenParen
        || Lexer.AtIri
        || Lexer.AtLiteral;

    protected virtual bool AllowsPaths => false;

    private bool AtVerb => Lexer.Kind == TokenKind.Variable || (AllowsPaths ? PathParser.AtPath(Lexer) : Lexer.AtIri || Lexer.IsA);

    /// <summary>Reads subjects with their properties for as long as a dot follows.</summary>
    protected void ReadTriples()
    {
        while (AtTriples)
        {
            var subject = ReadNode(out bool hasTriples);
            if (!hasTriples || AtVerb)
                ReadProperties(subject);
            if (!Lexer.Accept(TokenKind.Dot))
            {
                if (AtTriples)
                    throw Lexer.Unexpected("'.', ';' or ',' after the triple");
                return;
            }
        }
    }

    protected abstract void Add(Operand subject, Verb verb, Operand @object);

    protected abstract Operand ReadVariable();

    /// <summary>What stands for a blank node. The labels of unlabelled ones start with a dash, as no written label does.</summary>
    protected abstract Operand BlankNode(string label, Place place);

    private Operand NewBlankNode(Place place) => BlankNode($"-{request.NextSerial()}", place);

    private void ReadProperties(Operand subject)
    {
        bool continues;
        do
        {
            var verb = ReadVerb();
            do
                Add(subject, verb, ReadNode(out _));
            while (Lexer.Accept(TokenKind.Comma));

            continues = false;
            while (Lexer.Accept(TokenKind.Semicolon))
                continues = true;
        }
        while (continues && AtVerb);
    }

    private Verb ReadVerb()
    {
        if (Lexer.Kind == TokenKind.Variable)
            return new Verb(ReadVariable());

        var path = AllowsPaths ? PathParser.ReadPath(Lexer) : new LinkPath(PathParser.ReadProperty(Lexer));
        return path is LinkPath link ? new Verb(new Constant(link.Predicate)) : new Verb(null, path);
    }

    private Operand ReadNode(out bool hasTriples)
    {
        hasTriples = false;
        switch (Lexer.Kind)
        {
            case TokenKind.Variable:
                return ReadVariable();
            case TokenKind.BlankNode:
                var node = BlankNode(Lexer.Value, Lexer.Place);
                Lexer.Advance();
                return node;
            case TokenKind.OpenBracket:
                return ReadBracketed(out hasTriples);
            case TokenKind.OpenParen:
                return ReadCollection(out hasTriples);
            default:
                return new Constant(
                    Lexer.AtIri ? Lexer.ReadIri() : Lexer.AtLiteral ? Lexer.ReadLiteral() : throw Lexer.Unexpected("a variable or a term"));
        }
    }

    private Operand ReadBracketed(out bool hasTriples)
    {
        using var nesting = Lexer.Nest();
        var node = NewBlankNode(Lexer.Place);
        Lexer.Advance();
        hasTriples = Lexer.Kind != TokenKind.CloseBracket;
        if (hasTriples)
            ReadProperties(node);
        Lexer.Expect(TokenKind.CloseBracket, "']'");
        return node;
    }

    private Operand ReadCollection(out bool hasTriples)
    {
        using var nesting = Lexer.Nest();
        var place = Lexer.Place;
        Lexer.Advance();
        hasTriples = !Lexer.Accept(TokenKind.CloseParen);
        var head = hasTriples ? NewBlankNode(place) : Nil;
        for (var cell = head; !ReferenceEquals(cell, Nil);)
        {
            Add(cell, First, ReadNode(out _));
            var next = Lexer.Accept(TokenKind.CloseParen) ? Nil : NewBlankNode(place);
            Add(cell, Rest, next);
            cell = next;
        }

        return head;
    }

    /// <summary>A predicate or, where that is null, a path.</summary>
    protected readonly record struct Verb(Operand? Predicate, PropertyPath? Path = null);
}
