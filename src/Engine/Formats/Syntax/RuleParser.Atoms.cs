using System.Text;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Syntax;

// Atoms and their operands, and what to say about the forms of atom that only RDFox has.
internal sealed partial class RuleParser
{
    private static readonly Constant Type = new(Rdf.Type);

    // Large programs repeat a few names. Keeping each once saves memory, and most of the collector's time.
    private readonly Dictionary<string, Variable> _variables = [];
    private readonly Dictionary<string, Constant> _constants = [];

    private Atom ParseAtom(string expected)
    {
        var atom = Lexer.Kind == TokenKind.OpenBracket ? ParseTripleAtom()
            : Lexer.AtIri || Lexer.Kind == TokenKind.Variable ? ParseNamedAtom()
            : Lexer.IsKeyword("SKOLEM") ? throw Lexer.Error("SKOLEM is not supported. Use BIND(IRI(CONCAT(...)) AS ?new).")
            : throw Lexer.Unexpected(expected);

        // On a new line it is more likely to be the next atom, after a missing comma or dot.
        if ((Lexer.AtIri || Lexer.Kind == TokenKind.Variable) && !Lexer.StartsLine)
            throw Lexer.Error("Expected ',' or '.' after the atom. An atom cannot name a graph: rules read and write the default graph.");
        return atom;
    }

    /// <summary><c>[?s, :p, ?o]</c>.</summary>
    private Atom ParseTripleAtom()
    {
        Lexer.Advance();
        var subject = ParseOperand();
        Lexer.Expect(TokenKind.Comma, "','");
        var predicate = Lexer.IsA && Lexer.Accept(TokenKind.Word) ? Type : ParseOperand();
        Lexer.Expect(TokenKind.Comma, "','");
        var @object = ParseOperand();
        CloseAtom();
        return new Atom(subject, predicate, @object);
    }

    /// <summary><c>:p[?s, ?o]</c> or <c>:C[?s]</c>.</summary>
    private Atom ParseNamedAtom()
    {
        var name = ParseOperand();
        if (Lexer.Kind == TokenKind.OpenParen)
            throw Lexer.Error("Tuple tables are not supported. An atom has square brackets: :p[?s, ?o], :C[?s] or [?s, :p, ?o].");
        if (Lexer.AtIri || Lexer.IsA)
            throw Lexer.Error("Expected '['. Rules cannot be mixed with Turtle: write a fact as [:s, :p, :o] .");

        Lexer.Expect(TokenKind.OpenBracket, "'['");
        var subject = ParseOperand();
        var atom = Lexer.Accept(TokenKind.Comma) ? new Atom(subject, name, ParseOperand()) : new Atom(subject, Type, name);
        CloseAtom();
        return atom;
    }

    private void CloseAtom()
    {
        if (Lexer.Kind == TokenKind.Comma)
            throw Lexer.Error("Expected ']': an atom is one triple, written :p[?s, ?o], :C[?s] or [?s, :p, ?o].");
        Lexer.Expect(TokenKind.CloseBracket, "']'");
    }

    private Operand ParseOperand() => Lexer.Kind switch
    {
        TokenKind.Variable => ParseVariable(),
        _ when Lexer.AtIri => Share(Lexer.ReadIri()),
        _ when Lexer.AtLiteral => new Constant(Lexer.ReadLiteral()),
        TokenKind.BlankNode => throw Lexer.Error("A rule cannot hold a blank node. Use a variable, or an IRI."),
        _ => throw Lexer.Unexpected("a variable, an IRI or a literal"),
    };

    /// <summary>Reads a short variable that has been seen before, without making a string of its name.</summary>
    private Variable? AcceptKnownVariable()
    {
        Span<char> name = stackalloc char[32];
        return Encoding.UTF8.TryGetChars(Lexer.Text, name, out int length)
            && _variables.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name[..length], out var known)
            && Lexer.Accept(TokenKind.Variable)
            ? known
            : null;
    }

    private Variable Share(Variable variable) => _variables[variable.Name] = variable;

    private Constant Share(Iri iri) => _constants.TryGetValue(iri.Value, out var known) ? known : _constants[iri.Value] = new Constant(iri);
}
