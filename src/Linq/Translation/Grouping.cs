using System.Collections;
using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary>
/// One <c>GroupBy</c>. Aggregates of a group that later clauses ask for are added to its operator, and so computed in the same pass;
/// any other use of a group looks its elements up by the key.
/// </summary>
internal sealed class Grouping
{
    private readonly Sequence _input;
    private readonly int _end;
    private readonly List<Aggregate> _aggregates = [];
    private Variable? _rowCount;

    private Grouping(Sequence input)
    {
        _input = input;
        _end = input.Compilation.VariableCount;
    }

    /// <summary>An element of a group, in terms of the rows before they are grouped.</summary>
    public Expression Element => _input.Element;

    /// <param name="open">Gives the source's rows, with the key and the group's element for each. It is called once for each use.</param>
    /// <param name="groupType">The type of a group.</param>
    public static Sequence GroupBy(Func<(Sequence Rows, Expression Key)> open, Type groupType)
    {
        var (rows, key) = open();
        var compilation = rows.Compilation;
        var (keyed, variables) = rows.Bind(KeysOf(key), "key");
        var grouping = new Grouping(keyed);
        int at = 0;
        var shownKey = Composites.MapParts(key, part => grouping.Show(compilation.AsEntity(part), variables[at++]));
        var group = new GroupValue(groupType, shownKey, _ => Elements(variables), grouping);
        return keyed.Then(Grouped) with { Element = group, UniqueBy = null };

        Pattern Grouped(Pattern input) =>
            new Group(input, variables, [.. grouping._aggregates]) is var general && Tally.Of(general, key, compilation) is { } tally
                ? tally
                : general;

        Sequence Elements(ImmutableArray<Variable> keys)
        {
            var (again, sameKey) = open();
            return again.WithKeys(KeysOf(sameKey), [.. keys]);
        }

        // Without a key, the algebra makes a group even of no rows.
        ImmutableArray<Expr> KeysOf(Expression value) => compilation.Keys(value) is [_, ..] keys ? keys : [new Constant(Literals.True)];
    }

    /// <summary>Adds an aggregate, unless it reads something that the rows do not have before they are grouped.</summary>
    public Expression? TryAggregate(string name, Expression? argument, Type type)
    {
        var compilation = _input.Compilation;
        if (argument is null && _rowCount is not null)
            return Expression.ConvertChecked(new TermValue(_rowCount, typeof(long)), type);

        var (aggregate, value) = Aggregates.Create(compilation, name, argument, type);
        if (compilation.VariablesOf(aggregate.Argument).Any(variable => !_input.Owns(variable) || compilation.NumberOf(variable) >= _end))
            return null;

        _rowCount ??= argument is null ? aggregate.Target : null;
        _aggregates.Add(aggregate);
        return value;
    }

    /// <summary>A part of the key as the group shows it: the value of the first row, where equal values can differ.</summary>
    private Expression Show(Expression part, Variable key)
    {
        var value = Lowering.Unboxed(part);
        if (value is EntityValue entity)
            return entity.At(key, entity.IsOptional);
        if (value is NameValue { IsId: true } id && _input.Compilation.View != GraphView.All)
            return new NameValue(id.Owner.At(Sample(id.Owner.Term), id.Owner.IsOptional), id.Member);
        if (ValueConverter.For(value.Type) is not { } converter)
            return part;

        var shown = new TermValue(converter.HasCoarseEquality ? Sample(_input.Compilation.Value(value)) : key, value.Type);
        return part.Type == value.Type ? shown : Expression.Convert(shown, part.Type);
    }

    private Variable Sample(Expr value)
    {
        _aggregates.Add(new Aggregate(_input.Compilation.NewVariable("first"), AggregateFunction.Sample, value));
        return _aggregates[^1].Target;
    }
}

/// <summary>A group: its key, and its elements as a sequence.</summary>
internal sealed class GroupValue(Type type, Expression key, Func<string, Sequence> open, Grouping? grouping)
    : SequenceValue(type, open, () => $"group of {Untranslatable.Describe(key, 100)}")
{
    public Expression Key => key;

    /// <summary>Null once the group has left the rows of its operator.</summary>
    public Grouping? Grouping => grouping;

    public override SequenceValue As(Type cast) => new GroupValue(cast, key, Open, grouping);

    public override Expression Read(RowCompiler row)
    {
        if (Type is not { Name: "IGrouping`2", GenericTypeArguments: [_, var item] })
            return base.Read(row);

        var list = typeof(List<>).MakeGenericType(item);
        var loaded = typeof(LoadedGroup<,>).MakeGenericType(Type.GenericTypeArguments);
        return Convert(New(loaded.GetConstructors()[0], row.Visit(key), ReadAs(row, CollectionType.For(list)!, list)), Type);
    }

    private sealed class LoadedGroup<TKey, TElement>(TKey key, List<TElement> elements) : IGrouping<TKey, TElement>
    {
        public TKey Key => key;

        public IEnumerator<TElement> GetEnumerator() => elements.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
