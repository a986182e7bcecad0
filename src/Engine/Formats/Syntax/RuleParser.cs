using System.Collections.Immutable;
using System.Globalization;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Syntax;

/// <summary>Reads the rule language. Every rule that it returns is safe, and has its local variables renamed apart.</summary>
internal sealed partial class RuleParser : ExpressionParser
{
    private readonly KnowledgeGraphOptions _options;
    private readonly bool _builtIn;

    // Null at first. An unsafe rule is read again with each mention of a variable as an object of its own, to find the faulty one's place.
    private readonly List<Mention>? _mentions;

    private RuleParser(Lexer lexer, KnowledgeGraphOptions options, bool builtIn, bool tracksMentions)
        : base(lexer)
    {
        _options = options;
        _builtIn = builtIn;
        _mentions = tracksMentions ? [] : null;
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
    public static IReadOnlyList<Rule> Parse(
        string text, string sourceName, KnowledgeGraphOptions options, bool builtIn = false, string? baseIri = null)
    {
        return Read(tracksMentions: false) ?? Read(tracksMentions: true)!;

        List<Rule>? Read(bool tracksMentions)
        {
            var lexer = Lexer.Over(text, sourceName, Dialect.Rules, baseIri, options.Limits.MaxTermLength);
            return new RuleParser(lexer, options, builtIn, tracksMentions).ParseRules();
        }
    }

    public override Variable ParseVariable()
    {
        if (_mentions is null)
            return AcceptKnownVariable() ?? Share(base.ParseVariable());

        _mentions.Add(new Mention(Lexer.Place, base.ParseVariable()));
        return _mentions[^1].Variable;
    }

    protected override Expr ParseExists(Place place) =>
        throw Lexer.Error(place, "EXISTS cannot stand in an expression of a rule. Write atoms, or NOT EXISTS ?y IN (atoms), in the body.");

    protected override Expr ParseAggregate() =>
        throw Lexer.Error($"In a rule, {Lexer.Value} stands only in AGGREGATE(atoms ON ?group BIND {Lexer.Value}(?x) AS ?result).");

    protected override void CheckCall(Expr call, Place place)
    {
        if (call is Call { Function: Builtin.Rand or Builtin.Now or Builtin.Uuid or Builtin.StrUuid or Builtin.BNode } builtin)
        {
            string name = BuiltinSyntax.NameOf(builtin.Function);
            string advice = builtin.Function is Builtin.Rand or Builtin.Now
                ? "Assert the value as a fact, and read it with an atom."
                : "To name a new resource, use IRI(CONCAT(...)).";
            throw Lexer.Error(place, $"{name} gives another value each time, so a rule cannot use it. {advice}");
        }

        if (call is NamedCall named && !_builtIn && ExprCompiler.FaultOf(named, _options) is { } fault)
            throw Lexer.Error(place, fault);
    }

    /// <summary>Null if a rule is unsafe and mentions are not tracked.</summary>
    private List<Rule>? ParseRules()
    {
        const int FewVariables = 64;
        var (rules, bound) = (new List<Rule>(), new HashSet<string>());
        while (Lexer.Kind != TokenKind.End)
        {
            if (Lexer.AcceptDirective())
                continue;

            var rule = ParseRule();
            if (RuleSafety.FindFault(rule, bound) is var (variable, reason))
                return _mentions is null ? null : throw Lexer.Error(PlaceOf(variable), reason);
            rules.Add(LocalVariables.RenameApart(rule));

            // Clearing a set costs as much as it once held.
            bound = bound.Count > FewVariables ? [] : bound;
            bound.Clear();
        }

        return rules;
    }

    private Place PlaceOf(Variable variable) => _mentions!.Find(mention => ReferenceEquals(mention.Variable, variable))!.Place;

    private Rule ParseRule()
    {
        _mentions?.Clear();
        var (line, column) = Lexer.Place;
        string name = Lexer.RuleName is { Length: > 0 } given
            ? given
            : Lexer.SourceName + ":" + line.ToString(CultureInfo.InvariantCulture);
        var heads = ParseHeads();
        bool hasBody = Lexer.Accept(TokenKind.If);
        var body = hasBody && Lexer.Kind != TokenKind.Dot ? ParsePremises() : [];
        Lexer.Expect(TokenKind.Dot, hasBody ? "',' or '.'" : "',', ':-' or '.'");
        return new Rule(name, heads, body) { Start = (Lexer.SourceName, line, column) };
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

        return Lexer.AcceptKeyword("FILTER") ? ParseCondition()
            : Lexer.AcceptKeyword("BIND") ? ParseAssignment()
            : Lexer.AcceptKeyword("NOT") ? ParseNegation()
            : Lexer.AcceptKeyword("AGGREGATE") ? ParseAggregation()
            : ParseAtom("an atom, FILTER, BIND, NOT or AGGREGATE");
    }

    private Condition ParseCondition()
    {
        if (Lexer.Kind == TokenKind.OpenParen)
            return new Condition(ParseBracketed());

        // The rule's text puts a bare call in brackets, and must still be within the limit.
        using var nesting = Lexer.Nest();
        return new Condition(ParseConstraint());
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
            if (Lexer.Kind != TokenKind.Variable)
                throw Lexer.Unexpected("a variable, as in NOT EXISTS ?y IN (atoms)");
            locals = ParseVariables();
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

    private sealed record Mention(Place Place, Variable Variable);
}
