using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Formats.Syntax;

namespace Idem.Sparql.Syntax;

/// <summary>Expressions as SPARQL has them: with parameters, EXISTS, and aggregates in the clauses that allow those.</summary>
internal sealed class SparqlExpressions(Request request) : ExpressionParser(request.Lexer)
{
    // Null wherever no aggregate may stand.
    private Grouping? _grouping;

    public bool IsInExists { get; private set; }

    public Expr ParseVariableOrConstraint() => Lexer.Kind == TokenKind.Variable ? ParseVariableOrParameter() : ParseConstraint();

    /// <summary>Reads an expression of SELECT, HAVING or ORDER BY, whose aggregates and variables go to the grouping.</summary>
    public Expr WithAggregates(Grouping grouping, Func<Expr> parse) => With(grouping, parse);

    protected override Operand ParseVariableOrParameter()
    {
        if (_grouping is null)
            return request.ReadVariable();

        var place = Lexer.Place;
        var operand = request.ReadVariable();
        if (operand is Variable variable)
            _grouping.Add(new Mention(variable, place));
        return operand;
    }

    protected override Expr ParseExists(Place place)
    {
        bool wasInExists = IsInExists;
        IsInExists = true;
        var pattern = With(null, () => GroupParser.Read(request, new Scope()));
        IsInExists = wasInExists;
        return new Exists(pattern);
    }

    protected override Expr ParseAggregate()
    {
        var grouping = _grouping ?? throw Lexer.Error("An aggregate can stand only in SELECT, HAVING or ORDER BY, and not in another.");
        var aggregate = With(null, () => ReadAggregate(request.NewHiddenVariable()));
        grouping.Add(aggregate);
        return aggregate.Target;
    }

    private T With<T>(Grouping? grouping, Func<T> parse)
    {
        var outer = _grouping;
        _grouping = grouping;
        var result = parse();
        _grouping = outer;
        return result;
    }
}
