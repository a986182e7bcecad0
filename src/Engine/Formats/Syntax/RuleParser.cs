using System.Collections.Immutable;
using System.Globalization;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Syntax;

/// <summary>Reads the rule language. Every rule that it returns is safe, and has its local variables renamed apart.</summary>
internal sealed class RuleParser : ExpressionParser
{
    private static readonly Constant Type = new(Rdf.Type);

    private readonly KnowledgeGraphOptions _options;
    private readonly bool _builtIn;

    // Each mention of a variable in the current rule is an object of its own, so a fault can be traced to its place.
    private readonly List<Mention> _mentions = [];

    private RuleParser(Lexer lexer, KnowledgeGraphOptions options, bool builtIn)
        : base(lexer)
    {
        _options = options;
        _builtIn = builtIn;
        lexer.Prologue.Define("rdf", Rdf.Namespace);
        lexer.Prologue.Define("rdfs", Rdfs.Namespace);
        lexer.Prologue.Define("owl", Owl.Namespace);
        lexer.Prologue.Define("xsd", Xsd.Namespace);
    }

    protected override bool AllowsExplicitBase => true;

    /// <param name="text">Directives, rules and facts.</param>
    /// <param name="sourceName">What errors, and the names of rules, call the text.</param>
    /// <param name="options">The host's functions, and the limits.</param>
    /// <param name="builtIn">Whether the head <c>false</c> and functions of any name are allowed.</param>
    /// <param name="baseIri">What relative IRIs are resolved against.</param>
    public static IReadOnlyList<Rule> Parse(string text, string sourceName, KnowledgeGraphOptions options, bool builtIn = false, string? baseIri = null)
    {
        var lexer = Lexer.Over(text, sourceName, Dialect.Rules, baseIri, options.Limits.MaxTermLength);
        var parser = new RuleParser(lexer, options, builtIn);
        var rules = new List<Rule>();
        while (lexer.Kind != TokenKind.End)
        {
            if (!lexer.AcceptDirective())
                rules.Add(parser.ParseRule());
        }

        return rules;
    }

    public override Variable ParseVariable()
    {
        var place = Lexer.Place;
        var variable = base.ParseVariable();
        _mentions.Add(new Mention(variable, place));
        return variable;
    }

    protected override Expr ParseExists(Place place) =>
        throw Lexer.Error(place, "EXISTS cannot stand in an expression of a rule. Write the atoms, or NOT EXISTS ?y IN (atoms), in the body.");

    protected override Expr ParseAggregate() =>
        throw Lexer.Error($"In a rule, {Lexer.Value} stands only in AGGREGATE(atoms ON ?group BIND {Lexer.Value}(?x) AS ?result).");

    protected override void CheckCall(Expr call, Place place)
    {
        if (call is Call { Function: Builtin.Rand or Builtin.Now or Builtin.Uuid or Builtin.StrUuid or Builtin.BNode } builtin)
        {
            string name = BuiltinSyntax.NameOf(builtin.Function);
            throw Lexer.Error(place, $"{name} gives another value each time, so a rule cannot use it. " + (builtin.Function is Builtin.Rand or Builtin.Now
                ? "Assert the value as a fact, and read it with an atom."
                : "To name a new resource, use IRI(CONCAT(...))."));
        }

        if (call is NamedCall named && !_builtIn && ExprCompiler.FaultOf(named, _options) is { } fault)
            throw Lexer.Error(place, fault);
    }

    private Rule ParseRule()
    {
        _mentions.Clear();
        string name = Lexer.RuleName is { Length: > 0 } given ? given : string.Create(CultureInfo.InvariantCulture, $"{Lexer.SourceName}:{Lexer.Place.Line}");
        var heads = ParseHeads();
        bool hasBody = Lexer.Accept(TokenKind.If);
        var body = hasBody && Lexer.Kind != TokenKind.Dot ? ParsePremises() : [];
        Lexer.Expect(TokenKind.Dot, hasBody ? "',' or '.'" : "',', ':-' or '.'");

        var rule = new Rule(name, heads, body);
        if (RuleSafety.FindFault(rule) is var (variable, reason))
            throw Lexer.Error(_mentions.Find(mention => ReferenceEquals(mention.Variable, variable))!.Place, reason);
        return LocalVariables.RenameApart(rule);
    }

    private ImmutableArray<Atom> ParseHeads()
    {
        if (_builtIn && Lexer.AcceptKeyword("false"))
            return [];
        if (Lexer.Kind == TokenKind.If || Lexer.IsKeyword("false"))
            throw Lexer.Error("A rule needs a head. To report a contradiction, derive owl:Nothing[?x].");

        ImmutableArray<Atom> first = [ParseAtom("a rule, a fact or PREFIX")];
        if (Lexer.Kind != TokenKind.Comma)
            return first;

        var heads = first.ToBuilder();
        while (Lexer.Accept(TokenKind.Comma))
            heads.Add(ParseAtom("an atom"));
        return heads.ToImmutable();
    }

    private ImmutableArray<Premise> ParsePremises()
    {
        var premises = new List<Premise>();
        do
        {
            premises.Add(ParsePremise());
        }
        while (Lexer.Accept(TokenKind.Comma));
        return [.. premises];
    }

    private Premise ParsePremise()
    {
        if (Lexer.Kind == TokenKind.Word && !StackGuard.HasRoom)
            return StackGuard.OnFreshStack(ParsePremise);

        return Lexer.AcceptKeyword("FILTER") ? new Condition(ParseConstraint())
            : Lexer.AcceptKeyword("BIND") ? ParseAssignment()
            : Lexer.AcceptKeyword("NOT") ? ParseNegation()
            : Lexer.AcceptKeyword("AGGREGATE") ? ParseAggregation()
            : ParseAtom("an atom, FILTER, BIND, NOT or AGGREGATE");
    }

    private Assignment ParseAssignment()
    {
        using var nesting = Lexer.Nest();
        Lexer.Expect(TokenKind.OpenParen, "'('");
        var value = ParseExpression();
        Lexer.ExpectKeyword("AS");
        var target = ParseVariable();
        Lexer.Expect(TokenKind.CloseParen, "')'");
        return new Assignment(value, target);
    }

    private Negation ParseNegation()
    {
        ImmutableArray<Variable> locals = [];
        if (Lexer.AcceptKeyword("EXISTS") || Lexer.AcceptKeyword("EXIST"))
        {
            locals = Lexer.Kind == TokenKind.Variable ? ParseVariables() : throw Lexer.Unexpected("a variable, as in NOT EXISTS ?y IN (atoms)");
            Lexer.ExpectKeyword("IN");
        }

        if (Lexer.Kind != TokenKind.OpenParen)
            return new Negation(locals, [ParseAtom("an atom or '('")]);

        using var nesting = Lexer.Nest();
        Lexer.Advance();
        var body = ParsePremises();
        Lexer.Expect(TokenKind.CloseParen, "',' or ')'");
        return new Negation(locals, body);
    }

    private Aggregation ParseAggregation()
    {
        using var nesting = Lexer.Nest();
        Lexer.Expect(TokenKind.OpenParen, "'('");
        var body = ParsePremises();
        var keys = Lexer.AcceptKeyword("ON") ? ParseVariables() : [];
        var aggregates = ImmutableArray.CreateBuilder<Aggregate>();
        while (Lexer.AcceptKeyword("BIND"))
        {
            var aggregate = ReadAggregate(target: new Variable(""));
            Lexer.ExpectKeyword("AS");
            aggregates.Add(aggregate with { Target = ParseVariable() });
        }

        Lexer.Expect(TokenKind.CloseParen, keys.IsEmpty && aggregates.Count == 0 ? "',', ON, BIND or ')'" : "BIND or ')'");
        return new Aggregation(body, keys, aggregates.ToImmutable());
    }

    /// <summary>Variables, with or without commas between them.</summary>
    private ImmutableArray<Variable> ParseVariables()
    {
        var variables = new List<Variable>();
        while (Lexer.Kind == TokenKind.Variable || (variables.Count > 0 && Lexer.Accept(TokenKind.Comma)))
            variables.Add(ParseVariable());
        return [.. variables.Distinct()];
    }

    private Atom ParseAtom(string expected)
    {
        var atom = Lexer.Kind == TokenKind.OpenBracket ? ParseTripleAtom()
            : Lexer.AtIri || Lexer.Kind == TokenKind.Variable ? ParseNamedAtom()
            : Lexer.IsKeyword("SKOLEM") ? throw Lexer.Error("SKOLEM is not supported. To name a new resource, use BIND(IRI(CONCAT(...)) AS ?new).")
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
        _ when Lexer.AtIri => new Constant(Lexer.ReadIri()),
        _ when Lexer.AtLiteral => new Constant(Lexer.ReadLiteral()),
        TokenKind.BlankNode => throw Lexer.Error("A rule cannot hold a blank node. Use a variable, or an IRI."),
        _ => throw Lexer.Unexpected("a variable, an IRI or a literal"),
    };

    private sealed record Mention(Variable Variable, Place Place);
}
