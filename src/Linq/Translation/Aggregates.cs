using System.Linq.Expressions;
using System.Numerics;
using System.Text;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;

namespace Idem.Linq.Translation;

/// <summary>The aggregates of LINQ, with C#'s types, overflow and nulls. They take multiplicities without enumerating them.</summary>
internal static class Aggregates
{
    public const string Concat = nameof(string.Concat);

    public static bool Has(string name) => IsCount(name)
        || name is nameof(Enumerable.Sum) or nameof(Enumerable.Average) or nameof(Enumerable.Min) or nameof(Enumerable.Max);

    public static bool IsCount(string name) => name is nameof(Enumerable.Count) or nameof(Enumerable.LongCount);

    /// <summary>An aggregate of all the elements of a sequence.</summary>
    public static Reduction Of(Sequence rows, string name, Type type)
    {
        var (aggregate, value) = Create(rows.Compilation, name, IsCount(name) ? null : rows.Element, type);
        var total = (name == Concat ? rows : rows.WithoutOrder()).Then(Aggregated).Select(value);

        // Min, Max and Average of nothing are an error where the type has no null.
        bool canFail = !IsCount(name) && name != nameof(Enumerable.Sum) && RowCompiler.Lifted(type) != type;
        return new Reduction(canFail ? total.Keep(new Call(Builtin.Bound, [aggregate.Target])) : total, Pick.Total, type);

        Pattern Aggregated(Pattern input) =>
            input is Probe { Keys.IsEmpty: false } matches && name != Concat
            && rows.Compilation.VariablesOf(aggregate.Argument).All(rows.Owns)
                ? ForEachKey(rows.Compilation, matches, aggregate, startsAtZero: IsCount(name) || name == nameof(Enumerable.Sum))
                : new Group(input, [], [aggregate]);
    }

    /// <summary>An aggregate of the values that are not null, or a count of all rows; and the expression for its result.</summary>
    public static (Aggregate Aggregate, Expression Value) Create(Compilation compilation, string name, Expression? argument, Type type)
    {
        var target = compilation.NewVariable(name);
        var input = argument is null ? null : compilation.Value(argument);
        if (IsCount(name))
            return (new Aggregate(target, AggregateFunction.Count, input), Expression.ConvertChecked(
                new TermValue(target, typeof(long)), type));

        var converter = ValueConverter.For(argument!.Type) ?? throw Untranslatable.Because(argument, $"{name} needs single values.");
        Func<IAccumulator> create = (name, Type.GetTypeCode(converter.Type)) switch
        {
            (Concat, _) => () => new Text(),
            (nameof(Enumerable.Min), _) => () => new Extreme(converter, sign: -1),
            (nameof(Enumerable.Max), _) => () => new Extreme(converter, sign: 1),
            (_, TypeCode.Decimal) => () => new Total<decimal, decimal>(converter, name, type),
            (_, TypeCode.Double or TypeCode.Single) => () => new Total<double, double>(converter, name, type),
            _ => () => new Total<long, double>(converter, name, type),
        };
        return (new Aggregate(target, AggregateFunction.Native, input) { Native = (name, create) }, new TermValue(target, type));
    }

    /// <summary>Aggregates the rows that match the outer query once for each key, and not once for each row that asks.</summary>
    private static Extend ForEachKey(Compilation compilation, Probe matches, Aggregate aggregate, bool startsAtZero)
    {
        var ofKey = compilation.NewVariable(aggregate.Target.Name);
        var totals = matches with { Input = new Group(matches.Input, matches.Keys, [aggregate with { Target = ofKey }]) };
        Expr total = startsAtZero ? new Call(Builtin.Coalesce, [ofKey, new Constant(Literals.Of(0))]) : ofKey;
        return new Extend(new Lateral(Compilation.Unit, totals, Optional: true), aggregate.Target, total);
    }

    private sealed class Total<TSum, TMean>(ValueConverter converter, string name, Type type) : IAccumulator
        where TSum : struct, INumber<TSum>
        where TMean : struct, INumber<TMean>
    {
        private TSum _sum;
        private long _count;

        public Term? Result =>
            name == nameof(Enumerable.Sum) ? AsResult(_sum)
            : _count == 0 ? null
            : AsResult(TMean.CreateChecked(_sum) / TMean.CreateChecked(_count));

        public void Add(Term? value, long multiplicity)
        {
            if (value is null)
                return;

            var number = converter.Read(value) switch
            {
                int small => TSum.CreateChecked(small),
                float single => TSum.CreateChecked(single),
                var same => (TSum)same!,
            };
            _sum = checked(_sum + (number * TSum.CreateChecked(multiplicity)));
            _count = checked(_count + multiplicity);
        }

        // A sum of ints that does not fit one throws here, as it does in LINQ to Objects.
        private Literal? AsResult(object number) =>
            ClrValues.ToLiteral(Convert.ChangeType(number, Nullable.GetUnderlyingType(type) ?? type, null));
    }

    private sealed class Extreme(ValueConverter converter, int sign) : IAccumulator
    {
        private object? _best;

        public Term? Result { get; private set; }

        public void Add(Term? value, long multiplicity)
        {
            if (value is null)
                return;

            object candidate = converter.Read(value)!;
            if (_best is null || sign * Compare(candidate, value) > 0)
                (_best, Result) = (candidate, value);
        }

        private int Compare(object candidate, Term term) => candidate switch
        {
            string text => string.CompareOrdinal(text, (string)_best!),
            IComparable comparable => comparable.CompareTo(_best),
            _ => TermOrder.Instance.Compare(term, Result),
        };
    }

    private sealed class Text : IAccumulator
    {
        private readonly StringBuilder _text = new();

        public Term Result => new Literal(_text.ToString());

        public void Add(Term? value, long multiplicity) => _text.Insert(_text.Length, value?.Value, checked((int)multiplicity));
    }
}
