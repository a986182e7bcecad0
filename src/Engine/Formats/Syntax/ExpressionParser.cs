using System.Collections.Immutable;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Syntax;

/// <summary>
/// The expressions of SPARQL 1.1, which rules share. Each language says what it does with EXISTS and aggregates, and which calls it takes.
/// Chains of operators are read in loops; only brackets recurse.
/// </summary>
internal abstract class ExpressionParser(Lexer lexer)
{
    /// <summary>Whether a bracketed expression or a call may start here.</summary>
    public bool AtConstraint =>
        Lexer.Kind == TokenKind.OpenParen || Lexer.AtIri || (Lexer.Kind == TokenKind.Word && IsCallKeyword(Lexer.Value));

    protected Lexer Lexer { get; } = lexer;

    /// <summary>Whether IRI may be written with its base as a second argument, as it is printed.</summary>
    protected virtual bool AllowsExplicitBase => false;

    public Expr ParseExpression() => ParseChain(Precedence.Or);

    /// <summary>An expression in round brackets.</summary>
    public Expr ParseBracketed()
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(ParseBracketed);

        using var nesting = Lexer.Nest();
        Lexer.Expect(TokenKind.OpenParen, "'('");
        var inner = ParseExpression();
        Lexer.Expect(TokenKind.CloseParen, "an operator or ')'");
        return inner;
    }

    /// <summary>What follows FILTER or HAVING: a bracketed expression, or a call.</summary>
    public Expr ParseConstraint()
    {
        if (!AtConstraint)
            throw Lexer.Unexpected("'(' or a call of a function");

        bool isIri = Lexer.AtIri;
        var constraint = ParsePrimary();
        return isIri && constraint is Constant ? throw Lexer.Unexpected("'('") : constraint;
    }

    public virtual Variable ParseVariable()
    {
        var variable = new Variable(Lexer.Kind == TokenKind.Variable ? Lexer.Value : throw Lexer.Unexpected("a variable"));
        Lexer.Advance();
        return variable;
    }

    /// <summary>Reads a variable that stands in an expression, where a query may put a <see cref="Parameter"/> in its place.</summary>
    protected virtual Operand ParseVariableOrParameter() => ParseVariable();

    /// <summary>
    /// Called after <c>EXISTS</c> or <c>NOT EXISTS</c>, which start at <paramref name="place"/>. The caller adds the negation.
    /// </summary>
    protected abstract Expr ParseExists(Place place);

    /// <summary>Called on the name of an aggregate. <see cref="ReadAggregate"/> reads the call.</summary>
    protected abstract Expr ParseAggregate();

    /// <summary>Sees each call of a function once it is read, to refuse it.</summary>
    protected virtual void CheckCall(Expr call, Place place)
    {
    }

    /// <summary>Reads the call of an aggregate, from its name to its closing bracket.</summary>
    protected Aggregate ReadAggregate(Variable target)
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(ReadAggregate, target);

        var function = (Lexer.Kind == TokenKind.Word ? BuiltinSyntax.AggregateNamed(Lexer.Value) : null)
            ?? throw Lexer.Unexpected("COUNT, SUM, AVG, MIN, MAX, SAMPLE or GROUP_CONCAT");
        Lexer.Advance();
        using var nesting = Lexer.Nest();
        Lexer.Expect(TokenKind.OpenParen, "'('");
        bool distinct = Lexer.AcceptKeyword("DISTINCT");
        var argument = function == AggregateFunction.Count && Lexer.Accept(TokenKind.Star) ? null : ParseExpression();
        string separator = " ";
        if (function == AggregateFunction.GroupConcat && Lexer.Accept(TokenKind.Semicolon))
        {
            Lexer.ExpectKeyword("SEPARATOR");
            Lexer.Expect(TokenKind.Equal, "'='");
            separator = Lexer.Value;
            Lexer.Expect(TokenKind.String, "a string");
        }

        Lexer.Expect(TokenKind.CloseParen, "')'");
        return new Aggregate(target, function, argument, distinct, separator);
    }

    private static bool IsCallKeyword(string word) =>
        BuiltinSyntax.FunctionNamed(word) is not null || BuiltinSyntax.AggregateNamed(word) is not null
            || word.ToUpperInvariant() is "EXISTS" or "NOT";

    /// <summary>Operands joined by the operators of one precedence. A run of one operator becomes one call.</summary>
    private Expr ParseChain(Precedence precedence)
    {
        if (precedence == Precedence.Unary)
            return ParseUnary();

        var left = ParseChain(precedence + 1);
        if (precedence == Precedence.Comparison)
            return ParseComparison(left);

        while (OperatorOf(precedence) is { } builtin)
        {
            var operands = ImmutableArray.CreateBuilder<Expr>();

            // (a + b) + c is a + b + c, which is also how it is printed.
            operands.AddRange(left is Call call && call.Function == builtin ? call.Arguments : [left]);
            while (OperatorOf(precedence) == builtin)
            {
                Lexer.Advance();
                operands.Add(ParseChain(precedence + 1));
            }

            left = new Call(builtin, operands.ToImmutable());
        }

        return left;
    }

    private Expr ParseComparison(Expr left)
    {
        if (OperatorOf(Precedence.Comparison) is { } comparison)
        {
            Lexer.Advance();
            return new Call(comparison, [left, ParseChain(Precedence.Sum)]);
        }

        if (!Lexer.IsKeyword("IN") && !Lexer.IsKeyword("NOT"))
            return left;

        var test = Lexer.AcceptKeyword("NOT") ? Builtin.NotIn : Builtin.In;
        Lexer.ExpectKeyword("IN");
        return new Call(test, [left, .. ParseArguments()]);
    }

    private Builtin? OperatorOf(Precedence precedence)
    {
        Lexer.SplitSign();
        return (precedence, Lexer.Kind) switch
        {
            (Precedence.Or, TokenKind.Or) => Builtin.Or,
            (Precedence.And, TokenKind.And) => Builtin.And,
            (Precedence.Comparison, TokenKind.Equal) => Builtin.Equal,
            (Precedence.Comparison, TokenKind.NotEqual) => Builtin.NotEqual,
            (Precedence.Comparison, TokenKind.Less) => Builtin.Less,
            (Precedence.Comparison, TokenKind.LessOrEqual) => Builtin.LessOrEqual,
            (Precedence.Comparison, TokenKind.Greater) => Builtin.Greater,
            (Precedence.Comparison, TokenKind.GreaterOrEqual) => Builtin.GreaterOrEqual,
            (Precedence.Sum, TokenKind.Plus) => Builtin.Add,
            (Precedence.Sum, TokenKind.Minus) => Builtin.Subtract,
            (Precedence.Product, TokenKind.Star) => Builtin.Multiply,
            (Precedence.Product, TokenKind.Slash) => Builtin.Divide,
            _ => null,
        };
    }

    private Expr ParseUnary() =>
        Lexer.Accept(TokenKind.Bang) ? new Call(Builtin.Not, [ParsePrimary()])
        : Lexer.Accept(TokenKind.Plus) ? new Call(Builtin.Plus, [ParsePrimary()])
        : Lexer.Accept(TokenKind.Minus) ? new Call(Builtin.Negate, [ParsePrimary()])
        : ParsePrimary();

    private Expr ParsePrimary() => Lexer.Kind switch
    {
        TokenKind.Variable => ParseVariableOrParameter(),
        TokenKind.OpenParen => ParseBracketed(),
        _ when Lexer.AtLiteral => new Constant(Lexer.ReadLiteral()),
        _ when Lexer.AtIri => ParseIriOrCall(),
        TokenKind.Word => ParseKeywordCall(),
        _ => throw Lexer.Unexpected("an expression"),
    };

    private Expr ParseIriOrCall()
    {
        var place = Lexer.Place;
        var iri = Lexer.ReadIri();
        if (Lexer.Kind != TokenKind.OpenParen)
            return new Constant(iri);

        var call = new NamedCall(iri, ParseArguments());
        CheckCall(call, place);
        return call;
    }

    private Expr ParseKeywordCall()
    {
        var (place, word) = (Lexer.Place, Lexer.Value);
        if (BuiltinSyntax.FunctionNamed(word) is { } function)
            return ParseBuiltinCall(function, place);
        if (BuiltinSyntax.AggregateNamed(word) is not null)
            return ParseAggregate();
        if (Lexer.AcceptKeyword("EXISTS"))
            return ParseExists(place);
        if (Lexer.AcceptKeyword("NOT"))
        {
            Lexer.ExpectKeyword("EXISTS");
            return new Call(Builtin.Not, [ParseExists(place)]);
        }

        var notAnExpression = Lexer.Unexpected("an expression");
        Lexer.Advance();
        throw Lexer.Kind == TokenKind.OpenParen ? Lexer.Error(place, $"There is no function {Characters.Excerpt(word)}.") : notAnExpression;
    }

    private Call ParseBuiltinCall(Builtin function, Place place)
    {
        Lexer.Advance();
        var arguments = ParseArguments();
        bool hasBase = function == Builtin.Iri && AllowsExplicitBase && arguments is [_, Constant { Term: Iri }];
        var arity = hasBase ? (2, 2) : BuiltinSyntax.ArityOf(function);
        if (BuiltinSyntax.ArityFault(BuiltinSyntax.NameOf(function), arity, arguments.Length) is { } fault)
            throw Lexer.Error(place, fault);
        if (function == Builtin.Bound && arguments[0] is not (Variable or Parameter))
            throw Lexer.Error(place, "BOUND takes a variable.");
        if (function == Builtin.Iri && !hasBase && Lexer.Prologue.Base is { } baseIri)
            arguments = arguments.Add(new Constant(new Iri(baseIri)));

        var call = new Call(function, arguments);
        CheckCall(call, place);
        return call;
    }

    private ImmutableArray<Expr> ParseArguments()
    {
        if (!StackGuard.HasRoom)
            return StackGuard.OnFreshStack(ParseArguments);

        using var nesting = Lexer.Nest();
        Lexer.Expect(TokenKind.OpenParen, "'('");
        if (Lexer.Accept(TokenKind.CloseParen))
            return [];

        var arguments = ImmutableArray.CreateBuilder<Expr>();
        do
        {
            arguments.Add(ParseExpression());
        }
        while (Lexer.Accept(TokenKind.Comma));
        Lexer.Expect(TokenKind.CloseParen, "an operator, ',' or ')'");
        return arguments.ToImmutable();
    }
}
