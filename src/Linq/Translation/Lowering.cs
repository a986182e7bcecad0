using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>
/// Turns translated C# into expressions of the algebra. Scalars become compiled functions, so their meaning is exactly C#'s.
/// </summary>
internal static class Lowering
{
    private static readonly Comparer<Term?> Ordinal =
        Comparer<Term?>.Create((left, right) => string.CompareOrdinal(left?.Value, right?.Value));

    /// <summary>An expression that is true or false, and never unbound.</summary>
    public static Expr Condition(this Compilation compilation, Expression condition) => condition switch
    {
        AnyValue any => any.Exists,
        UnaryExpression { NodeType: ExpressionType.Not, Operand: AnyValue any } => new Call(Builtin.Not, [any.Exists]),

        // A function gets all its arguments first, so sub-queries are left to the engine's operators, which stop early.
        _ when Chains.IsLogical(condition) && Composites.InputsOf(condition).Exists(input => input is Exists or Scalar) => new Call(
            condition.NodeType == ExpressionType.AndAlso ? Builtin.And : Builtin.Or,
            [.. Chains.OperandsOf(condition, condition.NodeType).Select(compilation.Condition)]),
        _ => compilation.Function<bool>(condition, (run, holds) => run.Truth(holds)),
    };

    /// <summary>The term for an entity or a single value; unbound for null.</summary>
    public static Expr Value(this Compilation compilation, Expression value) => compilation.Lower(value, asKey: false);

    /// <summary>A term that is the same for all equal values.</summary>
    public static Expr Key(this Compilation compilation, Expression value) => compilation.Lower(value, asKey: true);

    /// <summary>The keys by which values of this expression are equal or not.</summary>
    public static ImmutableArray<Expr> Keys(this Compilation compilation, Expression value) => Composites.HasValueEquality(value)
        ? [.. Composites.PartsOf(value).Select(compilation.Key)]
        : throw Untranslatable.Because(
            value, "Only entities, single values, and anonymous types, records and tuples of those can be compared.",
            "Compare its parts instead.");

    public static IEnumerable<SortKey> SortKeys(this Compilation compilation, Expression key, bool descending) =>
        Composites.PartsOf(Unboxed(key))
            .Select(part => new SortKey(compilation.Key(part), descending, part.Type == typeof(string) ? Ordinal : null));

    /// <summary>Makes a choice between entities an entity itself, so that its members can be read.</summary>
    public static Expression AsEntity(this Compilation compilation, Expression value)
    {
        if (value is not ConditionalExpression choice || !Composites.IsEntityChoice(choice))
            return value;

        var (first, second) = (compilation.AsEntity(choice.IfTrue) as EntityValue, compilation.AsEntity(choice.IfFalse) as EntityValue);
        var term = new Call(
            Builtin.If, [compilation.Condition(choice.Test), first?.Term ?? Compilation.Unbound, second?.Term ?? Compilation.Unbound]);
        return compilation.Common(first ?? second!, second ?? first!, choice.Type).At(term, isOptional: true);
    }

    /// <summary>An entity that can stand for either of two.</summary>
    public static EntityValue Common(this Compilation compilation, EntityValue first, EntityValue second, Type type) =>
        first.Declared == second.Declared
            ? first.As(type)
            : new EntityValue(first.Term, compilation.Model[type], first.ToString()) { Includes = first.Includes };

    /// <summary>
    /// A function of the engine. Where C# would throw on a row's values, as on a division by zero, its value is null or false.
    /// </summary>
    public static IdCall Function<T>(this Compilation compilation, Expression body, Func<QueryRun, T, int> encode)
    {
        var (evaluate, inputs) = compilation.Guarded<T>(body);
        return new IdCall(Untranslatable.Describe(body, 120), (context, ids) =>
        {
            var run = QueryRun.Of(context);
            return encode(run, evaluate(run, run.Hold(ids)));
        }, inputs);
    }

    public static (Func<QueryRun, int[], T> Evaluate, ImmutableArray<Expr> Inputs) Guarded<T>(this Compilation compilation, Expression body)
    {
        var (compiled, inputs) = new RowCompiler(compilation, onClient: false).Compile<T>(body);
        return (Evaluate, inputs);

        // The planner may run a condition on rows that an earlier one would have kept from it, so a failure must not end the query.
        T Evaluate(QueryRun run, int[] ids)
        {
            try
            {
                return compiled(run, ids);
            }
            catch (Exception failure) when (IsAboutTheValues(failure))
            {
                return default!;
            }
        }
    }

    public static Expression Unboxed(Expression value) =>
        value is UnaryExpression { NodeType: ExpressionType.Convert, Method: null } cast && cast.Type.IsAssignableFrom(cast.Operand.Type)
        && !Composites.IsNull(cast)
            ? Unboxed(cast.Operand)
            : value;

    private static bool IsAboutTheValues(Exception failure) =>
        failure is (ArgumentException and not RegexParseException) or ArithmeticException or FormatException
            or IndexOutOfRangeException or KeyNotFoundException or InvalidOperationException or InvalidCastException;

    private static Expr Lower(this Compilation compilation, Expression value, bool asKey)
    {
        value = compilation.AsEntity(Unboxed(value));
        if (value is EntityValue entity)
            return entity.Term;
        if (Composites.IsNull(value))
            return Compilation.Unbound;

        var converter = ValueConverter.For(value.Type) ?? throw Untranslatable.Because(
            value, $"The engine holds entities and single values, and a {value.Type.Name} is neither.");
        bool isKeyEnough = asKey || !converter.HasCoarseEquality;
        return value switch
        {
            TermValue { Source: null } held when !(asKey && converter.HasCoarseEquality) => held.Term,
            TermValue held when isKeyEnough => KeyOfTerm(held.Term, held.Converter),
            PropertyValue member when isKeyEnough => KeyOfProperty(member.Owner.Term, member.Map),
            AnyValue any => any.Exists,
            _ => compilation.Function<object?>(value, (run, result) => run.Encode(result, converter, asKey)),
        };
    }

    private static IdCall KeyOfTerm(Expr term, ValueConverter converter) =>
        new(converter.Type.Name, (context, ids) => QueryRun.Of(context).KeyOf(ids[0], converter), [term]);

    private static IdCall KeyOfProperty(Expr owner, PropertyMap property) => new(property.Name, (context, ids) =>
    {
        var run = QueryRun.Of(context);
        return run.Graph[property].Choose(ids[0]) is not 0 and var term
            ? run.KeyOf(term, property.Converter!)
            : run.Encode(ids[0] == 0 ? null : property.Default, property.Converter!, asKey: true);
    }, [owner]);
}
