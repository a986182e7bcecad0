using System.Collections.Immutable;
using System.Globalization;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;
using SortKey = Idem.Engine.Algebra.SortKey;

namespace Idem.Sparql.Syntax;

/// <summary>
/// Reads the clauses around a pattern, from SELECT to the closing VALUES, and applies them in the order of SPARQL 1.1, section 18.2.4.
/// The other forms of query use it without a projection.
/// </summary>
internal sealed class SelectParser(Request request, bool isSubSelect = false)
{
    private readonly Lexer _lexer = request.Lexer;
    private readonly Grouping _grouping = new(request);
    private readonly List<Column> _columns = [];
    private Scope _scope = new();
    private Place? _star;
    private bool _isSelect;
    private bool _isDistinct;

    /// <summary>What the query projects, once it has been read. Without a list, that is everything in scope.</summary>
    public ImmutableArray<Variable> Columns { get; private set; }

    private bool AtSortKey =>
        _lexer.Kind == TokenKind.Variable || _lexer.IsKeyword("ASC") || _lexer.IsKeyword("DESC") || request.Expressions.AtConstraint;

    public static Pattern ReadSubSelect(Request request, Scope scope)
    {
        var select = new SelectParser(request, isSubSelect: true);
        var outer = request.Locals;
        request.Lexer.ExpectKeyword("SELECT");
        select.ReadProjection();
        var pattern = select.ReadModifiers(select.ReadWhere());
        request.Locals = outer;
        scope.AddAll(select.Columns);
        return pattern;
    }

    /// <summary>Reads what follows SELECT.</summary>
    public void ReadProjection()
    {
        _isSelect = true;

        // REDUCED allows duplicates to be dropped, and does not ask for it.
        _isDistinct = !_lexer.AcceptKeyword("REDUCED") && _lexer.AcceptKeyword("DISTINCT");
        if (_lexer.Kind == TokenKind.Star)
        {
            _star = _lexer.Place;
            _lexer.Advance();
            return;
        }

        if (_lexer.Kind is not (TokenKind.Variable or TokenKind.OpenParen))
            throw _lexer.Unexpected("'*', a variable or (expression AS ?name)");
        if (request.Expressions.IsInExists)
            request.Locals = new LocalNames(request.Locals, request.NextSerial());
        while (_lexer.Kind is TokenKind.Variable or TokenKind.OpenParen)
            ReadColumn();
    }

    public Pattern ReadWhere()
    {
        if (!_lexer.AcceptKeyword("WHERE") && request.Expressions.AtConstraint)
            throw _lexer.Error("Expected WHERE or '{'. An expression in SELECT is written (expression AS ?name).");
        return GroupParser.Read(request, _scope);
    }

    public Pattern ReadModifiers(Pattern pattern)
    {
        if (AcceptBy("GROUP"))
            pattern = _grouping.ReadKeys(pattern, _scope);
        var having = _lexer.AcceptKeyword("HAVING") ? ReadHaving() : null;
        var inHaving = _grouping.TakeMentions();
        var order = AcceptBy("ORDER") ? ReadOrder() : [];
        var (offset, limit) = ReadSlice();
        var inValues = new Scope();
        var values = _lexer.AcceptKeyword("VALUES") ? ValuesParser.Read(request, inValues) : null;

        if (_grouping.IsUsed)
            pattern = Group(pattern, [.. inHaving, .. _grouping.TakeMentions()]);

        // By the letter HAVING cannot see the names that SELECT gives, but people write it so, and other stores allow it.
        bool havingNeedsColumns = inHaving.Exists(mention => IsComputed(mention.Variable));
        if (having is not null && !havingNeedsColumns)
            pattern = new Filter(pattern, having);
        if (values is not null)
            pattern = new Join([pattern, values]);
        _scope.AddAll(inValues.Variables);

        pattern = ComputeColumns(pattern);
        if (havingNeedsColumns)
            pattern = new Filter(pattern, having!);
        if (!order.IsEmpty)
            pattern = new OrderBy(pattern, order);
        pattern = Project(pattern);
        return offset is null && limit is null ? pattern : new Slice(pattern, offset, limit);
    }

    private void ReadColumn()
    {
        var place = _lexer.Place;
        if (request.AtParameter)
        {
            // The query around a sub-select has the parameter already.
            var name = new Variable(_lexer.Value);
            var parameter = request.ReadVariable();
            if (!isSubSelect && !IsComputed(name))
                _columns.Add(new Column(name, name, parameter, place, []));
        }
        else if (_lexer.Accept(TokenKind.OpenParen))
        {
            var value = request.Expressions.WithAggregates(_grouping, request.Expressions.ParseExpression);
            _lexer.ExpectKeyword("AS");
            AddColumn(value, _grouping.TakeMentions());
            _lexer.Expect(TokenKind.CloseParen, "')'");
        }
        else
        {
            AddColumn(null, []);
        }
    }

    private void AddColumn(Expr? value, List<Mention> mentions)
    {
        var place = _lexer.Place;
        var exported = request.Locals?.Export(_lexer.Value);
        var variable = request.ReadTarget();
        if (value is null)
            mentions.Add(new Mention(variable, place));
        _columns.Add(new Column(variable, exported ?? variable, value, place, mentions));
    }

    private bool IsComputed(Variable variable) => _columns.Exists(column => column.Value is not null && column.Variable == variable);

    private bool AcceptBy(string keyword)
    {
        if (!_lexer.AcceptKeyword(keyword))
            return false;

        _lexer.ExpectKeyword("BY");
        return true;
    }

    private Expr ReadHaving()
    {
        List<Expr> conditions = [];
        do
            conditions.Add(request.Expressions.WithAggregates(_grouping, request.Expressions.ParseConstraint));
        while (request.Expressions.AtConstraint);
        return conditions is [var only] ? only : new Call(Builtin.And, [.. conditions]);
    }

    private ImmutableArray<SortKey> ReadOrder()
    {
        var keys = ImmutableArray.CreateBuilder<SortKey>();
        do
        {
            bool descending = _lexer.AcceptKeyword("DESC");
            if ((descending || _lexer.AcceptKeyword("ASC")) && _lexer.Kind != TokenKind.OpenParen)
                throw _lexer.Unexpected("'('");
            keys.Add(new SortKey(request.Expressions.WithAggregates(_grouping, request.Expressions.ParseVariableOrConstraint), descending));
        }
        while (AtSortKey);
        return keys.DrainToImmutable();
    }

    private (Expr? Offset, Expr? Limit) ReadSlice()
    {
        var limit = ReadCount("LIMIT");
        var offset = ReadCount("OFFSET");
        return (offset, limit ?? ReadCount("LIMIT"));
    }

    private Operand? ReadCount(string keyword)
    {
        if (!_lexer.AcceptKeyword(keyword))
            return null;
        if (request.AtParameter)
            return request.ReadVariable(ParameterUse.Count);
        if (_lexer.Kind != TokenKind.Integer || !char.IsAsciiDigit((char)_lexer.Text[0]))
            throw _lexer.Unexpected($"a whole number after {keyword}");

        long count = long.TryParse(_lexer.Text, CultureInfo.InvariantCulture, out long written) ? written : long.MaxValue;
        _lexer.Advance();
        return new Constant(new Literal(count.ToString(CultureInfo.InvariantCulture), Xsd.Integer));
    }

    private Pattern Group(Pattern pattern, List<Mention> inHavingAndOrder)
    {
        if (_star is { } place)
            throw _lexer.Error(place, "SELECT * cannot be used with grouping. List the keys and the aggregates.");

        var ungrouped = _scope;
        _scope = _grouping.NamedKeys;
        var sampled = inHavingAndOrder.Select(mention => mention.Variable).Distinct()
            .Where(variable => ungrouped.Contains(variable) && !_scope.Contains(variable) && !IsComputed(variable));
        return _grouping.Apply(pattern, sampled);
    }

    private Pattern ComputeColumns(Pattern pattern)
    {
        foreach (var (variable, _, value, place, mentions) in _columns)
        {
            if (_grouping.IsUsed && mentions.Find(mention => !_scope.Contains(mention.Variable)) is var (loose, at))
                throw _lexer.Error(at, $"{loose} is neither a key nor aggregated. Add it to GROUP BY, or write SAMPLE({loose}).");
            if (!_scope.Add(variable) && value is not null)
                throw _lexer.Error(place, $"AS needs a new variable, but {variable} is in use already.");
            if (value is not null)
                pattern = new Extend(pattern, variable, value);
        }

        return pattern;
    }

    private Pattern Project(Pattern pattern)
    {
        Columns = _isSelect && _star is null ? [.. _columns.Select(column => column.Exported).Distinct()] : _scope.Variables;
        if (!_isSelect)
            return pattern;

        foreach (var column in _columns.Where(column => column.Exported != column.Variable).DistinctBy(column => column.Exported))
            pattern = new Extend(pattern, column.Exported, column.Variable);
        pattern = new Project(pattern, Columns);
        return _isDistinct ? new Distinct(pattern) : pattern;
    }

    /// <summary>One item after SELECT, with its value if it is computed, and the variables that it needs to be in scope.</summary>
    private sealed record Column(Variable Variable, Variable Exported, Expr? Value, Place Place, List<Mention> Mentions);
}
