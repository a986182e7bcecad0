using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;

namespace Idem.Sparql.Syntax;

/// <summary>A variable that an expression reads outside any aggregate.</summary>
internal sealed record Mention(Variable Variable, Place Place);

/// <summary>The keys and aggregates of one query or sub-select, gathered as its clauses are read.</summary>
internal sealed class Grouping(Request request)
{
    private readonly List<Aggregate> _aggregates = [];
    private readonly Scope _keys = new();
    private List<Mention> _mentions = [];
    private bool _hasGroupBy;

    public bool IsUsed => _hasGroupBy || _aggregates.Count > 0;

    /// <summary>The keys that have names: all that is in scope after grouping.</summary>
    public Scope NamedKeys { get; } = new();

    public void Add(Aggregate aggregate) => _aggregates.Add(aggregate);

    public void Add(Mention mention) => _mentions.Add(mention);

    /// <summary>The mentions since this was last called.</summary>
    public List<Mention> TakeMentions()
    {
        var taken = _mentions;
        _mentions = [];
        return taken;
    }

    /// <summary>Reads the conditions of GROUP BY, and returns the pattern extended by those that are computed.</summary>
    public Pattern ReadKeys(Pattern pattern, Scope scope)
    {
        _hasGroupBy = true;
        do
        {
            var (value, name) = ReadKey(scope);
            var key = name ?? value as Variable ?? request.NewHiddenVariable();
            if (!ReferenceEquals(key, value))
                pattern = new Extend(pattern, key, value);
            if (name is not null || value is Variable)
                NamedKeys.Add(key);
            _keys.Add(key);
        }
        while (request.Lexer.Kind == TokenKind.Variable || request.Expressions.AtConstraint);
        return pattern;
    }

    /// <summary>Groups a pattern. Each of <paramref name="sampled"/> takes any one of its values in the group.</summary>
    public Pattern Apply(Pattern pattern, IEnumerable<Variable> sampled)
    {
        var samples = sampled.Select(variable => new Aggregate(request.NewHiddenVariable(), AggregateFunction.Sample, variable)).ToList();
        pattern = new Group(pattern, _keys.Variables, [.. _aggregates, .. samples]);
        return samples.Aggregate(pattern, (input, sample) => new Extend(input, (Variable)sample.Argument!, sample.Target));
    }

    private (Expr Value, Variable? Name) ReadKey(Scope scope)
    {
        var lexer = request.Lexer;
        if (lexer.Kind == TokenKind.Variable)
            return (request.ReadVariable(), null);
        if (!lexer.Accept(TokenKind.OpenParen))
            return (request.Expressions.ParseConstraint(), null);

        var value = request.Expressions.ParseExpression();
        Variable? name = null;
        if (lexer.AcceptKeyword("AS"))
        {
            var place = lexer.Place;
            name = request.ReadTarget();
            if (name.Equals(value))
                name = null;
            else if (!scope.Add(name))
                throw lexer.Error(place, $"AS needs a new variable, but {name} is in use already.");
        }

        lexer.Expect(TokenKind.CloseParen, "')'");
        return (value, name);
    }
}
