using System.Collections.Immutable;
using System.Linq.Expressions;
using System.Text.RegularExpressions;
using Idem.Engine.Expressions;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>Compiles one translated expression into a function of a row's ids, and finds out which terms that row must hold.</summary>
/// <param name="compilation">The query.</param>
/// <param name="onClient">Whether it is the final projection, which may load objects and call any method.</param>
internal sealed partial class RowCompiler(Compilation compilation, bool onClient) : ExpressionVisitor
{
    // Past these sizes, compiling to machine code takes longer than it saves, and its stack frames grow without bound.
    private const int LargestCompiledFunction = 1_000;
    private const int MostCompiledFunctions = 200;

    private readonly ParameterExpression _run = Expression.Parameter(typeof(QueryRun), "run");
    private readonly OrderedDictionary<Expr, ParameterExpression> _ids = new(ReferenceEqualityComparer.Instance);
    private int _size;

    public bool IsOnClient => onClient;

    /// <summary>The type that can hold a value of this one or null.</summary>
    public static Type Lifted(Type type) =>
        type.IsValueType && !type.IsByRefLike && Nullable.GetUnderlyingType(type) is null ? typeof(Nullable<>).MakeGenericType(type) : type;

    /// <summary>
    /// With <see cref="object"/> for <typeparamref name="T"/>, an absent value is null in the engine and a default on the client.
    /// </summary>
    public (Func<QueryRun, int[], T> Function, ImmutableArray<Expr> Inputs) Compile<T>(Expression node)
    {
        var body = Expression.Convert(onClient || typeof(T) != typeof(object) ? Visit(node) : Lift(node), typeof(T));

        // The ids are copied to variables, since the row is reused and a lambda in the body may outlive it.
        var row = Expression.Parameter(typeof(int[]), "row");
        var copies = _ids.Values.Select((id, at) => Expression.Assign(id, Expression.ArrayIndex(row, Expression.Constant(at))));
        var timeout = Expression.Parameter(typeof(RegexMatchTimeoutException));
        var refusal = Expression.Throw(Expression.Call(typeof(RowCompiler), nameof(TookTooLong), null, timeout), typeof(T));
        var block =
            Expression.Block(_ids.Values, [.. copies, _usesRegex ? Expression.TryCatch(body, Expression.Catch(timeout, refusal)) : body]);
        bool interpret = _size > LargestCompiledFunction || ++compilation.FunctionCount > MostCompiledFunctions;
        return (Expression.Lambda<Func<QueryRun, int[], T>>(block, _run, row).Compile(interpret), [.. _ids.Keys]);
    }

    /// <summary>The id that the row holds for a term.</summary>
    public ParameterExpression Id(Expr term) => _ids.TryGetValue(term, out var id) ? id : _ids[term] = Expression.Variable(typeof(int));

    /// <summary>A call of a function on the id of a term. A result of type object is cast to the given type, or null.</summary>
    public Expression Call<TResult>(Expr term, Type type, Func<QueryRun, int, TResult> function) =>
        Expression.Invoke(Expression.Constant(function), _run, Id(term)) is var call && call.Type == type
            ? call
            : Expression.Convert(call, Lifted(type));

    public Expression Call(Expression value, Func<QueryRun, object?, bool> test) =>
        Expression.Invoke(Expression.Constant(test), _run, Expression.Convert(Lift(value), typeof(object)));

    public void RequireClient(Expression node, string cause)
    {
        if (!onClient)
            throw Untranslatable.Because(node, cause);
    }

    private static LimitExceededException TookTooLong(RegexMatchTimeoutException timeout) =>
        new(
            $"Matching the regular expression {timeout.Pattern} took longer than Limits.RegexTimeout, which is {timeout.MatchTimeout}.",
            timeout);
}
